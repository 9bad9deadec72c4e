"""The time and peak memory of a whole process."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ORACLE = os.environ.get("NLS_ORACLE", str(ROOT / "target/release/nls-oracle"))


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    output: str


def measure(command: Sequence[str], repeats: int = 1, threads: int | None = None) -> Cost:
    """The fastest of some runs. GNU time takes the memory, since a child of Python counts its parent's."""
    environment = os.environ | ({"RAYON_NUM_THREADS": str(threads)} if threads else {})
    costs = []
    for _ in range(repeats):
        with tempfile.NamedTemporaryFile("r") as peak:
            timed = ["/usr/bin/time", "--format=%M", f"--output={peak.name}", *command]
            start = time.perf_counter()
            done = subprocess.run(timed, env=environment, capture_output=True, text=True, check=False)
            seconds = time.perf_counter() - start
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
            costs.append(Cost(seconds, int(peak.read()) / 1024, done.stdout))
    return min(costs, key=lambda cost: cost.seconds)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print()
    print_row(*names)
    print("|---" * len(names) + "|")
