//! A guess at what a solver does differently.

use super::equation::{CodedStep, Equation};
use super::faults::KnownFault;
use super::terms::Contribution;

/// The parts of a step that a slip is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Throughout,
    NotInStart,
    Solve,
    RightSide,
    NotInSolve,
    Start,
    /// Throughout, but only where the solver works out the paper's weights for itself.
    PaperWeights,
}

impl Scope {
    /// The likelier first.
    pub const ALL: [Self; 7] = [
        Self::Throughout,
        Self::NotInStart,
        Self::Solve,
        Self::RightSide,
        Self::NotInSolve,
        Self::Start,
        Self::PaperWeights,
    ];

    /// Whether it takes in the solve, the right side and the start.
    fn parts(self, scheme: &Equation) -> [bool; 3] {
        match self {
            Self::Throughout => [true, true, true],
            Self::NotInStart => [true, true, false],
            Self::Solve => [true, false, false],
            Self::RightSide => [false, true, false],
            Self::NotInSolve => [false, true, true],
            Self::Start => [false, false, true],
            Self::PaperWeights => [scheme.has_paper_weights; 3],
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Slip {
    Known(&'static KnownFault),
    /// A coefficient, and its fitted change.
    Fitted(&'static Contribution, f64),
}

#[derive(Debug, Clone, Copy)]
pub struct Cause {
    pub slip: Slip,
    pub scope: Scope,
}

impl Cause {
    pub fn known(fault: &'static KnownFault, scope: Scope) -> Self {
        Self { slip: Slip::Known(fault), scope }
    }

    pub fn is_fitted(&self) -> bool {
        matches!(self.slip, Slip::Fitted(..))
    }

    pub fn id(&self) -> &'static str {
        match self.slip {
            Slip::Known(fault) => fault.id,
            Slip::Fitted(..) => "wrong-coefficient",
        }
    }
}

/// The step of a solver that has all of `causes`.
pub fn step_with(scheme: &Equation, causes: &[Cause]) -> CodedStep {
    let mut parts = [*scheme; 3];
    for Cause { slip, scope } in causes {
        for (part, _) in parts.iter_mut().zip(scope.parts(scheme)).filter(|(_, is_in)| *is_in) {
            match slip {
                Slip::Known(fault) => (fault.apply)(part),
                Slip::Fitted(term, change) => (term.apply)(part, *change),
            }
        }
    }
    let [solve, right_side, start] = parts;
    CodedStep { solve, right_side, start }
}
