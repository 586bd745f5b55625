"""The report, the figure and the JSON of an approximation."""
