"""From text, files and the catalog to a Model."""
