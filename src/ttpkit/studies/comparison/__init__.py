"""Any algorithms on any instances: ranks, gaps to the reference values, quality over time."""
