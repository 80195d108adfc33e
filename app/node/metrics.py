"""What `/metrics` reports, besides the process's own figures and the failures that `app.rooms.tasks` counts."""

from prometheus_client import Counter, Gauge, Histogram

ROOMS = Gauge("lineclear_rooms", "Rooms in this node's memory.")
SOCKETS = Gauge("lineclear_sockets", "Open sockets on this node.")
COMMIT_SECONDS = Histogram("lineclear_commit_seconds", "Time for a group commit.", buckets=(0.002, 0.01, 0.05, 0.25, 1))
FAILED_COMMITS = Counter("lineclear_failed_commits", "Group commits that the database refused.")
ROOM_FAULTS = Counter("lineclear_room_faults", "Rooms stopped by an exception.")
