"""The derivation of a model as a document, a section to a file."""
