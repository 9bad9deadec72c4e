"""`check` against the SciPy DCT run that made its file. Prints a table of docs/performance.md."""

import sys
import tempfile
from pathlib import Path

from measure import ORACLE, ROOT, Job, print_header, print_row, side_by_side

SOLVER = ROOT / "tests/solvers/solver.py"
# J, 1/l and the number of steps. Each J comes twice, to show that time is linear and memory flat.
RUNS = [(50, 500, 500), (50, 500, 2000), (500, 500_000, 25), (500, 500_000, 100)]


def main() -> None:
    print_header("J", "Steps", "File", "SciPy", "`check`", "`check`, 1 core", "For each value", "Peak memory")
    with tempfile.TemporaryDirectory() as folder:
        levels = Path(folder) / "levels.npy"
        for intervals, per_unit, steps in RUNS:
            table = ["--table", str(intervals), str(per_unit), "--steps", str(steps)]
            solver = Job([sys.executable, str(SOLVER), *table, str(levels)])
            settings = [f"grid.intervals={intervals}", f"time.step=1/{per_unit}", f"time.steps={steps}"]
            command = [ORACLE, "check", "table1-j50", str(levels), *(f"--set={text}" for text in settings)]
            peer, *runs = side_by_side([solver, Job(command), Job(command, threads=1)], rounds=3)
            values = (steps + 1) * (intervals + 1) ** 2
            print_row(
                intervals,
                steps,
                f"{levels.stat().st_size / 2**20:.0f} MiB",
                f"{peer.seconds:.2f} s",
                *(f"{run.seconds:.2f} s, {peer.seconds / run.seconds:.1f}×" for run in runs),
                f"{1e9 * runs[1].seconds / values:.0f} ns",
                f"{runs[0].mebibytes:.0f} MiB",
            )


if __name__ == "__main__":
    main()
