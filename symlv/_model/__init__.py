"""The model, its assumptions, and the errors that bad input raises."""
