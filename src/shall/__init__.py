"""Computes, and where it can proves, which design satisfies which requirement."""
