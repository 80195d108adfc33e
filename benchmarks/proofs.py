"""Each system's verdicts with slips and with faults, as whole commands: python -m benchmarks.proofs"""

import subprocess
import sys
import time

from app.systems import REGISTRY

TRIALS = (
    "--keepers book",
    "--keepers one-slip",
    *(f"--fault {kind}" for kind in ("break", "cross", "battery", "surge")),
)


def seconds(system: str, trial: str) -> float:
    began_s = time.perf_counter()
    command = [sys.executable, "-m", "app", "prove", system, *trial.split(), "--json"]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return time.perf_counter() - began_s


if __name__ == "__main__":
    for trial in TRIALS:
        took = {system: seconds(system, trial) for system in REGISTRY}
        slowest = max(took, key=took.__getitem__)
        print(f"{trial}: from {min(took.values()):.1f} s to {took[slowest]:.1f} s ({slowest})")
