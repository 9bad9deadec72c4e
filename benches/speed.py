"""Table 1 against its peers, and how a run scales. Prints the tables of docs/performance.md."""

import json
import os
import sys
from collections.abc import Sequence
from decimal import Decimal

from measure import ORACLE, ROOT, Cost, measure, print_header, print_row

ARB = str(ROOT / "target/release/arb_table1")
SCIPY = [sys.executable, str(ROOT / "benches/peers/scipy_table1.py")]
CORES = f"{os.cpu_count()} cores"


def ours(*arguments: str, repeats: int = 3, threads: int | None = None) -> Cost:
    return measure([ORACLE, *arguments, "--format", "json"], repeats, threads)


def require_same_answers(run: Cost, peer: Cost, digits: int) -> None:
    """A race counts only if both sides did the same work."""
    answer = json.loads(run.output)
    for row, line in zip(answer.get("rows", [answer]), peer.output.splitlines(), strict=True):
        found, expected = Decimal(row["er"]), Decimal(line.split()[2])
        if abs(found - expected) > expected.scaleb(-digits):
            raise SystemExit(f"the peer's Er is {expected}, and ours is {found}")


def race(work: str, arguments: Sequence[str], peer: Cost, digits: int | None) -> None:
    runs = [ours(*arguments, threads=1), ours(*arguments)]
    if digits:
        require_same_answers(runs[0], peer, digits)
    cells = [f"{run.seconds:.2f} s, {peer.seconds / run.seconds:.1f}×" for run in runs]
    print_row(work, f"{peer.seconds:.2f} s", *cells)


def against_peers() -> None:
    print_header("Work", "Peer", "Ours, 1 core", f"Ours, {CORES}")
    arb = measure([ARB, "256"], repeats=3)
    race("Table 1 at 256 bits, against Arb", ["table", "--precision", "256"], arb, 40)
    race("The whole audit, against that same Arb run", ["audit"], arb, None)
    race("Table 1 in f64, against SciPy", ["table"], measure(SCIPY, repeats=3), 6)
    large = [
        "run",
        "table1-j10",
        "--set=grid.intervals=500",
        "--set=time.step=1/100000",
        "--set=time.steps=100",
    ]
    race(
        "100 steps at J = 500 in f64, against SciPy", large, measure([*SCIPY, "500:100000:100"], repeats=3), 4
    )


def certificate() -> None:
    """Each row chooses its own precision, so each is run on its own, and the times are summed."""
    print_header("Table 1, row by row", "`--digits 30`", "The same precision, uncertified", "Ratio")
    rows = json.loads(ours("table", "--digits", "30", repeats=1).output)["rows"]
    for threads in (None, 1):
        certified = plain = 0.0
        for row in rows:
            run = ("run", f"table1-j{row['intervals']}")
            certified += ours(*run, "--digits", "30", repeats=2, threads=threads).seconds
            plain += ours(*run, "--precision", row["precision"], repeats=2, threads=threads).seconds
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
            costs = [ours(*run, f"--set=time.steps={count}", repeats=1) for count in (steps, 10 * steps)]
            cells = [
                cell for cost in costs for cell in (f"{cost.seconds:.2f} s", f"{cost.mebibytes:.0f} MiB")
            ]
            print_row(precision, intervals, steps, *cells)


if __name__ == "__main__":
    against_peers()
    certificate()
    scaling()
