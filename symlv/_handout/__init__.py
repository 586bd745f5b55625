"""A derivation as teaching material: exercises with solutions, notes and slides, each a document."""
