"""Evolution plus dynamic programming for the bi-objective TTP (Wu et al. 2018)."""
