"""Statistical tests, claims, and table and plot helpers."""
