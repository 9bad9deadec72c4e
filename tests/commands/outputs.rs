//! No output loses a file or a value.

use std::fs;

use tempfile::TempDir;

use super::{command, finish, oracle_in};

const RUN: &str = "run table1-j10 --set time.steps=2";

#[test]
fn levels_that_would_underflow_in_npy_are_refused() {
    let folder = TempDir::new().unwrap();
    let decay =
        "run mode-growth --set scheme.weights=1,0,0 --set time.step=1 --set time.steps=700 --digits 15";
    oracle_in(&folder, &format!("{decay} --out u.npy"))
        .assert_refused("too small for complex128; write text");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn no_output_replaces_an_input() {
    let folder = TempDir::new().unwrap();
    assert_eq!(oracle_in(&folder, "cases one-cell --export .").code, 0);
    fs::create_dir(folder.path().join("steps")).unwrap();
    assert_eq!(oracle_in(&folder, "run one-cell/ --out steps/u.npy").code, 0);
    for (arguments, input) in [
        ("run one-cell/ --out", "steps/../one-cell/initial.npy"),
        ("run one-cell/ --out", "one-cell/source.npy"),
        ("check one-cell/ steps/u.npy --html", "steps/u.npy"),
        ("check one-cell/ steps --html", "steps/u.npy"),
        ("check one-cell/ steps --html", "one-cell/case.toml"),
    ] {
        let before = fs::read(folder.path().join(input)).unwrap();
        oracle_in(&folder, &format!("{arguments} {input}")).assert_refused("would overwrite it");
        assert_eq!(fs::read(folder.path().join(input)).unwrap(), before);
    }
}

#[cfg(unix)]
#[test]
fn no_output_replaces_what_the_solvers_command_names() {
    let folder = TempDir::new().unwrap();
    let solver = folder.path().join("solver.sh");
    fs::write(&solver, "exit 1\n").unwrap();
    std::os::unix::fs::symlink("solver.sh", folder.path().join("link")).unwrap();
    for solver_command in
        ["sh solver.sh", "sh link", "./solver.sh", "env SCRIPT=solver.sh false", "sh -c false;./solver.sh"]
    {
        oracle_in(&folder, &format!("converge --html solver.sh -- {solver_command}"))
            .assert_refused("would overwrite it");
        assert_eq!(fs::read_to_string(&solver).unwrap(), "exit 1\n");
    }
    assert_eq!(oracle_in(&folder, "converge --html page.html -- sh solver.sh .").code, 1);
}

#[cfg(unix)]
#[test]
fn a_stream_is_written_to_and_not_replaced() {
    let folder = TempDir::new().unwrap();
    let report = oracle_in(&folder, &format!("{RUN} --out u.txt")).out;
    let (levels, log) = (fs::read_to_string(folder.path().join("u.txt")).unwrap(), folder.path().join("log"));
    for stream in ["/dev/stdout", "/dev/fd/1"] {
        fs::write(&log, "earlier\n").unwrap();
        let appending = fs::File::options().append(true).open(&log).unwrap();
        assert_eq!(finish(command(&format!("{RUN} --out {stream}")).stdout(appending)).code, 0);
        assert_eq!(fs::read_to_string(&log).unwrap(), format!("earlier\n{levels}{report}"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_is_killed_leaves_no_file() {
    let folder = TempDir::new().unwrap();
    let endless = "run mode-growth --set scheme.weights=1/2,0,1/2 --set time.steps=10000000 --out u.npy";
    let mut child = command(endless).current_dir(&folder).spawn().unwrap();
    let (descriptors, place) = (format!("/proc/{}/fd", child.id()), folder.path().canonicalize().unwrap());
    let is_writing = || {
        let mut open = fs::read_dir(&descriptors).unwrap().flatten();
        open.any(|file| fs::read_link(file.path()).is_ok_and(|target| target.starts_with(&place)))
    };
    while !is_writing() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
