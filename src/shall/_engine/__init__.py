"""A function, a box and limits in; extremes, bounds and a counterexample out."""
