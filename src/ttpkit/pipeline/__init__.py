"""What the workflow does: settings, jobs, gathering, exhibits and the archive."""
