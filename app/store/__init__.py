"""The database: its tables, the rooms' logs, the classes, and the leases by which a room has one owner."""
