"""Statistics of extremes: of one sea state, and over many years."""
