"""Fronts: archive, hypervolume and subset selection."""
