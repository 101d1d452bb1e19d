"""The limits of a proof, apart from its kernels so that a scheduler can read them."""

MEGABYTES = 2000
"""The default limit on its tables."""
MOST_CITIES = 57
"""A state's key has 63 bits: one for each city, and six for the last of them."""
