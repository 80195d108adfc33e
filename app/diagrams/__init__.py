"""Laying out a system's wiring diagram from its plate and its real circuit."""
