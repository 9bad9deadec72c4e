"""Finite volumes by py-pde: nls-oracle converge --nodes centres -- python3 examples/py_pde_solver.py"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pde

folder = Path(sys.argv[1])
case = json.loads((folder / "case.json").read_text())

grid = pde.CartesianGrid([(case["lower"], case["upper"])] * 2, case["intervals"])
x, y = np.meshgrid(*grid.axes_coords, indexing="ij", sparse=True)
# The stages need g between our times. Its formula is a Python expression in NumPy's names.
source, names = (
    compile(case["source_formula"], "source_formula", "eval"),
    {**vars(np), "i": 1j, "x": x, "y": y},
)


class Schroedinger(pde.PDEBase):  # type: ignore[misc]
    def evolution_rate(self, state: Any, t: float = 0) -> Any:
        # SciPy's stencil starts at once, where Numba's would be compiled on every grid.
        laplacian, u = state.laplace({"derivative": 0}, backend="scipy"), state.data
        f = u - np.abs(u) ** (-2 * case["theta"]) * u
        return 1j * (laplacian + (f - eval(source, names, {"t": t})))


# Runge-Kutta is explicit, and stable only for steps under h²/3, so it takes several to each of ours.
last = Schroedinger().solve(
    pde.ScalarField(grid, np.load(folder / "initial.npy")),
    t_range=(case["start"], case["start"] + case["steps"] * case["l"]),
    dt=case["l"] / math.ceil(3 * case["l"] / case["h"] ** 2),
    solver="runge-kutta",
    backend="numpy",
    tracker=None,
)
np.save(folder / "levels.npy", last.data)
