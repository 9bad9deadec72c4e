"""Strang splitting on SciPy: nls-oracle converge -- python3 examples/split_step.py"""

import json
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dctn, idctn

Array = NDArray[np.complex128]


def solve(case: Any) -> Array:
    """The last level. `nls_oracle.assert_converges` takes this function as it is."""
    k = np.arange(case.intervals + 1) * np.pi / (case.upper - case.lower)
    half_turn = np.exp(-0.5j * case.l * np.add.outer(k**2, k**2))

    def disperse(u: Array) -> Array:
        """Half a step of i·u_t + Δu = 0, which the cosine transform makes diagonal."""
        return np.asarray(idctn(half_turn * dctn(u, type=1), type=1))

    def turn(u: Array) -> Array:
        """Half a step of i·u_t + f(u) = 0, which keeps |u|."""
        modulus = np.where(u == 0, 1, np.abs(u))
        return np.asarray(u * np.exp(0.5j * case.l * (1 - modulus ** (-2 * case.theta))))

    u: Array = case.initial
    for n in range(case.steps):
        kick = -1j * case.l * case.source_halves[2 * n + 1]
        u = turn(disperse(disperse(turn(u)) + kick))
    return u


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    arrays = {
        "initial": np.load(folder / "initial.npy"),
        "source_halves": np.load(folder / "source-halves.npy"),
    }
    np.save(
        folder / "levels.npy",
        solve(SimpleNamespace(**json.loads((folder / "case.json").read_text()), **arrays)),
    )
