"""One module per published algorithm."""
