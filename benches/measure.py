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


@dataclass(frozen=True)
class Job:
    command: Sequence[str]
    threads: int | None = None


def measure(job: Job) -> Cost:
    """One run. GNU time takes the memory, since a child of Python counts its parent's."""
    environment = os.environ | ({"RAYON_NUM_THREADS": str(job.threads)} if job.threads else {})
    with tempfile.NamedTemporaryFile("r") as peak:
        timed = ["/usr/bin/time", "--format=%M", f"--output={peak.name}", *job.command]
        start = time.perf_counter()
        done = subprocess.run(timed, env=environment, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(job.command)} failed:\n{done.stdout}{done.stderr}")
        return Cost(seconds, int(peak.read()) / 1024, done.stdout)


def side_by_side(jobs: Sequence[Job], rounds: int) -> list[Cost]:
    """The fastest run of each job. They take turns, so that a slow spell falls on all alike."""
    turns = [[measure(job) for job in jobs] for _ in range(rounds)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*turns, strict=True)]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print()
    print_row(*names)
    print("|---" * len(names) + "|")
