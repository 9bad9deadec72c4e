//! What the paper leaves open, or prints in more than one way. Each default is the scheme of `scheme.rs`.

use super::weights::Weights;

/// One way to read the paper. `docs/scheme.md` explains each choice.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Reading {
    pub weights: Weights,
    pub matrices: Matrices,
    pub nonlinearity: Nonlinearity,
    pub source: SourceTime,
    pub start: Start,
}

/// The coefficients of level n − 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Matrices {
    /// −ψ and σγ, as the difference equation gives.
    #[default]
    Derived,
    /// +ψ and σγ, as the nine cases and the matrix C are printed.
    Printed,
    /// −ψ and σα, as the form gathered by time level is printed.
    Gathered,
}

/// How f enters a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Nonlinearity {
    /// f̂ = (f(Uⁿ) + f(Uⁿ⁻¹))/2.
    #[default]
    Averaged,
    /// f(Uⁿ).
    Centred,
    /// Our repair, which is not the paper's scheme.
    Split,
}

/// Where g is taken. The paper's scheme has no source, although its example has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum SourceTime {
    /// g(tₙ).
    #[default]
    Current,
    /// (g(tₙ) + g(tₙ₋₁))/2.
    Averaged,
}

/// How a run gets its second level.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Start {
    /// By step 0, from the U⁻¹ that has ΔₕU⁰ for the Laplacian.
    #[default]
    Taylor,
    /// The same with the true Δu₀, as the paper prints it.
    Analytic,
    /// U¹ = u(t₁), and there is no step 0.
    Exact,
    /// U¹ comes with the problem, and there is no step 0.
    Given,
}
