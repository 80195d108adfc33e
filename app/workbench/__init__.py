"""The workbench and the puzzle: one person works a whole line, and nothing is stored."""
