"""Solvers of other methods for `converge`, right and wrong: methods.py [KEY=VALUE ...] DIR."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np


def space_operator(case, space, walls):
    """The second derivative along one axis, as a matrix."""
    side, is_centred = len(case.initial), case.nodes == "centres"
    angles = np.arange(side) * np.pi / case.intervals
    modes = np.cos(np.outer(np.arange(side) + is_centred / 2, angles))
    second = -4 * np.sin(angles / 2) ** 2
    symbol = {"2": second, "4": second - second**2 / 12, "spectral": -(angles**2)}[space]
    matrix = modes @ np.diag(symbol) @ np.linalg.inv(modes)
    if walls == "one-sided":
        matrix[[0, -1]] /= 2
    elif walls == "periodic":
        matrix[0, [1, -1]] = matrix[-1, [-2, 0]] = 1
    elif walls == "dirichlet":
        matrix[0, 1] = matrix[-1, -2] = 0
    return matrix / case.h**2


def solve(case, time="strang", space="spectral", walls="neumann", theta=None, fault="", save="u"):
    theta, l = case.theta if theta is None else float(theta), case.l
    matrix = space_operator(case, space, walls) * (-1 if fault == "laplacian-sign" else 1)
    values, vectors = np.linalg.eig(matrix)
    inverse, symbol = np.linalg.inv(vectors), np.add.outer(values, values)
    source = case.source_halves * {"source-sign": -1, "no-source": 0}.get(fault, 1)

    def frequency(u):
        power = np.where(u == 0, 1, np.abs(u)) ** (-2 * theta)
        return {"f-sign": power - 1, "no-u": -power, "no-f": 0}.get(fault, 1 - power)

    def apply(factors, u):
        return vectors @ (factors * (inverse @ u @ inverse.T)) @ vectors.T

    def disperse(u, dt):
        return apply(np.exp(1j * dt * symbol), u)

    def turn(u, dt):
        return u * np.exp(1j * dt * frequency(u))

    def slope(u, g):
        return 1j * (frequency(u) * u - g)

    u = case.initial
    for n in range(case.steps - (fault == "step-short")):
        before, middle, after = source[2 * n : 2 * n + 3]
        if fault == "source-early":
            middle = before
        if time == "strang":
            u = turn(disperse(disperse(turn(u, l / 2), l / 2) - 1j * l * middle, l / 2), l / 2)
        elif time == "lie":
            u = disperse(turn(u, l), l) - 1j * l * middle
        elif time == "lie-f":
            u = disperse(disperse(turn(u, l), l / 2) - 1j * l * middle, l / 2)
        elif time == "euler":
            u = apply(1 / (1 - 1j * l * symbol), u + l * slope(u, after))
        elif time == "explicit":
            u = u + l * (slope(u, before) + 1j * apply(symbol, u))
        elif time == "midpoint":
            half = u
            for _ in range(3):
                half = apply(1 / (1 - 0.5j * l * symbol), u + l / 2 * slope(half, middle))
            u = 2 * half - u
        else:
            # Runge and Kutta's method of order 4, in the frame that turns with the linear part.
            inner, k1 = disperse(u, l / 2), disperse(slope(u, before), l / 2)
            k2 = slope(inner + l / 2 * k1, middle)
            k3 = slope(inner + l / 2 * k2, middle)
            k4 = slope(disperse(inner + l * k3, l / 2), after)
            u = disperse(inner + l / 6 * (k1 + 2 * k2 + 2 * k3), l / 2) + l / 6 * k4
    forms = {
        "transposed": u.T,
        "conjugated": u.conj(),
        "real": u.real,
        "single": u.astype("c8"),
        "zeros": 0 * u,
    }
    return forms.get(save, u)


if __name__ == "__main__":
    folder = Path(sys.argv[-1])
    case = SimpleNamespace(**json.loads((folder / "case.json").read_text()))
    case.initial, case.source_halves = np.load(folder / "initial.npy"), np.load(folder / "source-halves.npy")
    np.save(folder / "levels.npy", solve(case, **dict(word.split("=") for word in sys.argv[1:-1])))
