"""`make verify`: checks the archive, and replays its runs."""
