//! Our repair, which is not in the paper: f is taken out of the step and applied as its exact flow.

use super::matrices::Operators;
use super::scheme::{Scheme, next_level};
use crate::number::{Matrix, Number, Power};

/// N(u) = u·exp(it(1 − |u|^(−2θ))), with N(0) = 0: the solution of i·u′ + f(u) = 0 after a time t.
pub fn flow<N: Number>(u: &N, time: &N, theta: &Power<N>) -> N {
    if u.is_zero() {
        return u.clone();
    }
    (time.clone() - &u.modulus_power(theta).scaled(time)).cis() * u
}

/// N at every node.
pub fn flow_of<N: Number>(level: &Matrix<N>, time: &N, theta: &Power<N>) -> Matrix<N> {
    level.map(|u| flow(u, time, theta))
}

/// W = N(Uⁿ⁻¹), then L_A(V) + L_C(W) = 2l·g, then Uⁿ⁺¹ = N(V). The weights are (1/2, 0, 1/2), so B = 0.
pub fn split_step<N: Number>(
    scheme: &Scheme<N>,
    operators: &Operators<N>,
    g: &Matrix<N>,
    [now, old]: [&Matrix<N>; 2],
) -> Matrix<N> {
    let flow = |level: &Matrix<N>| flow_of(level, &scheme.mesh.l, &scheme.theta);
    flow(&next_level(operators, &g.times(&scheme.mesh.l.doubled()), now, &flow(old), scheme.mesh.bits))
}
