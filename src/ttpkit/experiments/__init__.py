"""A user's own comparison of algorithms: its design, its runs, and what a paper shows of them."""
