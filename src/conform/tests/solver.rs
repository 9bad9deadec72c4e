//! A solver that shares no arithmetic with the oracle, with a switch for each fault.

use num_complex::Complex64;

use super::linear::Differences;
use crate::conform::SuiteCase;
use crate::conform::samples::Values;
use crate::conform::suite_case::Level;
use crate::number::Matrix;
use crate::protocol::{WeightRule, paper_weights};
use crate::spec::{Nonlinearity, Triple, Weights};

const I: Complex64 = Complex64::I;

fn single(value: f64) -> f64 {
    (value as f32).into()
}

fn modulus(z: Complex64) -> f64 {
    libm::hypot(z.re, z.im)
}

/// A name that is no fault gives a correct solver.
pub struct FaultySolver<'a> {
    pub case: &'a SuiteCase,
    pub fault: &'a str,
}

impl FaultySolver<'_> {
    /// `wrong` under this fault, and `right` otherwise.
    fn under<T>(&self, fault: &str, wrong: T, right: T) -> T {
        if self.fault == fault { wrong } else { right }
    }

    fn differences(&self) -> Differences {
        let last = self.case.intervals();
        let mut d = Matrix::from_fn(last + 1, |j, k| [-2.0, 1.0, 0.0][j.abs_diff(k).min(2)]);
        for (end, inner) in [(0, 1), (last, last - 1)] {
            match self.fault {
                "boundary-factor" => {}
                "one-sided-boundary" => d[(end, end)] = -1.0,
                "periodic-boundary" => d[(end, last - end)] += 1.0,
                // `if (k == 1) … else if (k == J − 1) …`, column by column.
                "else-if-at-the-ends" if end == last && inner == 1 => {}
                _ => d[(end, inner)] = 2.0,
            }
        }
        let (mut y, transposed) = (d.clone(), d.clone().transposed());
        y[(last, last - 1)] += self.under("one-edge", 1e-9, 0.0);
        Differences(match self.fault {
            "missing-transpose" => [d, transposed],
            "transposed-matrix" => [transposed.clone(), transposed],
            _ => [d, y],
        })
    }

    fn weights(&self, n: usize) -> [f64; 3] {
        let at = |n: usize| self.case.weights(n.min(self.case.steps() - 1)).unwrap();
        let ([a, b, c], is_paper) = (at(n), self.case.rule() == WeightRule::Paper);
        let with_power = |power: f64| [0.25 + 1.0 / power, 0.25 - 1.0 / power, 0.5];
        match self.fault {
            "alpha-for-gamma" => [a, b, a],
            "alpha-gamma-swapped" => [c, b, a],
            "alpha-beta-swapped" => [b, a, c],
            "beta-gamma-swapped" => [a, c, b],
            "weights-one-step-off" if is_paper => paper_weights(n + 1),
            "weights-one-step-off" => at(n + 1),
            "frozen-weights" => at(0),
            "other-weights" => paper_weights(n),
            "shift-overflow" if is_paper => with_power(1i32.wrapping_shl(n as u32 + 3).into()),
            "shift-overflow-64" if is_paper => with_power(1u64.wrapping_shl(n as u32 + 3) as f64),
            "cache-keyed-on-alpha" if n > 0 && at(n - 1)[0] == a => self.weights(n - 1),
            "wrong-coefficient" => [a, b * (1.0 + 1e-6), c],
            _ => [a, b, c],
        }
    }

    fn f(&self, u: Complex64) -> Complex64 {
        let theta = self.case.theta();
        let exponent = match self.fault {
            "theta-for-two-theta" => -theta,
            "exponent-sign" => 2.0 * theta,
            "built-in-theta" => -0.5,
            "theta-without-sign" => -2.0 * theta.abs(),
            "whole-exponent" if theta < 0.0 => (-2.0 * theta).trunc(),
            _ => -2.0 * theta,
        };
        let u = if u == Complex64::ZERO { self.under("inexact-zeros", 6e-17.into(), u) } else { u };
        if modulus(u) <= self.under("f-cut-off", 1e-14, 0.0) && self.fault != "not-finite" {
            return Complex64::ZERO;
        }
        let singular = u * libm::pow(modulus(u) + self.under("f-smoothed", 1e-20, 0.0), exponent);
        match self.fault {
            "singular-sign" => u + singular,
            "f-sign" => singular - u,
            "no-linear-term" => -singular,
            _ => u - singular,
        }
    }

    fn g(&self, n: usize, (j, m): (usize, usize)) -> Complex64 {
        let Values::Listed(levels) = &self.case.problem.values else { panic!("the case is not listed") };
        let source = &levels[1..];
        match self.fault {
            "source-time" => source[(n + 1).min(source.len() - 1)][(j, m)],
            "source-sign" => -source[n][(j, m)],
            "source-factor" => source[n][(j, m)] / 2.0,
            "no-source" => Complex64::ZERO,
            "source-transposed" => source[n][(m, j)],
            "source-conjugated" => source[n][(j, m)].conj(),
            "byte-counter" => source[n % 256][(j, m)],
            _ => source[n][(j, m)],
        }
    }

    fn solve(&self, d: &Differences, s: f64, right: &Level) -> Level {
        let (side, largest) =
            (right.side(), right.entries().iter().copied().map(modulus).fold(0.0, f64::max));
        let shift = match self.fault {
            "fifty-sweeps" => return d.iterate(s, right, 50, 0.0),
            "absolute-tolerance" if largest < 1e-3 => return d.iterate(s, right, 1000, 1e-15),
            "alternating-directions" => return d.alternate(s, right),
            "division-by-alpha" => return d.eliminate(I / s, 1.0, &right.map(|z| z / s)),
            "no-interior-no-solve" if side < 3 => return right.map(|z| z / I),
            "conjugate-transpose" => Complex64::ZERO,
            _ => self.shift(),
        };
        let mut x = d.eliminate(shift, s, right);
        match self.fault {
            "single-precision" => x = x.map(|z| Complex64::new(single(z.re), single(z.im))),
            "clipped-values" => x = x.map(|z| Complex64::new(z.re.clamp(-1e4, 1e4), z.im.clamp(-1e4, 1e4))),
            "one-corner" => x[(side - 1, 0)] *= 1.0 + 1e-10,
            _ => {}
        }
        x
    }

    /// The coefficient of Uⁿ⁺¹ − Uⁿ⁻¹.
    fn shift(&self) -> Complex64 {
        I * self.under("sign-of-i", -1.0, 1.0) * self.under("doubled-shift", 2.0, 1.0)
    }

    /// Uⁿ⁺¹ from Uⁿ and Uⁿ⁻¹, with σ and l.
    fn step(&self, n: usize, d: &Differences, [now, old]: [&Level; 2], [sigma, l]: [f64; 2]) -> Level {
        let ([alpha, beta, gamma], d_now, d_old) = (self.weights(n), d.of(now), d.of(old));
        let right = Matrix::from_fn(now.side(), |j, m| {
            let (u, v) = (now[(j, m)], old[(j, m)]);
            let twice_f = match self.fault {
                "f-not-averaged" => 2.0 * self.f(u),
                "f-of-average" => 2.0 * self.f((u + v) / 2.0),
                "f-factor" => (self.f(u) + self.f(v)) / 2.0,
                "zeros-in-first-level-only"
                    if self.case.theta() > 0.0 && [v, u][n.min(1)] == Complex64::ZERO =>
                {
                    f64::NAN.into()
                }
                "block-remainder" if m >= 32 => Complex64::ZERO,
                // Nodes are taken in pairs from both ends, so one in the middle is missed.
                "middle-node-missed" if 2 * m + 1 == now.side() => Complex64::ZERO,
                _ => self.f(u) + self.f(v),
            };
            let psi = self.under("plus-psi", 2.0 * (I + 4.0 * sigma * gamma) * v, Complex64::ZERO);
            self.shift() * v - psi - sigma * (beta * d_now[(j, m)] + gamma * d_old[(j, m)])
                + l * (2.0 * self.g(n, (j, m)) - twice_f)
        });
        self.solve(d, sigma * self.under("kept-factorisation", self.weights(0)[0], alpha), &right)
    }

    pub fn levels(&self) -> Vec<Level> {
        if self.fault == "other-reading" {
            let mut split = self.case.clone();
            (split.reading.nonlinearity, split.reading.weights) =
                (Nonlinearity::Split, Weights::Constant(Triple::midpoint()));
            return split.levels().unwrap().map(Result::unwrap).collect();
        }
        let (case, d) = (self.case, self.differences());
        let (h, l) = (case.h(), self.under("step-in-single", single(case.l()), case.l()));
        let sigma = self.under("half-sigma", 1.0, 2.0) * l / (h * h);
        let initial = case.initial().unwrap().map(|z| z * self.under("initial-data", 1.0 + 1e-9, 1.0));
        let d_initial = d.of(&initial);
        let euler = |time: f64| {
            Matrix::from_fn(initial.side(), |j, m| {
                let slope = self.under("start-without-laplacian", 0.0, 1.0) * d_initial[(j, m)] / (h * h)
                    + self.under("start-without-f", 0.0, 1.0) * self.f(initial[(j, m)])
                    - self.under("start-without-source", 0.0, 1.0) * self.g(0, (j, m));
                initial[(j, m)] + self.under("sign-of-i", -I, I) * time * slope
            })
        };
        let mut levels =
            vec![euler(self.under("start-sign", l, self.under("start-copy", 0.0, -l))), initial.clone()];
        for n in 0..case.steps() {
            let next = self.step(n, &d, [&levels[n + 1], &levels[n]], [sigma, l]);
            levels.push(if n == 0 { self.under("other-start", euler(l), next) } else { next });
        }
        self.saved(levels)
    }

    /// What is handed in, from the levels −1, 0, 1, ….
    fn saved(&self, mut levels: Vec<Level>) -> Vec<Level> {
        levels.remove(self.under("levels-shifted", levels.len() - 1, 0));
        let last = levels.len() - 1;
        let value = |n: usize, level: &Level, j: usize, m: usize| match self.fault {
            "transposed" => level[(m, j)],
            "conjugated" => level[(j, m)].conj(),
            "transposed-and-conjugated" => level[(m, j)].conj(),
            "parts-swapped" => I * level[(j, m)].conj(),
            "real-part-only" => level[(j, m)].re.into(),
            "level-not-written" if n == last => Complex64::ZERO,
            _ => level[(j, m)],
        };
        let save = |(n, level): (usize, &Level)| Matrix::from_fn(level.side(), |j, m| value(n, level, j, m));
        levels.iter().enumerate().map(save).collect()
    }
}
