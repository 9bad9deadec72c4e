//! The claims, in the paper's order. Each file holds a few of them with their checks.

mod boundedness;
mod conditions;
mod consistency;
mod convergence;
mod exact_solution;
mod forms;
mod inverses;
mod norms;
mod repair;
mod step_bounds;
mod table_columns;
mod table_errors;
mod weights;

use super::Claim;

/// The place of a claim that the paper does not make.
const OURS: &str = "Ours: not in the paper";

#[derive(Debug)]
pub struct Part {
    pub title: &'static str,
    /// Whether these are the paper's claims, and not ours.
    pub is_from_paper: bool,
    /// What a reader needs before its claims.
    pub preface: Option<&'static str>,
    pub claims: &'static [Claim],
}

pub static PARTS: [Part; 6] = [
    Part {
        title: "The scheme and its solvability",
        is_from_paper: true,
        preface: None,
        claims: &[
            forms::GATHERED_FORM,
            forms::BOUNDARY_CASES,
            forms::MATRIX_FORM,
            inverses::INVERSION_LEMMA,
            norms::NEAR_IDENTITY,
            inverses::SOLVABILITY,
        ],
    },
    Part {
        title: "Consistency",
        is_from_paper: true,
        preface: None,
        claims: &[
            consistency::PRINCIPAL_PART,
            consistency::ORDER_GENERAL,
            consistency::ORDER_SYMMETRIC,
            consistency::MIDPOINT_REMARK,
        ],
    },
    Part {
        title: "Stability and convergence",
        is_from_paper: true,
        preface: None,
        claims: &[
            norms::BOUND_B,
            norms::BOUND_C,
            inverses::TWO_SIDED_BOUND,
            step_bounds::ONE_STEP_BOUND,
            step_bounds::START_BOUND,
            step_bounds::FIRST_STEP_BOUND,
            boundedness::BOUNDEDNESS,
            boundedness::LYAPUNOV_CRITERION,
            convergence::CONVERGENCE,
        ],
    },
    Part {
        title: "The example and Table 1",
        is_from_paper: true,
        preface: None,
        claims: &[
            exact_solution::EXACT_SOLUTION,
            table_columns::DERIVED_COLUMNS,
            table_errors::TABLE_ERRORS,
            table_columns::COLUMNS_AGREE,
            convergence::TABLE_RATE,
            table_errors::TABLE_RATIO,
            weights::VARYING_WEIGHTS,
        ],
    },
    Part {
        title: "When the paper's scheme does converge",
        is_from_paper: false,
        preface: Some("The statements from here on are ours, not the paper's."),
        claims: &[
            conditions::CONDITIONAL_CONVERGENCE,
            conditions::EXCHANGED_WEIGHTS,
            weights::STABLE_WEIGHTS,
            weights::CYCLING_WEIGHTS,
        ],
    },
    Part {
        title: "A repair, which is not the paper's scheme",
        is_from_paper: false,
        preface: Some(
            "The repair keeps the paper's Lyapunov step, but with the weights (1/2, 0, 1/2), and takes f out of it as \
             its exact flow N(u) = u·exp(il(1 − |u|^(−2θ))): W = N(Uⁿ⁻¹), then L_A(V) + L_C(W) = 2l·g(tₙ), then \
             Uⁿ⁺¹ = N(V). It costs one solve a step.",
        ),
        claims: &[repair::ORDER, repair::BOUNDED, repair::CONVERGENCE, repair::ZEROS],
    },
];
