//! JUnit XML for CI. The library escapes all text and drops what XML cannot hold.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::error::{Error, Result};

/// How a test ended, with one line of cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TestResult {
    Passed,
    /// The answer was wrong.
    Failed(String),
    /// There was no answer to judge.
    Broken(String),
}

#[derive(Debug, Clone)]
pub struct Test {
    pub name: String,
    pub outcome: TestResult,
    /// The full report: the body of a failure, or the output of a pass.
    pub details: String,
    /// What another program wrote to standard error; may be empty.
    pub stderr: String,
    pub time: Option<Duration>,
}

/// One suite, named after the command that ran it.
pub fn xml(command: &str, tests: impl IntoIterator<Item = Test>) -> Result<String> {
    let name = format!("nls-oracle.{command}");
    let mut suite = TestSuite::new(&name);
    suite.add_test_cases(tests.into_iter().map(|test| test_case(&name, test)));
    let mut report = Report::new("nls-oracle");
    report.add_test_suite(suite);
    report.to_string().map_err(|cause| Error::input("JUnit report", cause))
}

fn test_case(class: &str, test: Test) -> TestCase {
    // XML forbids these two as well as the control characters, and the library lets them through.
    let text = |text: &str| text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let unsuccessful = |kind: NonSuccessKind, message: &str| {
        let mut status = TestCaseStatus::non_success(kind);
        status.set_message(text(message)).set_description(text(&test.details));
        status
    };
    let status = match &test.outcome {
        TestResult::Passed => TestCaseStatus::success(),
        TestResult::Failed(message) => unsuccessful(NonSuccessKind::Failure, message),
        TestResult::Broken(message) => unsuccessful(NonSuccessKind::Error, message),
    };
    let mut case = TestCase::new(text(&test.name), status);
    case.set_classname(class);
    case.time = test.time;
    case.system_out = (test.outcome == TestResult::Passed).then(|| text(&test.details).into());
    case.system_err = (!test.stderr.is_empty()).then(|| text(&test.stderr).into());
    case
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_peoples_text_stays_text() {
        let odd = "]]></failure><a b=\"c\">&\u{1b}[31m\0\u{ffff}";
        let test =
            |outcome| Test { name: odd.into(), outcome, details: odd.into(), stderr: odd.into(), time: None };
        let outcomes = [TestResult::Passed, TestResult::Failed(odd.into()), TestResult::Broken(odd.into())];
        let xml = xml("check", outcomes.map(test)).unwrap();
        assert!(
            xml.contains(r#"tests="3""#) && xml.contains(r#"failures="1""#) && xml.contains(r#"errors="1""#)
        );
        assert_eq!(xml.matches("</failure>").count(), 1);
        assert_eq!(xml.matches("<system-out>").count(), 1);
        assert_eq!(xml.matches("<system-err>").count(), 3);
        assert!(!xml.contains("<a ") && !xml.contains(['\u{1b}', '\0', '\u{ffff}']), "{xml}");
    }
}
