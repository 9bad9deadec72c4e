"""`check` and `conform` against a solver on FFTW. Prints a table of docs/performance.md."""

import json
import shlex
import tempfile
from pathlib import Path

import numpy as np
from measure import ORACLE, ROOT, Job, measure, print_header, print_row, side_by_side

SOLVER = str(ROOT / "target/release/fftw_solver")
# J, the number of steps and θ. The first J comes twice, to show that time is linear and memory flat.
RUNS = [(512, 100, 0.25), (512, 400, 0.25), (1024, 100, 0.25), (512, 100, 0.35)]
H, L = 0.125, 1 / 256


def write_case(folder: Path, intervals: int, steps: int, theta: float) -> None:
    """Smooth data with no source, for the solver and for `check`."""
    x = np.linspace(0, np.pi, intervals + 1)
    np.save(folder / "initial.npy", 1 + np.outer(np.cos(7 * x), np.cos(4 * x)) / 2 + 0.25j * np.cos(9 * x))
    (folder / "case.txt").write_text(
        f"1 bench {intervals} {steps} {H} {L} {theta} constant" + " 0.5 0 0.5" * steps
    )
    (folder / "case.toml").write_text(
        f"format = 1\n[grid]\nlower = 0\nupper = {H * intervals}\nintervals = {intervals}\n"
        f"[time]\nstep = {L}\nsteps = {steps}\n[scheme]\nweights = [0.5, 0, 0.5]\n"
        f'[problem]\ntheta = {theta}\nkind = "arrays"\ninitial = "initial.npy"\n'
    )


def main() -> None:
    print_header("J", "Steps", "θ", "FFTW", "`check`, a file", "`check -`", "For each value", "Peak memory")
    for intervals, steps, theta in RUNS:
        with tempfile.TemporaryDirectory() as folder:
            write_case(Path(folder), intervals, steps, theta)
            levels, check = f"{folder}/levels.bin", [ORACLE, "check", folder, "--raw=complex128", "--order=c"]
            stream = ["sh", "-c", f"exec {shlex.join([*check, '-'])} < {shlex.quote(levels)}"]
            jobs = [Job([SOLVER, folder]), Job([*check, levels], threads=1), Job(stream, threads=1)]
            peer, *runs = side_by_side(jobs, rounds=3)
        print_row(
            intervals,
            steps,
            theta,
            f"{peer.seconds:.2f} s",
            *(f"{run.seconds:.2f} s, {run.seconds / peer.seconds:.2f}" for run in runs),
            f"{1e9 * runs[0].seconds / (steps + 1) / (intervals + 1) ** 2:.1f} ns",
            f"{max(run.mebibytes for run in runs):.0f} MiB",
        )
    print_header("`conform --up-to`", "Cases", "Time", "Peak memory")
    for top in (256, 1024):
        cost = measure(Job([ORACLE, "conform", f"--up-to={top}", "--format=json", "--", SOLVER]))
        print_row(
            top, len(json.loads(cost.output)["cases"]), f"{cost.seconds:.1f} s", f"{cost.mebibytes:.0f} MiB"
        )


if __name__ == "__main__":
    main()
