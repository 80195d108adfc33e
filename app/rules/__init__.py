"""Bell codes, and what a rulebook is."""
