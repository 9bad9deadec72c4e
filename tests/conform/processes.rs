//! Solvers that crash, hang, flood or cannot be started.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::{Place, SOLVE, finish};

/// Starts a child that ignores requests to end, and writes down its id.
const STUBBORN_CHILD: &str = "trap '' TERM; sleep 600 & echo $! > id; mv id child";

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let waits = (0..3000).take_while(|_| !holds()).inspect(|_| std::thread::sleep(Duration::from_millis(10)));
    assert!(waits.count() < 3000, "{what}");
}

fn signal(name: &str, id: &str) -> bool {
    Command::new("sh").args(["-c", r#"kill -s "$0" "$1" 2> /dev/null"#, name, id]).status().unwrap().success()
}

fn assert_child_ends(place: &Place) {
    let id = fs::read_to_string(place.path("child")).unwrap();
    // In a container there may be nobody to reap an orphan.
    let is_zombie =
        || fs::read_to_string(format!("/proc/{}/stat", id.trim())).is_ok_and(|stat| stat.contains(") Z"));
    eventually("the solver's child is still running", || !signal("0", id.trim()) || is_zombie());
}

#[test]
fn a_crash_fails_and_shows_the_end_of_standard_error_once() {
    let script = r#"for k in 0 1 2 3 4 5 6 7 8 9; do echo "early $k"; echo "late $k"; done >&2; echo "no $1" >&2; exit 3"#;
    let ran = Place::new().conform("zeros cubic", script);
    ran.assert_says(1, "FAIL zeros the solver exited with code 3 [crash]");
    assert!(ran.out.matches("| late 9").count() == 1 && !ran.out.contains("early 0"), "{}", ran.out);
    Place::new().conform("zeros", "kill -s KILL $$").assert_says(1, "SIGKILL");
}

#[test]
fn right_levels_do_not_excuse_a_crash() {
    let report = Place::new().conform("zeros --format json", &format!("{SOLVE}; exit 1")).json();
    assert_eq!(report["cases"][0]["diagnosis"][0]["id"], "crash");
}

#[test]
fn a_hang_is_ended_with_its_children_and_the_suite_goes_on() {
    let place = Place::new();
    let script = format!("case $1 in *zeros) {STUBBORN_CHILD}; echo stuck >&2; wait;; *) exit 4;; esac");
    let ran = place.conform("zeros cubic --timeout 2", &script);
    ran.assert_says(1, "timed out after 2 s");
    ran.assert_says(1, "| stuck");
    ran.assert_says(1, "FAIL cubic the solver exited with code 4");
    assert_child_ends(&place);
}

#[test]
fn a_child_that_holds_the_pipes_neither_blocks_nor_survives() {
    let place = Place::new();
    place.conform("zeros", &format!("{STUBBORN_CHILD}; {SOLVE}")).assert_says(0, "1 of 1 cases passed");
    assert_child_ends(&place);
}

#[test]
#[cfg(target_os = "linux")]
fn a_child_that_leaves_the_group_with_the_pipes_does_not_block() {
    let place = Place::new();
    let script = "setsid sh -c 'echo $$ > id; mv id child; exec sleep 600' & \
                  until [ -e child ]; do sleep 0.01; done; echo gone >&2; exit 1";
    let ran = place.conform("zeros", script);
    assert!(signal("KILL", fs::read_to_string(place.path("child")).unwrap().trim()), "it was awaited");
    ran.assert_says(1, "| gone");
}

#[test]
fn an_interruption_ends_the_children_and_leaves_no_folder() {
    for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        // A background job ignores SIGINT, and its children would inherit that. They inherit no handler.
        signal_hook::flag::register_conditional_default(number, std::sync::Arc::new(true.into())).unwrap();
        let place = Place::new();
        let mut oracle =
            place.script("", &format!("{STUBBORN_CHILD}; wait")).stdout(Stdio::null()).spawn().unwrap();
        eventually("the solver has not started", || place.path("child").exists());
        assert!(signal(name, &oracle.id().to_string()));
        assert_eq!(oracle.wait().unwrap().signal(), Some(number));
        assert_child_ends(&place);
        place.assert_tidy();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn signals_that_were_ignored_at_the_start_do_no_harm() {
    let place = Place::new();
    let mut shell = Command::new("bash");
    shell.args(["-c", r#"trap '' HUP CHLD; exec "$ORACLE" conform zeros -- sh -c "$0" solver"#]);
    shell.arg(format!("kill -s HUP $PPID; sleep 0.2; {SOLVE}")).env("ORACLE", super::ORACLE);
    finish(shell.current_dir(place.path(""))).assert_says(0, "PASS zeros");
}

#[test]
fn a_solver_behind_a_script_has_time_to_clean_up() {
    let place = Place::new();
    let script = "sh -c 'trap \"sleep 0.5; : > cleaned; exit\" TERM; while :; do sleep 0.05; done' & wait";
    place.conform("zeros --timeout 1", script).assert_says(1, "[timeout]");
    assert!(place.path("cleaned").exists());
}

#[test]
fn a_flood_blocks_nothing_and_stays_out_of_the_report() {
    let flood = "yes chatter | head -c 5000000; yes noise | head -c 5000000 >&2";
    let ran = Place::new().conform("zeros --format json", &format!("{flood}; cat; {SOLVE}"));
    assert!(ran.json()["verdict"] == "pass" && ran.err.is_empty() && !ran.out.contains("chatter"));
    let ran = Place::new().conform("zeros --timeout 1", r"yes chatter & yes | tr -d '\n' >&2");
    ran.assert_says(1, "[timeout]");
    assert!(ran.out.len() < 2000 && !ran.out.contains("chatter"), "{}", ran.out);
}

#[test]
fn what_a_solver_says_stays_text() {
    let script = r"printf '\033[31m</system-err><b>&\377\000\007' >&2; exit 1";
    for format in ["text", "json", "junit"] {
        let place = Place::new();
        let ran =
            finish(place.script(&format!("zeros --format {format}"), script).env("CLICOLOR_FORCE", "1"));
        assert!(
            ran.code == 1 && ran.out.contains("[31m") && !ran.out.contains(['\0', '\u{7}']),
            "{}",
            ran.out
        );
        assert!(!ran.out.contains("\u{1b}[31m<"), "{}", ran.out);
        assert!(
            format != "junit" || (!ran.out.contains("<b>") && ran.out.contains(r#"errors="1""#)),
            "{}",
            ran.out
        );
    }
}

#[test]
fn a_relative_command_runs_from_our_directory_and_one_that_cannot_start_is_bad_usage() {
    let place = Place::new();
    fs::write(place.path("solve"), format!("#!/bin/sh\n[ \"$1\" = '$HOME;*' ] && shift && {SOLVE}\n"))
        .unwrap();
    place.oracle("conform -- ./solve").assert_says(2, "not executable");
    place.oracle("conform zeros -- sh solve $HOME;*").assert_says(0, "PASS zeros");
    fs::set_permissions(place.path("solve"), fs::Permissions::from_mode(0o755)).unwrap();
    place.oracle("conform zeros -- ./solve $HOME;*").assert_says(0, "PASS zeros");
    place.oracle("conform -- solve").assert_says(2, "write ./solve");
    place.oracle("conform -- ./absent").assert_says(2, "no such program");
    finish(place.command("conform --").arg("sh solve")).assert_says(2, "there is no shell");
    place.assert_tidy();
}
