//! JUnit XML for CI, within Jenkins' junit-10 schema. All text is escaped, and what XML cannot hold is dropped.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::error::{Error, Result};

/// How a test ended, with one line of cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TestResult {
    Passed,
    /// The answer was wrong.
    Failed(String),
    /// There was no answer to judge.
    Broken(String),
    /// The answer could not be judged, through no fault of its own.
    Skipped(String),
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

impl Test {
    /// The element that says what went wrong, and its message.
    fn trouble(&self) -> Option<(&'static str, &str)> {
        match &self.outcome {
            TestResult::Passed => None,
            TestResult::Failed(message) => Some(("failure", message)),
            TestResult::Broken(message) => Some(("error", message)),
            TestResult::Skipped(message) => Some(("skipped", message)),
        }
    }

    fn write(&self, class: &str, out: &mut Writer<Vec<u8>>) -> io::Result<()> {
        let attributes = [("name", &*text(&self.name)), ("classname", class), ("time", &seconds(self.time))];
        out.create_element("testcase").with_attributes(attributes).write_inner_content(|out| {
            let body = match self.trouble() {
                Some((kind, message)) => {
                    out.create_element(kind).with_attribute(("message", &*text(message)))
                }
                None => out.create_element("system-out"),
            };
            body.write_text_content(BytesText::new(&text(&self.details)))?;
            if !self.stderr.is_empty() {
                out.create_element("system-err").write_text_content(BytesText::new(&text(&self.stderr)))?;
            }
            Ok(())
        })?;
        Ok(())
    }
}

fn text(text: &str) -> String {
    text.replace(
        |letter: char| {
            (letter.is_control() && !"\n\t".contains(letter)) || "\u{fffe}\u{ffff}".contains(letter)
        },
        "",
    )
}

/// A missing time is 0, since some readers would take it for NaN.
fn seconds(time: Option<Duration>) -> String {
    format!("{:.3}", time.unwrap_or_default().as_secs_f64())
}

/// One suite, named after the command that ran it.
pub fn xml(command: &str, tests: impl IntoIterator<Item = Test>) -> Result<String> {
    let (name, tests) = (format!("nls-oracle.{command}"), Vec::from_iter(tests));
    let count = |kind| {
        tests.iter().filter(|test| test.trouble().is_some_and(|(own, _)| own == kind)).count().to_string()
    };
    let (all, time) =
        (tests.len().to_string(), seconds(Some(tests.iter().filter_map(|test| test.time).sum())));
    let totals =
        [("tests", &*all), ("failures", &count("failure")), ("errors", &count("error")), ("time", &time)];
    let suite = |out: &mut Writer<Vec<u8>>| {
        let suite = out.create_element("testsuite").with_attribute(("name", &*name)).with_attributes(totals);
        let suite = suite.with_attribute(("skipped", &*count("skipped")));
        suite.write_inner_content(|out| tests.iter().try_for_each(|test| test.write(&name, out))).map(drop)
    };
    let mut out = Writer::new_with_indent(Vec::new(), b' ', 4);
    out.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))
        .and_then(|()| {
            let root = out
                .create_element("testsuites")
                .with_attribute(("name", "nls-oracle"))
                .with_attributes(totals);
            root.write_inner_content(suite).map(drop)
        })
        .map_err(|cause| Error::input("JUnit report", cause))?;
    Ok(String::from_utf8_lossy(&out.into_inner()).into_owned() + "\n")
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
        let opening =
            |element: &str| xml.lines().find(|line| line.trim_start().starts_with(element)).unwrap();
        assert!(
            !opening("<testsuites ").contains("skipped")
                && opening("<testsuite ").contains(r#"time="0.000""#)
        );
        assert_eq!(xml.matches("</failure>").count(), 1);
        assert_eq!(xml.matches("<system-out>").count(), 1);
        assert_eq!(xml.matches("<system-err>").count(), 3);
        assert!(!xml.contains("<a ") && !xml.contains(['\u{1b}', '\0', '\u{ffff}']), "{xml}");
    }
}
