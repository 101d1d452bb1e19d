"""The workflow's settings and steps: scheduling, gathering, tables and figures."""
