"""Claims about a model, each decided by exact algebra and checked by numerics. One file to a kind, in `kinds`."""
