"""The physics of the example systems: plain numpy functions, one module a system."""
