"""A real day of a real railway, from its GTFS feed."""
