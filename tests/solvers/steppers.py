"""Solvers for `converge` that step f and g together, or have no source: steppers.py [KEY=VALUE ...] DIR."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np


class Equation:
    """u_t = i·symbol·û + slope(t, u), in cosine modes or, for periodic walls, in Fourier modes."""

    def __init__(self, case, space="spectral", walls="flat", source="1", **factors):
        self.case, self.source = case, float(source)
        self.factors = {"laplacian": 1, "f": 1, "power": 0, "floor": 0, "cap": np.inf} | factors
        self.factors = SimpleNamespace(**{key: float(value) for key, value in self.factors.items()})
        J, self.is_periodic = case.intervals, walls == "periodic"
        angles = 2 * np.pi * np.fft.fftfreq(J) if self.is_periodic else np.pi * np.arange(J + 1) / J
        second = -4 * np.sin(angles / 2) ** 2
        symbols = {"2": second, "compact": second / (1 + second / 12), "spectral": -(angles**2)}
        self.line = self.factors.laplacian * symbols[space] / case.h**2
        self.symbol = np.add.outer(self.line, self.line)
        phases = np.outer(np.arange(len(angles)), angles)
        self.modes = np.exp(1j * phases) if self.is_periodic else np.cos(phases)
        self.inverse = np.linalg.inv(self.modes)
        self.x = case.lower + case.h * np.arange(len(angles))
        self.formula = compile(case.source_formula, "g", "eval")

    def apply(self, factors, u):
        return self.modes @ (factors * (self.inverse @ u @ self.inverse.T)) @ self.modes.T

    def drift(self, u, dt):
        return self.apply(np.exp(1j * dt * self.symbol), u)

    def rate(self, u):
        modulus = np.clip(np.where(u == 0, 1, np.abs(u)), self.factors.floor, self.factors.cap)
        return 1 - self.factors.f * modulus ** (self.factors.power - 2 * self.case.theta)

    def g(self, t):
        names = {"i": 1j, "x": self.x[:, None], "y": self.x[None, :], "t": t}
        return self.source * eval(self.formula, vars(np).copy(), names)

    def slope(self, t, u):
        return 1j * (self.rate(u) * u - self.g(t))


def strang(e, u, t, l, past):
    u = e.drift(e.drift(u * np.exp(0.5j * l * e.rate(u)), l / 2) - 1j * l * e.g(t + l / 2), l / 2)
    return u * np.exp(0.5j * l * e.rate(u))


def yoshida(e, u, t, l, past):
    outer = l / (2 - 2 ** (1 / 3))
    for start, dt in [(0, outer), (outer, l - 2 * outer), (l - outer, outer)]:
        u = strang(e, u, t + start, dt, past)
    return u


def lawson(e, u, t, l, past, last_stage=1):
    half, a = e.drift(u, l / 2), e.drift(l * e.slope(t, u), l / 2)
    b = l * e.slope(t + l / 2, half + a / 2)
    c = l * e.slope(t + l / 2, half + b / 2)
    d = l * e.slope(t + l, e.drift(half + last_stage * c, l / 2))
    return e.drift(half + a / 6 + (b + c) / 3, l / 2) + d / 6


def short_stage(e, u, t, l, past):
    return lawson(e, u, t, l, past, last_stage=0.5)


def exponential(e, u, t, l, past):
    """ETD2RK, with the term +u in the linear part, so that even constant data at θ = 0 have an error."""
    z = 1j * l * (e.symbol + 1)
    small = np.abs(z) < 1e-4
    safe = np.where(small, 1, z)
    first = np.where(small, 1 + z / 2 + z**2 / 6, np.expm1(safe) / safe)
    second = np.where(small, 1 / 2 + z / 6, (np.expm1(safe) - safe) / safe**2)
    now = e.slope(t, u) - 1j * u
    guess = e.apply(np.exp(z), u) + l * e.apply(first, now)
    return guess + l * e.apply(second, e.slope(t + l, guess) - 1j * guess - now)


def bashforth(e, u, t, l, past, before=1):
    """Crank-Nicolson with two-step Adams-Bashforth, started by Euler's method."""
    now = e.slope(t, u)
    push, past["slope"] = 1.5 * now - 0.5 * past.get("slope", before * now), now
    return 2 * e.apply(1 / (1 - 0.5j * l * e.symbol), u + l / 2 * push) - u


def bad_start(e, u, t, l, past):
    return bashforth(e, u, t, l, past, before=0)


def relaxation(e, u, t, l, past):
    """Besse's scheme, solved by an iteration that stops at an absolute tolerance."""
    past["rate"] = rate = 2 * e.rate(u) - past.get("rate", e.rate(u))
    half, change = u, 1
    while change > 1e-10:
        new = e.apply(1 / (1 - 0.5j * l * e.symbol), u + 0.5j * l * (rate * half - e.g(t + l / 2)))
        half, change = new, np.abs(new - half).max()
    return 2 * half - u


def adi(e, u, t, l, past):
    """Peaceman and Rachford's scheme, with a predicted midpoint for f."""
    along_x, along_y = 0.5j * l * e.line[:, None], 0.5j * l * e.line[None, :]
    solve = 1 / ((1 - along_x) * (1 - along_y))
    half = e.apply(solve, u + l / 2 * e.slope(t, u))
    return e.apply((1 + along_x) * (1 + along_y) * solve, u) + l * e.apply(solve, e.slope(t + l / 2, half))


def adaptive(e, u, start, end, tolerance):
    from scipy.integrate import solve_ivp

    def turned(t, w):
        return e.drift(e.slope(t, e.drift(w.reshape(u.shape), t - start)), start - t).ravel()

    last = solve_ivp(turned, (start, end), u.ravel(), rtol=tolerance, atol=tolerance / 1e3).y[:, -1]
    return e.drift(last.reshape(u.shape), end - start)


def solve(case, time="strang", clock="count", tolerance=None, spoil_at=0, save="c16", **equation):
    e, end = Equation(case, **equation), case.start + case.steps * case.l
    u = case.initial[:-1, :-1] if e.is_periodic else case.initial
    if tolerance:
        u = adaptive(e, u, case.start, end, float(tolerance))
    t, n, past = case.start, 0, {}
    while not tolerance and (t < end if clock == "while" else n < case.steps):
        u, t, n = globals()[time](e, u, t, case.l, past).astype(save), t + case.l, n + 1
    u = u * (3 if case.intervals == int(spoil_at) else 1)
    return np.pad(u, (0, 1), "wrap") if e.is_periodic else u


if __name__ == "__main__":
    folder = Path(sys.argv[-1])
    case = SimpleNamespace(**json.loads((folder / "case.json").read_text()))
    case.initial = np.load(folder / "initial.npy")
    np.save(folder / "levels.npy", solve(case, **dict(word.split("=") for word in sys.argv[1:-1])))
