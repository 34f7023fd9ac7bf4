"""The analyses: each takes a prepared case and gives its part of the result."""
