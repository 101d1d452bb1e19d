"""Any algorithms on any instances: an experiment whose runs and exhibits the workflow makes."""
