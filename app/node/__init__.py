"""One server process: the rooms in its memory, saving them, and its part in a cluster."""
