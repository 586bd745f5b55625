"""Figures as blocks of a document. matplotlib is imported only when one is drawn."""
