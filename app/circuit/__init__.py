"""Electrical parts, and the solver that finds the current in each."""
