"""The qualitative analysis of a model. Results are frozen; nothing here prints."""
