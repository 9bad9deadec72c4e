//! A claim, what a check found about it, and the verdict that follows.

use super::runs::Runs;
use crate::error::Result;
use crate::figure::Figure;

#[derive(Debug)]
pub struct Claim {
    pub id: &'static str,
    /// What it says, in at most 42 characters.
    pub gist: &'static str,
    /// The claim in our words.
    pub statement: &'static str,
    /// Where it stands in the paper. An overview shows the part before any colon.
    pub place: &'static str,
    pub support: Support,
    /// Names in `proofs/Theorems.v`.
    pub theorems: &'static [&'static str],
    pub check: fn(&Runs) -> Result<Finding>,
}

/// What the verdict rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Support {
    /// The claim's theorems settle it, and the check shows an instance.
    Proved,
    /// They settle it but for a part, as these words say.
    MostlyProved(&'static str),
    /// The claim is about particular runs, and those are certified.
    Certified,
    /// The same, with a theorem for a part, as these words say.
    PartlyProved(&'static str),
}

/// How a statement came out of a computation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    Unclear,
}

impl Truth {
    /// For measurements, which leave a gap between what confirms a statement and what refutes it.
    pub fn measured(confirms: bool, refutes: bool) -> Self {
        match (confirms, refutes) {
            (true, false) => Self::True,
            (false, true) => Self::False,
            _ => Self::Unclear,
        }
    }

    /// The truth of all the parts together. With no part, nothing has been shown.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let both = |a, b| match (a, b) {
            (Self::False, _) | (_, Self::False) => Self::False,
            (Self::True, Self::True) => Self::True,
            _ => Self::Unclear,
        };
        parts.into_iter().reduce(both).unwrap_or(Self::Unclear)
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        Self::measured(holds, !holds)
    }
}

/// One check on one input.
#[derive(Debug, Clone)]
pub struct Trial {
    pub input: String,
    pub measured: String,
    pub truth: Truth,
    /// Arguments to `nls-oracle` that make exactly its runs, if it has any.
    pub commands: Vec<String>,
}

impl Trial {
    pub fn new(input: impl Into<String>, truth: impl Into<Truth>, measured: impl Into<String>) -> Self {
        Self { input: input.into(), measured: measured.into(), truth: truth.into(), commands: Vec::new() }
    }

    pub fn run_by(self, commands: impl IntoIterator<Item = String>) -> Self {
        Self { commands: commands.into_iter().collect(), ..self }
    }

    /// The same trial of the opposite statement.
    pub fn negated(self) -> Self {
        Self { truth: Truth::measured(self.truth == Truth::False, self.truth == Truth::True), ..self }
    }

    /// This trial as a control, on an input for which the statement is known to be `expected`.
    pub fn should_be(self, expected: bool) -> Control {
        Control { trial: self, expected }
    }
}

/// The claim's own check on an input for which the opposite answer is right.
#[derive(Debug, Clone)]
pub struct Control {
    pub trial: Trial,
    pub expected: bool,
}

impl Control {
    pub fn behaves(&self) -> bool {
        self.trial.truth == self.expected.into()
    }
}

/// How far the computation can be trusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// Rational arithmetic.
    Exact,
    /// Floating point with a rigorous error bound.
    Certified,
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub basis: Basis,
    /// What was computed, in which norm and under which conditions.
    pub method: String,
    /// One line for the summary.
    pub headline: String,
    /// The claim as the paper states it.
    pub trials: Vec<Trial>,
    /// The claim with a named slip mended.
    pub correction: Option<Trial>,
    pub control: Control,
    pub notes: Vec<String>,
    /// Each table's first row is its header.
    pub tables: Vec<Vec<Vec<String>>>,
    /// Arguments to `nls-oracle` for the runs behind the notes and tables.
    pub commands: Vec<String>,
    pub figures: Vec<Figure>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Corrected,
    Refuted,
    Undecided,
}

impl Finding {
    pub fn new(basis: Basis, method: &str, headline: String, trials: Vec<Trial>, control: Control) -> Self {
        let (notes, tables, commands, figures) = Default::default();
        let method = method.into();
        Self { basis, method, headline, trials, correction: None, control, notes, tables, commands, figures }
    }

    pub fn correction(self, trial: Trial) -> Self {
        Self { correction: Some(trial), ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn table<const N: usize>(
        mut self,
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        self.tables.push([header.map(String::from)].into_iter().chain(rows).map(Vec::from).collect());
        self
    }

    pub fn command(mut self, arguments: impl Into<String>) -> Self {
        self.commands.push(arguments.into());
        self
    }

    pub fn figure(mut self, figure: Figure) -> Self {
        self.figures.push(figure);
        self
    }

    /// A check whose control misbehaves has decided nothing.
    pub fn verdict(&self) -> Verdict {
        let as_stated = Truth::all(self.trials.iter().map(|trial| trial.truth));
        match (as_stated, self.correction.as_ref().map(|trial| trial.truth)) {
            _ if !self.control.behaves() => Verdict::Undecided,
            (Truth::True, _) => Verdict::Holds,
            (Truth::False, Some(Truth::True)) => Verdict::Corrected,
            (Truth::False, None | Some(Truth::False)) => Verdict::Refuted,
            _ => Verdict::Undecided,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Truth::{False, True, Unclear};
    use super::*;

    fn verdict(trials: &[Truth], correction: Option<Truth>, control: (Truth, bool)) -> Verdict {
        let trial = |truth: Truth| Trial::new("", truth, "");
        let trials = trials.iter().copied().map(trial).collect();
        let finding =
            Finding::new(Basis::Exact, "", String::new(), trials, trial(control.0).should_be(control.1));
        Finding { correction: correction.map(trial), ..finding }.verdict()
    }

    #[test]
    fn the_verdict_follows_from_the_trials() {
        let behaves = (False, false);
        assert_eq!(verdict(&[True, True], None, behaves), Verdict::Holds);
        assert_eq!(verdict(&[True], Some(False), behaves), Verdict::Holds);
        assert_eq!(verdict(&[True, False], Some(True), behaves), Verdict::Corrected);
        assert_eq!(verdict(&[False], Some(False), behaves), Verdict::Refuted);
        assert_eq!(verdict(&[Unclear, False], None, behaves), Verdict::Refuted);
    }

    #[test]
    fn doubt_or_a_bad_control_leaves_a_claim_undecided() {
        assert_eq!(verdict(&[True, Unclear], None, (False, false)), Verdict::Undecided);
        assert_eq!(verdict(&[False], Some(Unclear), (True, true)), Verdict::Undecided);
        assert_eq!(verdict(&[], None, (False, false)), Verdict::Undecided);
        assert_eq!(verdict(&[True], None, (True, false)), Verdict::Undecided);
        assert_eq!(verdict(&[False], None, (Unclear, true)), Verdict::Undecided);
    }
}
