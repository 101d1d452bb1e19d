"""Instances, solutions, capacity rules and the objective."""
