"""Statistical tests, the judging of claims, and the look of tables and figures."""
