"""Turns a model into the formula that it computes, or says why that cannot be done."""
