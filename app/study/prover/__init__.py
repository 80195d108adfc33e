"""An exhaustive search over the circuits, mechanisms and rulebooks that the game runs."""
