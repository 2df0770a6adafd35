"""Looks for the extremes of a measure, and for points at which the model fails."""
