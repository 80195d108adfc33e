"""Seeking in a four-hour recording of twelve posts, over HTTP: python -m benchmarks.seek"""

import random
import statistics
import time

from app.files.recording import Recording, numbered, write_recording
from app.railway.railway import Railway
from app.railway.simulate import run
from benchmarks.load import serving
from benchmarks.simulation import busy_line

TRAINS, SEEKS = 30, 300


def main() -> None:
    scenario, dice, times_ms = busy_line("cardani", TRAINS), random.Random(1), []
    records = list(numbered(run(Railway(scenario)), scenario.start_ms))
    with serving() as served:
        http = served.http
        http.get("/")
        file = {"file": write_recording(Recording(scenario, records))}
        code = (
            http.post("/games/upload", data={"csrf": http.cookies["csrf"]}, files=file)
            .headers["location"]
            .split("/")[2]
        )
        http.headers["Authorization"] = f"Bearer {http.cookies['key-host']}"
        for _ in range(SEEKS):
            seq, began_s = dice.randrange(1, len(records)), time.perf_counter()
            reply = http.get(f"/api/v1/rooms/{code}/replay/at?seq={seq}")
            times_ms.append(1000 * (time.perf_counter() - began_s))
            assert reply.json()["seq"] == seq
    print(f"{records[-1]['w'] / 3_600_000:.1f} hours, {len(records):,} records, {len(file['file']) / 1e6:.1f} MB")
    print(f"median {statistics.median(times_ms):.1f} ms, slowest {max(times_ms):.1f} ms")


if __name__ == "__main__":
    main()
