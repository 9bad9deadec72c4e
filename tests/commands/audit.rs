//! The `audit` command on a few quick claims, and the two pages. The library's tests run the whole audit.

use crate::{oracle, oracle_in};

#[test]
fn a_refuted_claim_is_a_finding_and_exits_0() {
    let json = oracle("audit order-symmetric bound-c near-identity stable-weights --format json").json();
    let verdicts: Vec<_> = json["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| format!("{} {}", claim["id"], claim["verdict"]))
        .collect();
    assert_eq!(
        verdicts,
        [r#""near-identity" "holds""#, r#""order-symmetric" "refuted""#, r#""bound-c" "corrected""#]
    );
    assert_eq!((&json["format"], &json["repair"][0]["id"]), (&1.into(), &"stable-weights".into()));
    assert!(json["claims"][1]["evidence"].as_str().unwrap().contains("order 1.00 inside"));
}

#[test]
fn one_claim_is_shown_in_full() {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("audit-principal-part", oracle("audit principal-part").out);
    });
    assert!(oracle("audit bound-b --format junit").out.contains(r#"<testcase name="bound-b""#));
}

#[test]
fn an_unknown_claim_gets_a_suggestion() {
    oracle("audit boundednes").assert_refused("did you mean boundedness?");
}

#[test]
fn a_page_that_cannot_be_written_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    oracle_in(&folder, "audit bound-b --html missing/audit.html")
        .assert_refused("missing/audit.html: cannot write it");
}

#[test]
fn the_checks_page_has_both_plots_and_keeps_names_as_text() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "<b>u_t&.npy");
    oracle_in(&folder, &format!("run table1-j10 --set scheme.matrices=printed --out {name}"));
    for (settings, code, plots) in [("", 1, 2), ("--set scheme.matrices=printed", 0, 1)] {
        assert_eq!(
            oracle_in(&folder, &format!("check table1-j10 {name} --html page.html {settings}")).code,
            code
        );
        let page = std::fs::read_to_string(folder.path().join("page.html")).unwrap();
        assert!(page.contains("&lt;b&gt;u_t&amp;.npy") && !page.contains("<b>"));
        assert_eq!(page.matches("<svg").count(), plots);
    }
}
