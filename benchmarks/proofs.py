"""Each system's `book` and `one-slip` verdicts, as whole commands: python -m benchmarks.proofs"""

import subprocess
import sys
import time

from app.systems import REGISTRY


def seconds(system: str, keepers: str) -> float:
    began_s = time.perf_counter()
    command = [sys.executable, "-m", "app", "prove", system, "--keepers", keepers, "--json"]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return time.perf_counter() - began_s


if __name__ == "__main__":
    for keepers in ("book", "one-slip"):
        took = {system: seconds(system, keepers) for system in REGISTRY}
        slowest = max(took, key=took.__getitem__)
        print(f"{keepers}: from {min(took.values()):.1f} s to {took[slowest]:.1f} s ({slowest})")
