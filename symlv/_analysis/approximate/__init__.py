"""Closed forms that approximate a solution, and how well they do."""
