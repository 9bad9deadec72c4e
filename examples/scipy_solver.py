"""The scheme on SciPy: nls-oracle conform -- python3 examples/scipy_solver.py"""

import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dctn, idctn

Array = NDArray[np.complex128]


def differences(u: Array) -> Array:
    """h² times the five-point Laplacian, with the missing neighbours mirrored."""
    p = np.pad(u, 1, mode="reflect")
    return np.asarray(p[2:, 1:-1] + p[:-2, 1:-1] + p[1:-1, 2:] + p[1:-1, :-2] - 4 * u)


def solve(folder: Path) -> Array:
    """Every level of the case in `folder`, indexed [n, j, m]."""
    case = json.loads((folder / "case.json").read_text())
    h, dt, intervals = case["h"], case["l"], case["intervals"]
    now, source = np.load(folder / "initial.npy"), np.load(folder / "source.npy")
    sigma = 2 * dt / h**2

    def f(u: Array) -> Array:
        return np.asarray(u - u * np.where(u == 0, 1, np.abs(u)) ** (-2 * case["theta"]))

    # The cosine transform of type 1 makes `differences` diagonal.
    along_one_axis = -4 * np.sin(np.arange(intervals + 1) * np.pi / (2 * intervals)) ** 2
    eigenvalues = np.add.outer(along_one_axis, along_one_axis)

    old = now - 1j * dt * (differences(now) / h**2 + f(now) - source[0])
    levels = [now]
    for g, (alpha, beta, gamma) in zip(source, case["weights"], strict=True):
        right = 1j * old - sigma * differences(beta * now + gamma * old) + dt * (2 * g - f(now) - f(old))
        old, now = now, idctn(dctn(right, type=1) / (1j + sigma * alpha * eigenvalues), type=1)
        levels.append(now)
    return np.array(levels)


if __name__ == "__main__":
    np.save(Path(sys.argv[1], "levels.npy"), solve(Path(sys.argv[1])))
