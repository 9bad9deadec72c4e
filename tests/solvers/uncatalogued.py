"""A correct SciPy solver, and faults of kinds from public bug reports that `check` has no name for."""

import numpy as np
import scipy.linalg as sl
from scipy.fft import dctn, idctn

# Each fault, with its stage and some words of the report that lead to it.
FAULTS = {
    # The inverse DCT-I divides by 2(J+1) instead of 2J.
    "dct-norm": ("linear", "Every mode is off by one factor"),
    # The right side is added to the last step's.
    "not-zeroed": ("history", "the right side of the step before is added"),
    # The eigenvalues use a single-precision π.
    "single-pi": ("linear", "only for α, in the solve"),
    # The solve has −k² for the stencil's eigenvalues.
    "continuous-k2": ("linear", "worse as the mode rises"),
    # Two subdomains read each other's rows a step late.
    "stale-halo": ("history", "lines j = 1 and j = 2"),
    # The old level is the same array as the current one.
    "aliased-levels": ("history", "from levels 1 and 1, where 1 and 0 belong"),
    # A real Schur form is taken as triangular, and the run blows up.
    "real-schur": ("linear", "singular matrix"),
    # 1% of the nodes get another node's modulus.
    "race": ("nonlinearity", "which node's value f is given"),
    # The average of f has 1/2 = 0.
    "integer-division": ("nonlinearity", "f is missing (but not in the start)"),
    # The source is stored in a real array.
    "real-source": ("source", "an imaginary part that is dropped"),
    # The data are read through single precision.
    "cmplx-no-kind": ("data", "rounded to single precision"),
}


def solve(name, case, now, g):
    J, h, l, theta = (case[key] for key in ("intervals", "h", "l", "theta"))
    if name == "cmplx-no-kind":
        now, g = (x.astype("c8").astype("c16") for x in (now, g))
    if name == "real-source":
        g = g.real
    n, sigma, seam, rng = J + 1, 2 * l / h**2, (J + 1) // 2, np.random.default_rng(1)
    I = np.eye(n)
    D = np.eye(n, k=1) + np.eye(n, k=-1) - 2 * I
    D[0, 1] = D[J, J - 1] = 2
    k = (float(np.float32(np.pi)) if name == "single-pi" else np.pi) * np.arange(n) / J
    eigenvalues = -(k**2) if name == "continuous-k2" else -4 * np.sin(k / 2) ** 2

    def stencil(U, halo=None):
        out = D @ U + U @ D.T
        if name == "stale-halo" and halo is not None:
            out[seam - 1] += D[seam - 1, seam] * (halo - U)[seam]
            out[seam] += D[seam, seam - 1] * (halo - U)[seam - 1]
        return out

    def f(U):
        r = np.abs(U)
        if name == "race":
            r = np.where(rng.random(r.shape) < 0.01, np.roll(r, seam, 0), r)
        return U - np.power(r, -2 * theta, out=np.zeros_like(r), where=r > 0) * U

    def invert(c, R):
        if name == "real-schur":
            T, Q = sl.schur(np.block([[c * D, -I], [I, c * D]]))
            X = Q @ sl.solve_sylvester(np.triu(T), c * D.T, Q.T @ np.r_[R.real, R.imag])
            return X[:n] + 1j * X[n:]
        modes = dctn(R, 1) / (1j + c * (eigenvalues[:, None] + eigenvalues))
        return dctn(modes, 1) / (2 * n) ** 2 if name == "dct-norm" else idctn(modes, 1)

    old = now - 1j * l * (stencil(now) / h**2 + f(now) - g[0])
    levels, R, half = [now], 0, 1 // 2 if name == "integer-division" else 0.5
    for step, (alpha, beta, gamma) in enumerate(case["weights"]):
        R = (R if name == "not-zeroed" else 0) + 2 * l * (g[step] - half * (f(now) + f(old))) + 1j * old
        R -= sigma * (beta * stencil(now, old if step else None) + gamma * stencil(old))
        levels.append(invert(sigma * alpha, R))
        old, now = levels[-1] if name == "aliased-levels" else now, levels[-1]
    return np.array(levels)
