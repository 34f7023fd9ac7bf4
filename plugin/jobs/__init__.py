"""Many independent tasks, run on local cores or a cluster, and stored as they finish."""
