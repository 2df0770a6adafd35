"""Runs users' models in other processes, so that a fault stays in its own pair."""
