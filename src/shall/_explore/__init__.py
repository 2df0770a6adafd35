"""Finds where, around one design, all requirements hold."""
