"""The paper's two-particle example on Arb (python-flint), midpoints only.

The source of fixtures/table1-reference.csv, and the arbitrary-precision speed baseline.
Usage: arb_table1.py BITS [J:N ...] [--printed] [--theta P/Q]
"""

import sys

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

ROWS = [(10, 100), (16, 120), (20, 200), (24, 220), (30, 280), (40, 400), (50, 500)]
QUARTER = fmpq(1, 4)


def run(J: int, N: int, bits: int, printed: bool, theta: fmpq) -> tuple[arb, arb]:
    ctx.prec = bits
    n, i = J + 1, acb(0, 1)
    l, h = arb(1) / N, 4 * arb.pi() / J
    sigma = 2 * l / h**2
    v = [arb.sin_pi_fmpq(fmpq(k, J)) ** 2 for k in range(n)]

    def mat(xs: list[acb] | list[arb]) -> acb_mat:
        return acb_mat(n, n, xs).mid()

    def f(z: acb) -> acb:
        r = abs(z)
        if r.mid() == 0:
            return acb(0)
        return z - z / (r.sqrt() if theta == QUARTER else r ** arb(2 * theta))

    D = arb_mat(n, n)
    for k in range(n):
        D[k, k] = -2
        D[k, abs(k - 1)] += 1
        D[k, J - abs(J - k - 1)] += 1
    D = acb_mat(D)
    Dt = D.transpose()

    def lap(U: acb_mat) -> acb_mat:
        return D * U + U * Dt

    w = [arb(1) / 2 if k in (0, J) else arb(1) for k in range(n)]

    def cos(j: int, k: int) -> arb:
        return arb.cos_pi_fmpq(fmpq(j * k, J))

    V = mat([cos(j, k) for j in range(n) for k in range(n)])
    Vi = mat([cos(j, k) * w[j] * w[k] * 2 / J for j in range(n) for k in range(n)])
    Vt, Vit = V.transpose(), Vi.transpose()
    lam = [2 * cos(k, 1) - 2 for k in range(n)]
    lams = [a + b for a in lam for b in lam]
    P = mat([a * b for a in v for b in v])
    G = mat([(a + b) / 8 + f(acb(a * b)) for a in v for b in v])

    def phase(k: int) -> acb:
        return (-i * l * k / 2).exp()

    def F(U: acb_mat) -> acb_mat:
        return mat([f(z) for z in U.entries()])

    def norm(U: acb_mat) -> arb:
        return sum((z.real * z.real + z.imag * z.imag for z in U.entries()), arb(0)).mid().sqrt()

    now, f_now = P, F(P)
    old = (P - (lap(P) / h**2 + f_now - G) * (i * l)).mid()
    f_old, er = F(old), arb(0)
    for k in range(N):
        al, be, ga = arb(1) / 4 + arb(2) ** -(k + 3), arb(1) / 4 - arb(2) ** -(k + 3), arb(1) / 2
        diag = i + 8 * sigma * ga if printed else -i
        R = (
            G * (2 * l * phase(k))
            - lap(now * (sigma * be) + old * (sigma * ga))
            - old * diag
            - (f_now + f_old) * l
        )
        c = sigma * al
        H = mat([z / acb(c * m, 1) for z, m in zip((Vi * R.mid() * Vit).entries(), lams, strict=True)])
        old, now = now, (V * H * Vt).mid()
        f_old, f_now = f_now, F(now)
        e = norm(now - P * phase(k + 1)).mid()
        er = e if e > er else er
    return er, er / norm(P)


if __name__ == "__main__":
    args = sys.argv[2:]
    theta = fmpq(*map(int, args[args.index("--theta") + 1].split("/"))) if "--theta" in args else QUARTER
    for J, N in [tuple(map(int, a.split(":"))) for a in args if ":" in a] or ROWS:
        er, rel = run(J, N, int(sys.argv[1]), "--printed" in args, theta)
        print(J, N, *(x.mid().str(45, radius=False, more=True) for x in (er, rel)), flush=True)
