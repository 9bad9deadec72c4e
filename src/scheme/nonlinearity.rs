//! The nonlinear term, and its exact flow.

use crate::number::{Number, Power};

/// f(u) = u − |u|^(−2θ)·u, with f(0) = 0.
pub fn f<N: Number>(u: &N, power: &Power<N>) -> N {
    -(u.singular(power) - u)
}

/// N(u) = u·exp(it(1 − |u|^(−2θ))), with N(0) = 0: the solution of i·u′ + f(u) = 0 after a time t.
pub fn flow<N: Number>(u: &N, time: &N, power: &Power<N>) -> N {
    if u.is_zero() {
        return u.clone();
    }
    (time.clone() - &u.modulus_power(power).scaled(time)).cis() * u
}
