"""Results become one document tree, which the writers turn into each format."""
