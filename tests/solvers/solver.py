"""The scheme on SciPy, sharing no code with the oracle, with a switch for each fault.

solver.py [--method NAME] [--fault NAME]... DIR              # a client for `conform`
solver.py [--method NAME] [--fault NAME]... --table J N OUT  # the paper's example, l = 1/N
"""

import argparse
import json
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# "modes" is "dct" with the start made in cosine modes too, which leaves rounding at the zeros of U^-1.
METHODS = ("dct", "modes", "sylvester", "lu", "eig")
INEXACT_METHODS = ("gmres", "bicgstab", "jacobi")

# Each fault, and the id with which `check` should explain it.
KNOWN_FAULTS = {
    name: name
    for name in (
        "plus-psi",
        "alpha-for-gamma",
        "boundary-factor",
        "one-sided-boundary",
        "missing-transpose",
        "conjugate-transpose",
        "half-sigma",
        "alpha-gamma-swapped",
        "weights-one-step-off",
        "frozen-weights",
        "shift-overflow",
        "f-not-averaged",
        "f-of-average",
        "singular-sign",
        "theta-for-two-theta",
        "source-time",
        "source-sign",
        "start-without-source",
        "start-copy",
        "single-precision",
        "transposed",
        "conjugated",
    )
} | {"weights-one-step-late": "weights-one-step-off", "shift-overflow-64": "shift-overflow"}

UNLISTED_FAULTS = (
    "beta-coefficient",
    "singular-coefficient",
    "theta-off",
    "one-node",
    "one-edge",
    "one-corner",
)


@dataclass
class Problem:
    """`source(n)` is g(t_n), and `weights[n]` the triple of step n."""

    h: float
    l: float
    theta: float
    weights: Array
    initial: Array
    source: Callable[[int], Array]


def paper_weights(steps: int) -> Array:
    offset = 0.5 ** (np.arange(steps) + 3.0)
    return np.stack([0.25 + offset, 0.25 - offset, np.full(steps, 0.5)], axis=1)


def singular(u: Array, theta: float) -> Array:
    size = np.abs(u)
    return np.asarray(u * np.where(size > 0, size, 1.0) ** (-2 * theta))


def table_problem(intervals: int, per_unit: int, steps: int | None = None, theta: float = 0.25) -> Problem:
    """The paper's example with a plain cosine, whose zeros are not exact."""
    x, h = np.linspace(-2 * np.pi, 2 * np.pi, intervals + 1, retstep=True)
    v = np.cos(x / 4) ** 2
    u0 = np.outer(v, v).astype(complex)
    g0 = np.add.outer(v, v) / 8 + u0 - singular(u0, theta)
    weights = paper_weights(steps or per_unit)
    return Problem(float(h), 1 / per_unit, theta, weights, u0, lambda n: np.exp(-0.5j * n / per_unit) * g0)


def folder_problem(folder: Path) -> Problem:
    case = json.loads((folder / "case.json").read_text())
    source = np.load(folder / "source.npy")
    initial = np.load(folder / "initial.npy")
    weights = np.array(case["weights"], dtype=float)
    return Problem(
        case["h"], case["l"], case["theta"], weights, initial, lambda n: source[min(n, len(source) - 1)]
    )


def second_difference(side: int, faults: Collection[str]) -> Array:
    d = np.eye(side, k=1) + np.eye(side, k=-1) - 2 * np.eye(side)
    if "one-sided-boundary" in faults:
        d[0, 0] = d[-1, -1] = -1
    elif "boundary-factor" not in faults:
        d[0, 1] = d[-1, -2] = 2
    return d


def five_point(u: Array) -> Array:
    p = np.pad(u, 1, mode="reflect")
    return np.asarray(p[2:, 1:-1] + p[:-2, 1:-1] + p[1:-1, 2:] + p[1:-1, :-2] - 4 * u)


def make_solve(method: str, left: Array, right: Array) -> Callable[[float, Array], Array]:
    """Solves i X + s (left X + X right) = R, given s and R."""
    side = len(left)
    if method in ("dct", "modes"):
        from scipy.fft import dctn, idctn

        eigenvalues = -4 * np.sin(np.arange(side) * np.pi / (2 * (side - 1))) ** 2
        both = np.add.outer(eigenvalues, eigenvalues)
        return lambda s, r: np.asarray(idctn(dctn(r, type=1) / (1j + s * both).astype(r.dtype), type=1))
    if method == "sylvester":
        from scipy.linalg import solve_sylvester

        half = 0.5j * np.eye(side)
        return lambda s, r: np.asarray(
            solve_sylvester((half + s * left).astype(r.dtype), (half + s * right).astype(r.dtype), r)
        )
    if method == "eig":
        (p, u), (q, v) = np.linalg.eig(left), np.linalg.eig(right)
        u_inverse, v_inverse = np.linalg.inv(u), np.linalg.inv(v)
        return lambda s, r: np.asarray(u @ (u_inverse @ r @ v / (1j + s * np.add.outer(p, q))) @ v_inverse)

    from functools import lru_cache

    from scipy import sparse
    from scipy.sparse.linalg import splu

    laplacian = sparse.kronsum(sparse.csc_array(right.T), sparse.csc_array(left))
    if method in INEXACT_METHODS:
        return lambda s, r: iterate(method, 1j * sparse.eye_array(side * side) + s * laplacian, r)
    factor = lru_cache(1)(lambda s: splu((1j * sparse.eye_array(side * side) + s * laplacian).tocsc()))
    return lambda s, r: np.asarray(factor(s).solve(r.ravel()).reshape(side, side))


def iterate(method: str, matrix: Any, right: Array) -> Array:
    """Stops at a relative residual of 1e-9."""
    from scipy.sparse.linalg import bicgstab, gmres

    b, x = right.ravel(), np.zeros(right.size, complex)
    if method != "jacobi":
        x = (
            gmres(matrix, b, rtol=1e-9, restart=200)[0]
            if method == "gmres"
            else bicgstab(matrix, b, rtol=1e-9)[0]
        )
    while method == "jacobi" and np.linalg.norm(residual := b - matrix @ x) > 1e-9 * np.linalg.norm(b):
        x += residual / matrix.diagonal()
    return x.reshape(right.shape)


def faulty_weights(weights: Array, faults: Collection[str]) -> Array:
    steps = len(weights)
    is_paper = np.array_equal(weights, paper_weights(steps))
    if "weights-one-step-off" in faults:
        weights = paper_weights(steps + 1)[1:] if is_paper else np.concatenate([weights[1:], weights[-1:]])
    if "weights-one-step-late" in faults:
        weights = np.concatenate([[[0.5, 0, 0.5]] if is_paper else weights[:1], weights[:-1]])
    if "frozen-weights" in faults:
        weights = np.repeat(weights[:1], steps, axis=0)
    for name, bits in (("shift-overflow", 32), ("shift-overflow-64", 64)):
        if name in faults and is_paper:
            # As x86 shifts a signed integer: the count is taken modulo the width.
            counts = (np.arange(steps) + 3) % bits
            offset = np.where(counts == bits - 1, -1, 1) * 0.5**counts
            weights = np.stack([0.25 + offset, 0.25 - offset, weights[:, 2]], axis=1)
    if "alpha-gamma-swapped" in faults:
        weights = weights[:, ::-1]
    return weights * [1, 1.001, 1] if "beta-coefficient" in faults else weights


def run(problem: Problem, method: str = "dct", faults: Collection[str] = ()) -> Array:
    """Every level, indexed [n, j, m]."""
    side, steps, l = len(problem.initial), len(problem.weights), problem.l
    sigma = (1 if "half-sigma" in faults else 2) * l / problem.h**2
    theta = (
        problem.theta / 2
        if "theta-for-two-theta" in faults
        else problem.theta + 0.01 * ("theta-off" in faults)
    )
    strength = -1 if "singular-sign" in faults else 1 + 1e-4 * ("singular-coefficient" in faults)
    left = second_difference(side, faults)
    right = left.copy() if "missing-transpose" in faults else left.T.copy()
    is_plain = np.array_equal(right, second_difference(side, ()).T)
    solve = make_solve(method if is_plain or method not in ("dct", "modes") else "sylvester", left, right)

    def f(u: Array) -> Array:
        return np.asarray(u - strength * singular(u, theta))

    def g(n: int) -> Array:
        return -problem.source(n) if "source-sign" in faults else problem.source(n)

    def differences(u: Array) -> Array:
        return five_point(u) if is_plain else np.asarray(left @ u + u @ right)

    levels = np.empty((steps + 1, side, side), dtype=complex)
    now = levels[0] = problem.initial
    f_now = f(now)
    slope = differences(now) / problem.h**2 + f_now - (0 if "start-without-source" in faults else g(0))
    old = now if "start-copy" in faults else now - 1j * l * slope
    if method == "modes":
        old = solve(0, 1j * old)
    f_old, d_old = f(old), differences(old)
    for n, (alpha, beta, gamma) in enumerate(faulty_weights(problem.weights, faults)):
        d_now = differences(now)
        twice_f = f_now + f_old
        if "f-not-averaged" in faults:
            twice_f = 2 * f_now
        if "f-of-average" in faults:
            twice_f = 2 * f((now + old) / 2)
        old_terms = sigma * gamma * d_old - 1j * old
        if "alpha-for-gamma" in faults:
            old_terms += sigma * (alpha - gamma) * (d_old + 4 * old)
        if "plus-psi" in faults:
            old_terms += 2 * (1j + 4 * sigma * gamma) * old
        r = l * (2 * g(n + ("source-time" in faults)) - twice_f) - sigma * beta * d_now - old_terms
        if "one-edge" in faults:
            r[:, -1] += 1e-6 * now[:, -2]
        if "one-corner" in faults:
            r[-1, 0] += 1e-9
        if "conjugate-transpose" in faults:
            from scipy.linalg import solve_continuous_lyapunov

            new = solve_continuous_lyapunov(0.5j * np.eye(side) + sigma * alpha * left, r)
        else:
            new = solve(sigma * alpha, r.astype(np.complex64) if "single-precision" in faults else r).astype(
                complex
            )
        if "one-node" in faults and n == steps // 2:
            new[side // 3, side // 2] += 1e-10 * np.abs(new).max()
        levels[n + 1] = new
        if not np.abs(new).max() < 1e250:
            levels[n + 2 :] = np.nan
            break
        old, now, f_old, f_now, d_old = now, new, f_now, f(new), d_now
    levels = levels.transpose(0, 2, 1).copy() if "transposed" in faults else levels
    return levels.conj() if "conjugated" in faults else levels


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--method", choices=METHODS + INEXACT_METHODS, default="dct")
    parser.add_argument("--fault", choices=[*KNOWN_FAULTS, *UNLISTED_FAULTS], action="append", default=[])
    parser.add_argument("--table", type=int, nargs=2, metavar=("J", "N"))
    parser.add_argument("--steps", type=int, help="with --table: stop after this many steps")
    parser.add_argument("path", type=Path)
    arguments = parser.parse_args()
    if arguments.table:
        problem, out = table_problem(arguments.table[0], arguments.table[1], arguments.steps), arguments.path
    else:
        problem, out = folder_problem(arguments.path), arguments.path / "levels.npy"
    np.save(out, run(problem, arguments.method, arguments.fault))


if __name__ == "__main__":
    main()
