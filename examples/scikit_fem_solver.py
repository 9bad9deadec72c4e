"""Bilinear finite elements by scikit-fem: nls-oracle converge -- python3 examples/scikit_fem_solver.py"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, ElementQuad1, LinearForm, MeshQuad
from skfem.models.poisson import laplace, mass

folder = Path(sys.argv[1])
case = json.loads((folder / "case.json").read_text())
l, theta = case["l"], case["theta"]

axis = np.linspace(case["lower"], case["upper"], case["intervals"] + 1)
basis = Basis(MeshQuad.init_tensor(axis, axis), ElementQuad1(), intorder=3)
j, m = np.rint((basis.doflocs - case["lower"]) / case["h"]).astype(int)

# The quadrature needs g between the nodes. Its formula is a Python expression in NumPy's names.
source = compile(case["source_formula"], "source_formula", "eval")
x, y = basis.global_coordinates().value
load = LinearForm(lambda v, w: w.density * v, dtype=complex)


def forcing(u: Any, t: float) -> Any:
    """The integrals of g − f(u) against the basis."""
    g, values = eval(source, {**vars(np), "i": 1j, "x": x, "y": y, "t": t}), basis.interpolate(u).value
    return load.assemble(basis, density=g - (values - np.abs(values) ** (-2 * theta) * values))


# The midpoint rule for i·M·u′ − K·u = forcing. In the weak form, ∂u/∂n = 0 needs no term.
M, K = mass.assemble(basis), laplace.assemble(basis)
half_step = splu((2j / l * M - K).tocsc())
u = np.load(folder / "initial.npy")[j, m]
for n in range(case["steps"]):
    middle = u
    # Each pass gains one order in l.
    for _ in range(2):
        middle = half_step.solve(2j / l * (M @ u) + forcing(middle, case["start"] + (n + 0.5) * l))
    u = 2 * middle - u

level = np.empty((len(axis), len(axis)), complex)
level[j, m] = u
np.save(folder / "levels.npy", level)
