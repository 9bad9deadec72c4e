//! The whole audit, made once: its verdicts, and the files that are made from it.

use std::path::Path;
use std::sync::LazyLock;

use super::html::{Words, page};
use super::{audit, document, plot};
use crate::audit::{Judged, Support, Verdict, in_short, judge, theorem_statement};

static AUDIT: LazyLock<Vec<Judged>> = LazyLock::new(|| judge(&[], &()).unwrap());

fn read(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap_or_default()
}

fn assert_current(name: &str, text: &str) {
    if std::env::var_os("NLS_ORACLE_UPDATE").is_some() {
        std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(name), text).unwrap();
    }
    assert!(read(name) == text, "{name} is out of date; run `make docs` and review the difference");
}

#[test]
fn every_claim_is_decided_against_a_control_of_the_opposite_kind() {
    for Judged { claim, finding, .. } in AUDIT.iter() {
        assert_ne!(finding.verdict(), Verdict::Undecided, "{}", audit::evidence_text(finding));
        // A corrected claim has come out both ways already.
        assert_ne!(
            finding.verdict(),
            if finding.control.expected { Verdict::Holds } else { Verdict::Refuted },
            "{}",
            claim.id
        );
    }
}

#[test]
fn the_screen_opens_with_what_is_false_and_stays_short() {
    let styled = document::text(&audit::screen(&AUDIT, true));
    let text = anstream::adapter::strip_str(&styled).to_string();
    assert!(
        text.starts_with("False ")
            && text.lines().count() <= 52
            && text.lines().all(|line| line.chars().count() <= 100),
        "{text}"
    );
    assert!(AUDIT.iter().all(|judged| judged.claim.gist.chars().count() <= 42));
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("audit", text);
    });
}

#[test]
fn the_committed_audit_and_plot_are_current() {
    assert_current("docs/audit.md", &document::markdown(&audit::document(&AUDIT)));
    let table = AUDIT.iter().find(|judged| judged.claim.id == "table-errors").unwrap();
    assert_current("docs/table1.svg", &plot::svg(&table.finding.figures[0].panels[0]).unwrap());
}

#[test]
fn every_theorem_that_the_audit_names_exists() {
    let theorems = read("proofs/Theorems.v");
    let stated: Vec<&str> =
        theorems.lines().filter_map(|line| line.strip_prefix("Theorem ")?.split(' ').next()).collect();
    assert!(
        AUDIT
            .iter()
            .all(|judged| judged.claim.support == Support::Certified || !judged.claim.theorems.is_empty())
    );
    let named: Vec<&&str> = AUDIT.iter().flat_map(|judged| judged.claim.theorems).collect();
    assert!(!named.is_empty());
    for name in named {
        assert!(stated.contains(name), "proofs/Theorems.v has no theorem {name}");
        assert!(theorem_statement(name).is_some(), "src/audit/theorems.txt does not state {name}");
    }
}

#[test]
fn the_summary_says_only_what_was_found() {
    let labels = |audit: &[Judged]| in_short(audit).map(|(label, _)| label).collect::<Vec<_>>();
    assert_eq!(labels(&AUDIT), ["False", "Instead", "Misprints"]);
    let mut audit = judge(&["solvability".into()], &()).unwrap();
    assert_eq!(in_short(&audit).collect::<Vec<_>>(), [("Instead", "Each step has one solution.".into())]);
    audit[0].finding.control.expected = true;
    assert!(labels(&audit).is_empty());
}

#[test]
fn the_page_stands_alone_and_links_each_finding_to_its_claim() {
    let page = page(&audit::document(&AUDIT), Words::Formulas).unwrap();
    assert!(
        !page.contains("<script")
            && !page.contains("src=")
            && !page.contains("<link")
            && !page.contains("url(")
    );
    assert_eq!(page.matches("<figure>").count(), 5);
    for id in AUDIT.iter().map(|judged| judged.claim.id) {
        assert!(page.contains(&format!("href=\"#{id}\"")) && page.contains(&format!("id=\"{id}\"")), "{id}");
    }
}

#[test]
fn a_misbehaving_control_fails_in_junit() {
    let mut audit = judge(&["bound-b".into(), "bound-c".into()], &()).unwrap();
    assert!(audit::junit(&audit).unwrap().contains(r#"failures="0""#));
    audit[0].finding.control.expected = true;
    assert!(audit::junit(&audit).unwrap().contains(r#"failures="1""#));
    assert_eq!(audit::json(&audit)["claims"][0]["verdict"], "undecided");
}
