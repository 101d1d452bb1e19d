"""Item selection by weight and reverse-order allocation (Yang et al.)."""
