"""Formulas as a person writes them: in LaTeX, in Unicode text and in Python syntax."""
