"""One live room and its connections: its clock, its seats and its spectators."""
