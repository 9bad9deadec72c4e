//! The claims, in the paper's order. Each file holds a few of them with their checks.

mod boundedness;
mod consistency;
mod convergence;
mod example;
mod forms;
mod inverses;
mod norms;
mod repair;
mod step_bounds;
mod table_columns;
mod table_errors;
mod weights;

use super::Claim;

#[derive(Debug)]
pub struct Part {
    pub title: &'static str,
    /// Whether these are the paper's claims, and not ours about the repair.
    pub is_from_paper: bool,
    pub claims: &'static [Claim],
}

pub static PARTS: [Part; 5] = [
    Part {
        title: "The scheme and its solvability",
        is_from_paper: true,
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
        claims: &[
            norms::BOUND_B,
            norms::BOUND_C,
            inverses::TWO_SIDED_BOUND,
            step_bounds::START_BOUND,
            step_bounds::ONE_STEP_BOUND,
            boundedness::BOUNDEDNESS,
            boundedness::LYAPUNOV_CRITERION,
            convergence::CONVERGENCE,
        ],
    },
    Part {
        title: "The example and Table 1",
        is_from_paper: true,
        claims: &[
            example::EXACT_SOLUTION,
            table_columns::DERIVED_COLUMNS,
            table_errors::TABLE_ERRORS,
            table_columns::COLUMNS_AGREE,
            convergence::TABLE_RATE,
        ],
    },
    Part {
        title: "A repair, which is not the paper's scheme",
        is_from_paper: false,
        claims: &[
            repair::ORDER,
            repair::BOUNDED,
            repair::CONVERGENCE,
            repair::ZEROS,
            weights::STABLE_WEIGHTS,
        ],
    },
];
