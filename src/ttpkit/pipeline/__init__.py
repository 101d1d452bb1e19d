"""The workflow's steps: settings, scheduling, gathering, tables, figures and reports."""
