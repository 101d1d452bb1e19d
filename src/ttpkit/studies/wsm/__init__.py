"""A weighted-sum method for the bi-objective TTP (Chagas and Wagner)."""
