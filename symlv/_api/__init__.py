"""The public functions and result types: views of the analyses in the user's own SymPy symbols."""
