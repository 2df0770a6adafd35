"""A requirement and a design in; one analysis out. Binds the model and converts units."""
