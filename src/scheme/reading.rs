//! The choices that the paper leaves open, or prints in more than one way.

use super::Weights;

/// One way to read the paper. `docs/scheme.md` explains each choice.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reading {
    pub weights: Weights,
    pub matrices: Matrices,
    pub nonlinearity: Nonlinearity,
    pub source: Source,
    pub start: Start,
}

impl Default for Reading {
    fn default() -> Self {
        Self {
            weights: Weights::Paper,
            matrices: Matrices::Derived,
            nonlinearity: Nonlinearity::Averaged,
            source: Source::Current,
            start: Start::Taylor,
        }
    }
}

/// A choice among a few named values.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each value under its name in a case file, the default first.
    const NAMED: &'static [(&'static str, Self)];

    fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name)
    }
}

/// The coefficients of level n − 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Matrices {
    /// −ψ and σγ, as the difference equation gives.
    Derived,
    /// +ψ and σγ, as the nine cases and the matrix C are printed.
    Printed,
    /// −ψ and σα, as the form gathered by time level is printed.
    Gathered,
}

impl Choice for Matrices {
    const NAMED: &'static [(&'static str, Self)] =
        &[("derived", Self::Derived), ("printed", Self::Printed), ("gathered", Self::Gathered)];
}

/// How f enters a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nonlinearity {
    /// f̂ = (f(Uⁿ) + f(Uⁿ⁻¹))/2.
    Averaged,
    /// f(Uⁿ).
    Centred,
    /// Not the paper's scheme: f's exact flow before and after a linear step.
    Split,
}

impl Choice for Nonlinearity {
    const NAMED: &'static [(&'static str, Self)] =
        &[("averaged", Self::Averaged), ("centred", Self::Centred), ("split", Self::Split)];
}

/// How g enters a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// g(tₙ).
    Current,
    /// (g(tₙ) + g(tₙ₋₁))/2.
    Averaged,
}

impl Choice for Source {
    const NAMED: &'static [(&'static str, Self)] =
        &[("current", Self::Current), ("averaged", Self::Averaged)];
}

/// Where the second level comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// U⁻¹ = U⁰ − il(ΔₕU⁰ + f(U⁰) − g(t₀)).
    Taylor,
    /// The same with the true Δu₀.
    Analytic,
    /// U¹ = u(t₁); step 0 is skipped.
    Exact,
    /// U¹ comes with the problem; step 0 is skipped.
    Given,
}

impl Choice for Start {
    const NAMED: &'static [(&'static str, Self)] = &[
        ("taylor", Self::Taylor),
        ("analytic", Self::Analytic),
        ("exact", Self::Exact),
        ("given", Self::Given),
    ];
}
