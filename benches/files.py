"""`check` on HDF5 against the same levels as .npy, at two lengths. Prints a table of docs/performance.md."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np
from measure import ORACLE, Job, measure, print_header, print_row, side_by_side
from numpy.typing import NDArray

Levels = NDArray[np.complex128]
# The longest run of the other benchmarks, and ten times that.
STEPS = [2_000, 20_000]
CASE = ["table1-j10", "--set=scheme.weights=1/2,0,1/2", "--set=grid.intervals=4", "--set=time.step=1/10000"]
GROWING = {"chunks": (1, 5, 5), "maxshape": (None, 5, 5)}


def dataset(libver: str, time_axis: int = 0, **options: object) -> Callable[[Path, Levels], None]:
    def save(path: Path, levels: Levels) -> None:
        with h5py.File(path, "w", libver=libver) as file:
            file.create_dataset("U", data=np.moveaxis(levels, 0, time_axis), **options)

    return save


def groups(path: Path, levels: Levels) -> None:
    with h5py.File(path, "w") as file:
        for n, level in enumerate(levels):
            file[f"step_{n}/u"] = level


LAYOUTS = {
    "Contiguous": dataset("earliest"),
    "Contiguous, time last": dataset("earliest", -1),
    "A chunk a level, old B-tree": dataset("earliest", 0, **GROWING),
    "A chunk a level, extensible array": dataset("latest", 0, **GROWING),
    "A chunk a level, fixed array, gzip": dataset("latest", chunks=(1, 5, 5), compression="gzip"),
    "A chunk a level, new B-tree": dataset("latest", chunks=(1, 5, 5), maxshape=(None, None, None)),
    "Chunks of 2000 levels of a node, LZF": dataset("latest", chunks=(2000, 1, 1), compression="lzf"),
    "A group a level": groups,
}


def main() -> None:
    print_header("Layout", *(f"{steps} steps" for steps in STEPS))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "levels.h5"
        runs = [([*CASE, f"--set=time.steps={steps}"], f"{folder}/{steps}.npy") for steps in STEPS]
        for case, npy in runs:
            measure(Job([ORACLE, "run", *case, "--out", npy]))
        for name, save in LAYOUTS.items():
            cells = []
            for case, npy in runs:
                save(path, np.load(npy))
                peer, run = side_by_side(
                    [Job([ORACLE, "check", *case, file]) for file in (npy, str(path))], rounds=3
                )
                cells.append(f"{run.seconds:.2f} s, {run.seconds / peer.seconds:.1f}×")
            print_row(name, *cells)


if __name__ == "__main__":
    main()
