"""One module per named algorithm, and their registry."""
