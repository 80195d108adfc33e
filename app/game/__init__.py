"""A run on its log, and what each viewer may see of it. Nothing here knows a socket, a timer or a database."""
