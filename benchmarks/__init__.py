"""Measurements. docs/figures.md gives the commands and the present results."""
