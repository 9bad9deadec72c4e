"""Table 1 against its peers, and how a run scales. Prints the tables of docs/performance.md."""

import json
import os
import sys
from collections.abc import Sequence
from decimal import Decimal

from measure import ORACLE, ROOT, Cost, Job, measure, print_header, print_row, side_by_side

ARB = str(ROOT / "target/release/arb_table1")
SCIPY = [sys.executable, str(ROOT / "benches/peers/scipy_table1.py")]
CORES = f"{os.cpu_count()} cores"


def ours(*arguments: str, threads: int | None = None) -> Job:
    return Job([ORACLE, *arguments, "--format", "json"], threads)


def require_same_answers(run: Cost, peer: Cost, digits: int) -> None:
    """A race counts only if both sides did the same work."""
    answer = json.loads(run.output)
    for row, line in zip(answer.get("rows", [answer]), peer.output.splitlines(), strict=True):
        found, expected = Decimal(row["er"]), Decimal(line.split()[2])
        if abs(found - expected) > expected.scaleb(-digits):
            raise SystemExit(f"the peer's Er is {expected}, and ours is {found}")


def race(peer: Sequence[str], *works: tuple[str, Sequence[str], int | None]) -> None:
    """Each work has a name, our arguments, and the digits that it must share with the peer."""
    jobs = [ours(*arguments, threads=threads) for _, arguments, _ in works for threads in (1, None)]
    theirs, *costs = side_by_side([Job(peer), *jobs], rounds=5)
    for (name, _, digits), one, every in zip(works, costs[::2], costs[1::2], strict=True):
        if digits:
            require_same_answers(one, theirs, digits)
        cells = [f"{run.seconds:.2f} s, {theirs.seconds / run.seconds:.1f}×" for run in (one, every)]
        print_row(name, f"{theirs.seconds:.2f} s", *cells)


def against_peers() -> None:
    print_header("Work", "Peer", "Ours, 1 core", f"Ours, {CORES}")
    race(
        [ARB, "256"],
        ("Table 1 at 256 bits, against Arb", ["table", "--precision", "256"], 40),
        ("The whole audit, against that same Arb run", ["audit"], None),
    )
    race(SCIPY, ("Table 1 in f64, against SciPy", ["table"], 6))
    large = ["--set=grid.intervals=500", "--set=time.step=1/100000", "--set=time.steps=100"]
    race(
        [*SCIPY, "500:100000:100"],
        ("100 steps at J = 500 in f64, against SciPy", ["run", "table1-j10", *large], 4),
    )


def certificate() -> None:
    """Each row chooses its own precision, so each is run on its own, and the times are summed."""
    print_header("Table 1, row by row", "`--digits 30`", "The same precision, uncertified", "Ratio")
    rows = json.loads(measure(ours("table", "--digits", "30")).output)["rows"]
    for threads in (None, 1):
        certified = plain = 0.0
        for row in rows:
            run = ("run", f"table1-j{row['intervals']}")
            accuracies = [("--digits", "30"), ("--precision", row["precision"])]
            costs = side_by_side([ours(*run, *each, threads=threads) for each in accuracies], rounds=2)
            certified, plain = certified + costs[0].seconds, plain + costs[1].seconds
        print_row(
            "1 core" if threads else CORES, f"{certified:.2f} s", f"{plain:.2f} s", f"{certified / plain:.2f}"
        )
    print("\nBits chosen:", ", ".join(row["precision"] for row in rows))


def scaling() -> None:
    print_header("Precision", "J", "Steps", "Time", "Memory", "Time, 10× the steps", "Memory, 10× the steps")
    for precision, sizes in [("f64", {50: 5000, 160: 200, 500: 20}), ("256", {50: 100, 160: 10, 500: 2})]:
        for intervals, steps in sizes.items():
            # Stable weights and a short step, so that no run overflows.
            settings = [f"grid.intervals={intervals}", "time.step=1/5000", "scheme.weights=1/2,0,1/2"]
            run = ["run", "table1-j10", "--precision", precision, *(f"--set={each}" for each in settings)]
            costs = [measure(ours(*run, f"--set=time.steps={count}")) for count in (steps, 10 * steps)]
            cells = [
                cell for cost in costs for cell in (f"{cost.seconds:.2f} s", f"{cost.mebibytes:.0f} MiB")
            ]
            print_row(precision, intervals, steps, *cells)


if __name__ == "__main__":
    against_peers()
    certificate()
    scaling()
