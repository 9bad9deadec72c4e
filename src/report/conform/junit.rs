//! The report of `conform` as JUnit.

use super::replay::Replay;
use super::text::{conclusion, purpose, summary};
use super::{shrunk, words};
use crate::conform::{Attempt, Conformance, Status};
use crate::error::Result;
use crate::report::junit::{self, Test, TestResult};
use crate::report::{document, prose};

pub fn junit(found: &Conformance, replay: &Replay) -> Result<String> {
    let lead = document::text(&shrunk::blocks(found));
    let test = |attempt: &Attempt| {
        let (outcome, report) = match (&attempt.outcome, attempt.status()) {
            (Err(breakdown), _) => {
                (TestResult::Broken(summary(attempt)), words::cause(Err(breakdown)) + "\n")
            }
            (Ok(_), _) if attempt.regression.is_some() => {
                (TestResult::Failed(summary(attempt)), summary(attempt) + "\n")
            }
            (Ok(judgement), Status::Passed) => (TestResult::Passed, judgement.to_string()),
            (Ok(judgement), Status::Failed) => {
                (TestResult::Failed(summary(attempt)), format!("{lead}\n{judgement}"))
            }
            // A reader of this file alone must not take a suite that could not be judged for a pass.
            (Ok(_), Status::Skipped) if !found.passed() && found.count(Status::Failed) == 0 => {
                (TestResult::Broken(summary(attempt)), format!("\n{}", document::text(&conclusion(found))))
            }
            (Ok(_), Status::Skipped) => (TestResult::Skipped(summary(attempt)), String::new()),
        };
        let again = replay.command(attempt).map(|command| format!("$ {command}\n")).unwrap_or_default();
        Test {
            name: attempt.case.name().into(),
            outcome,
            details: format!("{report}\n{}\n{again}", purpose(attempt)),
            stderr: prose::tail(&attempt.tail.stderr),
            time: Some(attempt.time),
        }
    };
    junit::xml("conform", found.attempts.iter().map(test))
}
