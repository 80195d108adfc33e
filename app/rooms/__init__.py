"""Live rooms: seats, the clock, who may see what, and classes of rooms."""
