//! The problems that a case file can name.

use std::path::PathBuf;
use std::sync::Arc;

use super::formulas::Formulas;
use super::problem::Problem;
use crate::engine::threads::build;
use crate::error::{Error, Result};
use crate::formats::Stack;
use crate::number::{Exact, Matrix, Number, Power};
use crate::spec::difference::f;
use crate::spec::{Data, Mesh};

/// The problem of a case file: `two-particles`, `constant`, `mode`, `arrays` or `formula`.
#[derive(Debug, Clone)]
pub struct Kind {
    pub(crate) variant: ProblemKind,
    pub(super) theta: Exact,
    pub(super) second: Option<ArrayFile>,
}

#[derive(Debug, Clone)]
pub enum ProblemKind {
    TwoParticles,
    Constant([Exact; 2]),
    Mode { amplitude: [Exact; 2], wave: [usize; 2] },
    Arrays { initial: ArrayFile, source: Option<ArrayFile> },
    Formula(Arc<Formulas>),
}

#[derive(Debug, Clone)]
pub struct ArrayFile {
    pub path: PathBuf,
    pub stack: Arc<Stack>,
}

impl ArrayFile {
    fn level<N: Number>(&self, index: usize, bits: u32) -> Result<Matrix<N>> {
        let level = self.stack.level::<N>(index, bits)?;
        match level.entries().iter().position(|z| !z.is_finite()) {
            Some(at) => {
                let (j, m) = (at / level.side(), at % level.side());
                Err(Error::input(
                    self.path.display(),
                    format!("level {index}, node ({j}, {m}) is infinite or NaN"),
                ))
            }
            None => Ok(level),
        }
    }
}

impl Kind {
    #[cfg(feature = "cli")]
    pub(super) fn array_files(&self) -> impl Iterator<Item = &ArrayFile> {
        let (initial, source) = match &self.variant {
            ProblemKind::Arrays { initial, source } => (Some(initial), source.as_ref()),
            _ => (None, None),
        };
        [initial, source, self.second.as_ref()].into_iter().flatten()
    }

    /// The choices made where an array file left something open, each after the file's name.
    #[cfg(feature = "cli")]
    pub(crate) fn assumptions(&self) -> impl Iterator<Item = String> {
        self.array_files().flat_map(|file| {
            file.stack.assumptions().iter().map(|choice| format!("{}: {choice}", file.path.display()))
        })
    }

    pub(crate) fn has_exact_solution(&self) -> bool {
        match &self.variant {
            ProblemKind::TwoParticles | ProblemKind::Constant(_) => true,
            ProblemKind::Mode { .. } => self.theta == Exact::default(),
            ProblemKind::Arrays { .. } => false,
            ProblemKind::Formula(formulas) => formulas.exact_text().is_some(),
        }
    }
}

impl Problem for Kind {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (bits, power) = (mesh.bits, Power::new(&self.theta, mesh.bits));
        let complex = |[re, im]: &[Exact; 2]| N::exact(im, bits).times_i() + &N::exact(re, bits);
        let data = match &self.variant {
            ProblemKind::TwoParticles => two_particles(mesh, &power),
            ProblemKind::Constant(value) => constant(mesh, complex(value), &power),
            ProblemKind::Mode { amplitude, wave } => {
                mode(mesh, complex(amplitude), *wave, self.has_exact_solution())
            }
            ProblemKind::Formula(formulas) => formulas.data(mesh)?,
            ProblemKind::Arrays { initial, source } => {
                let data = Data::new(initial.level(0, bits)?);
                match source.clone() {
                    Some(source) => data.with_source(move |n| source.level(n as usize, bits)),
                    None => data,
                }
            }
        };
        Ok(match &self.second {
            // A given level need not share the problem's symmetry.
            Some(second) => Data { lasting_zeros: Vec::new(), ..data.with_second(second.level(0, bits)?) },
            None => data,
        })
    }

    fn has_formulas(&self, _: super::Internal) -> bool {
        matches!(self.variant, ProblemKind::Formula(_))
    }
}

/// n ↦ amplitude·exp(iω·n·l)·profile, for a real profile.
fn standing_wave<N: Number>(
    mesh: &Mesh<N>,
    amplitude: &N,
    omega: &N,
    profile: Matrix<N>,
) -> impl Fn(isize) -> Result<Matrix<N>> + use<N> {
    let (amplitude, turn, bits) = (amplitude.clone(), omega.clone().scaled(&mesh.l), mesh.bits);
    move |n| {
        let factor = turn.clone().scaled(&N::fraction(n as i64, 1, bits)).cis() * &amplitude;
        Ok(times(&factor, &profile))
    }
}

fn times<N: Number>(factor: &N, profile: &Matrix<N>) -> Matrix<N> {
    build(profile.side(), |j, m| factor.clone().scaled(&profile[(j, m)]))
}

/// (π/(L₁ − L₀))², the eigenvalue of −d²/dx² on the first cosine.
fn first_eigenvalue<N: Number>(mesh: &Mesh<N>) -> N {
    let width = N::exact(&mesh.grid.upper.minus(&mesh.grid.lower), mesh.bits);
    let wavenumber = N::exact(&Exact::pi_times(1), mesh.bits).scaled(&width.inverse());
    wavenumber.clone().scaled(&wavenumber)
}

/// Section 4: u = exp(−4ikt)·v(x)·v(y), with v = cos²(πx/2L₀) on [−L₀, L₀] and k = π²/2L₀².
fn two_particles<N: Number>(mesh: &Mesh<N>, power: &Power<N>) -> Data<N> {
    let (side, last, bits) = (mesh.side(), mesh.intervals() as i64, mesh.bits);
    let root = |j: i64| N::cos_pi(last - 2 * j, 2 * last as u32, bits);
    let v: Vec<N> = (0..=last).map(root).map(|root| root.clone().scaled(&root)).collect();
    let k = first_eigenvalue(mesh).scaled(&N::fraction(2, 1, bits));
    let omega = k.clone().scaled(&N::fraction(-4, 1, bits));
    let profile = Matrix::from_fn(side, |j, m| v[j].clone().scaled(&v[m]));
    let k_sum = |j: usize, m: usize| (v[j].clone() + &v[m]).scaled(&k);
    let source = build(side, |j, m| k_sum(j, m) + &f(&profile[(j, m)], power));
    let laplacian = Matrix::from_fn(side, |j, m| k_sum(j, m) + &profile[(j, m)].clone().scaled(&omega));
    let phase = mesh.t(0).scaled(&omega).cis();
    Data::new(times(&phase, &profile))
        .with_laplacian(times(&phase, &laplacian))
        .with_source(standing_wave(mesh, &phase, &omega, source))
        .with_exact(standing_wave(mesh, &phase, &omega, profile))
}

/// u = u₀·exp(i(1 − |u₀|^(−2θ))(t − t₀)).
fn constant<N: Number>(mesh: &Mesh<N>, value: N, power: &Power<N>) -> Data<N> {
    let [zero, one] = [0, 1].map(|whole| N::fraction(whole, 1, mesh.bits));
    let omega = if value.is_zero() { zero.clone() } else { one.clone() - &value.modulus_power(power) };
    let profile = Matrix::from_fn(mesh.side(), |_, _| one.clone());
    Data::new(times(&value, &profile))
        .with_laplacian(times(&zero, &profile))
        .with_exact(standing_wave(mesh, &value, &omega, profile))
}

/// u₀ = amplitude·cos(πpj/J)·cos(πqm/J). For θ = 0, f vanishes and the mode only turns.
fn mode<N: Number>(mesh: &Mesh<N>, amplitude: N, [p, q]: [usize; 2], is_linear: bool) -> Data<N> {
    let cosines = |wave: usize| (0..mesh.side()).map(|j| mesh.cosine(wave, j)).collect::<Vec<N>>();
    let (along_x, along_y) = (cosines(p), cosines(q));
    let profile = Matrix::from_fn(mesh.side(), |j, m| along_x[j].clone().scaled(&along_y[m]));
    let squares = N::rational(&((p as u128).pow(2) + (q as u128).pow(2)).into(), mesh.bits);
    let omega = -first_eigenvalue(mesh).scaled(&squares);
    // The mode is odd about each of its nodal lines, and f is odd, so the scheme keeps them.
    let lasting_zeros = profile.nodes().filter(|&node| profile[node].is_zero()).collect();
    let data = Data { lasting_zeros, ..Data::new(times(&amplitude, &profile)) }
        .with_laplacian(times(&amplitude.clone().scaled(&omega), &profile));
    if is_linear { data.with_exact(standing_wave(mesh, &amplitude, &omega, profile)) } else { data }
}
