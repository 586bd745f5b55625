"""Exact algebra on python-flint: rational functions, determinants, conditions and their prover."""
