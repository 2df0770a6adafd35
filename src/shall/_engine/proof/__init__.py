"""Bounds a traced formula over the whole box, by branch and bound in interval arithmetic."""
