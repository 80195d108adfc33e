"""Bell codes, and what a rulebook is."""

from app.rules import values as values
