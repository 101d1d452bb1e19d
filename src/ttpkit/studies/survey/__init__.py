"""tandem on every benchmark instance, and the exact solver on the smallest."""
