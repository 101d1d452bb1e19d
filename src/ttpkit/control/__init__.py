"""What stops a search: its budget, the clock, the meter of its steps, and how it ended."""
