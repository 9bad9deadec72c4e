"""pygpe, which is periodic and has no source:

nls-oracle converge source-free --set problem.theta=-1 -- python3 examples/pygpe_solver.py
"""

import json
import sys
from pathlib import Path

import numpy as np
from pygpe import scalar
from pygpe.shared.grid import Grid

folder = Path(sys.argv[1])
case = json.loads((folder / "case.json").read_text())
if case["theta"] != -1 or case["source_formula"] != "0":
    sys.exit("pygpe solves the cubic equation with no source: take source-free with problem.theta=-1")

# pygpe solves i·ψ_τ = −a·Δψ + κ|ψ|²ψ with a = 1/2.
# Then u = e^(it)·√(κ/a)·ψ at τ = t/a, with t counted from the start.
a, kappa = 0.5, 3.0
scale = np.sqrt(kappa / a)

# A periodic grid has no nodes on the last row and column, which repeat the first.
psi = scalar.ScalarWavefunction(Grid((case["intervals"],) * 2, (case["h"],) * 2))
psi.set_wavefunction(np.load(folder / "initial.npy")[:-1, :-1] / scale)
psi.fft()
for _ in range(case["steps"]):
    scalar.step_wavefunction(psi, {"dt": case["l"] / a, "g": kappa, "trap": 0.0})
psi.ifft()

last = np.exp(1j * case["steps"] * case["l"]) * scale * psi.component
np.save(folder / "levels.npy", np.pad(last, (0, 1), "wrap"))
