"""The paper's two-particle example in f64 on SciPy's DCT-I: the f64 speed baseline.

Usage: scipy_table1.py [J:N[:STEPS] ...]    the time step is 1/N, and STEPS is N by default
"""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dctn, idctn

ROWS = [(10, 100), (16, 120), (20, 200), (24, 220), (30, 280), (40, 400), (50, 500)]

Level = NDArray[Any]


def stencil(U: Level) -> Level:
    P = np.pad(U, 1, mode="reflect")
    return np.asarray(P[2:, 1:-1] + P[:-2, 1:-1] + P[1:-1, 2:] + P[1:-1, :-2] - 4 * U)


def f(U: Level) -> Level:
    r = np.abs(U)
    return np.asarray(U * (1 - np.divide(1, np.sqrt(r), out=np.zeros_like(r), where=r > 0)))


def run(J: int, N: int, steps: int | None = None) -> tuple[float, float]:
    l, h, k = 1 / N, 4 * np.pi / J, np.arange(J + 1)
    sigma = 2 * l / h**2
    v = np.sin(np.pi * np.minimum(k, J - k) / J) ** 2
    P = np.outer(v, v)
    G = (v[:, None] + v) / 8 + f(P)
    lam = -4 * np.sin(np.pi * k / (2 * J)) ** 2
    lams = lam[:, None] + lam
    now, f_now = P + 0j, f(P)
    old = now - 1j * l * (stencil(now) / h**2 + f_now - G)
    f_old, er = f(old), 0.0
    for n in range(steps or N):
        al, be, ga = 0.25 + 0.5 ** (n + 3), 0.25 - 0.5 ** (n + 3), 0.5
        R = (
            1j * old
            - sigma * stencil(be * now + ga * old)
            - l * (f_now + f_old)
            + 2 * l * np.exp(-0.5j * n * l) * G
        )
        old, now = now, idctn(dctn(R, 1) / (1j + sigma * al * lams), 1)
        f_old, f_now = f_now, f(now)
        er = max(er, float(np.linalg.norm(now - np.exp(-0.5j * (n + 1) * l) * P)))
    return er, er / float(np.linalg.norm(P))


if __name__ == "__main__":
    for size in [tuple(map(int, a.split(":"))) for a in sys.argv[1:]] or ROWS:
        print(*size[:2], *run(*size))
