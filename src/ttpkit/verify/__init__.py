"""Checking stored results against the plan and the code: auditing, replaying and adopting."""
