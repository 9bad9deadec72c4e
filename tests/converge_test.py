"""`converge`, on the example clients and on solvers with known faults."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
METHODS = [sys.executable, ROOT / "tests/solvers/methods.py"]
STEPPERS = [sys.executable, ROOT / "tests/solvers/steppers.py"]
CUBIC = "--set problem.theta=-1"


def oracle(*arguments):
    # The matrices are small, and BLAS threads only slow them.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run([ORACLE, *arguments], capture_output=True, text=True, env=environment)


def converge(flags, command):
    done = oracle("converge", "--format", "json", *flags.split(), "--", *command)
    assert done.returncode < 2, done.stderr
    report = json.loads(done.stdout)
    assert (done.returncode == 0) == (report["verdict"] == "pass")
    return report


def blames(report):
    return " ".join(blame["id"] for blame in report["diagnosis"])


@pytest.mark.parametrize(
    ("client", "flags", "right", "wrong", "blamed"),
    [
        ("split_step.py", "--set problem.theta=-1", "kick = -1j", "kick = 1j", "source"),
        (
            "py_pde_solver.py",
            "--nodes centres",
            "f = u - np.abs",
            "f = u + np.abs",
            "theta-zero nonlinearity",
        ),
        ("scikit_fem_solver.py", "", "M - K", "M + K", "linear"),
        (
            "pygpe_solver.py",
            f"source-free {CUBIC}",
            '"g": kappa',
            '"g": 1.01 * kappa',
            "theta-zero nonlinearity",
        ),
    ],
)
def test_a_client_passes_and_fails_with_a_wrong_coefficient(client, flags, right, wrong, blamed, tmp_path):
    source = ROOT / "examples" / client
    report = converge(flags, [sys.executable, source])
    assert report["verdict"] == "pass" and report["order"] == pytest.approx(2, abs=0.1)

    text = source.read_text(encoding="utf-8")
    assert text.count(right) == 1
    (tmp_path / client).write_text(text.replace(right, wrong), encoding="utf-8")
    report = converge(flags, [sys.executable, tmp_path / client])
    assert (report["verdict"], blames(report)) == ("fail", f"other-equation {blamed}")


@pytest.mark.parametrize(
    ("flags", "method", "order"),
    [
        ("", "time=rk4", 4),
        ("--order 4", "time=rk4 space=4", 4),
        ("--order 1", "time=euler space=2", 1),
        ("", "time=midpoint space=2 save=single", 2),
        ("--refine space --nodes centres", "time=lie space=2", 2),
        ("--refine space --order 6", "space=spectral", None),
        ("--refine time", "space=2", 2),
    ],
)
def test_a_right_solver_passes(flags, method, order):
    report = converge(flags, [*METHODS, *method.split()])
    assert report["verdict"] == "pass", report["summary"]
    assert order is None or report["order"] == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize(
    ("flags", "method", "order", "blamed"),
    [
        ("", "time=lie", 1, "time source coupling"),
        ("", "time=lie-f space=2", 1, "time coupling"),
        ("", "fault=source-early space=2", 1, "time source"),
        ("", "time=euler", 1, "time shared"),
        ("", "walls=one-sided space=2", 1, "space linear"),
        ("", "walls=periodic space=2", 0, "other-equation linear"),
        ("", "walls=dirichlet space=2", None, "constants"),
        ("", "fault=no-f", 0, "other-equation nonlinearity"),
        ("", "theta=0.3", 0, "other-equation theta-zero nonlinearity"),
        ("--set problem.theta=-1", "theta=-1 time=lie", 1, "time theta-zero"),
        ("--refine time", "fault=source-sign", 0, "other-equation source"),
        ("", "save=transposed", 0, "transposed"),
        ("", "time=explicit space=2", None, ""),
    ],
)
def test_a_fault_is_found(flags, method, order, blamed):
    report = converge(flags, [*METHODS, *method.split()])
    assert (report["verdict"], blames(report)) == ("fail", blamed)
    assert order is None or report["order"] == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize(
    ("flags", "method"),
    [
        ("", "time=exponential"),
        (CUBIC, "time=bashforth space=2"),
        ("", "time=adi space=2 save=c8"),
        ("source-free", "time=relaxation space=compact"),
        ("source-free", "walls=periodic source=0"),
        ("source-free --order 4", "time=lawson"),
        (f"source-free --order 4 {CUBIC}", "time=yoshida walls=periodic"),
    ],
)
def test_a_right_stepper_passes_and_is_told_what_that_covers(flags, method):
    report = converge(flags, [*STEPPERS, *method.split()])
    assert report["verdict"] == "pass", report["summary"]
    assert report["order"] == pytest.approx(report["expected_order"], abs=0.1)
    assert report["covered"]["probed_amplitudes"] == [0.01, 30] and "covers amplitudes" in report["note"]
    is_source_free = "source-free" in flags
    assert ("cannot tell periodic walls" in report["note"]) == is_source_free
    assert report["reference_error"] < 1e-10 if is_source_free else report["reference_error"] is None


@pytest.mark.parametrize(
    ("flags", "method", "blamed"),
    [
        ("", "clock=while", "clock"),
        ("source-free", "clock=while walls=periodic", "clock"),
        ("", "floor=0.1", "nonlinearity"),
        (CUBIC, "cap=10", "nonlinearity"),
        ("--set problem.exact=(2+t*cos(pi*(x+1)/4))/50", "floor=0.1", "other-equation nonlinearity"),
        ("", "time=bad_start", "time shared"),
        ("", "time=lawson power=1e-4", "other-equation theta-zero nonlinearity"),
        ("", "source=0", "other-equation no-source source"),
        ("source-free", "walls=periodic laplacian=1.01", "other-equation linear"),
        ("source-free", "space=2 time=adi f=0.99", "other-equation theta-zero nonlinearity"),
    ],
)
def test_a_steppers_fault_is_found(flags, method, blamed):
    report = converge(flags, [*STEPPERS, *method.split()])
    assert (report["verdict"], blames(report)) == ("fail", blamed)
    assert ("converge source-free" in str(report["diagnosis"])) == ("no-source" in blamed)


def test_a_fault_in_a_stage_is_not_put_down_to_the_formula_for_f():
    report = converge("", [*STEPPERS, "time=short_stage"])
    assert report["verdict"] == "fail" and "may well be right" in report["diagnosis"][-1]["message"]


@pytest.mark.parametrize(
    ("flags", "command", "verdict", "fact"),
    [
        ("", [*STEPPERS, "tolerance=1e-3"], "inconclusive", "tolerance"),
        ("", [*STEPPERS, "spoil_at=64"], "fail", "to 3.4"),
        (
            "",
            [*METHODS, "walls=dirichlet", "space=2"],
            "fail",
            "walls x = lower, x = upper, y = lower, y = upper",
        ),
        (
            "--set problem.exact=t*(cos(pi*(x+1)/4)+i*cos(pi*(y+1)/4))",
            [*METHODS, "fault=no-f"],
            "fail",
            "has zeros",
        ),
        ("source-free --set problem.initial=2+x/4", STEPPERS, "inconclusive", "Our reference must be"),
    ],
)
def test_a_plain_fact_is_reported(flags, command, verdict, fact):
    report = converge(flags, command)
    assert report["verdict"] == verdict and fact in report["note"], report["note"]
    assert verdict == "fail" or not report["diagnosis"]


def test_a_source_that_is_zero_is_written_in_full(tmp_path):
    converge("source-free", ["sh", "-c", 'cp -r "$1" "$0"', tmp_path / "kept"])
    for stem, count in [("source", 4), ("source-halves", 9)]:
        assert np.array_equal(np.load(tmp_path / f"kept/{stem}.npy"), np.zeros((count, 9, 9), complex))
        assert np.array_equal(np.loadtxt(tmp_path / f"kept/{stem}.txt"), np.zeros((count * 9, 18)))


def test_a_signal_ends_the_study_while_a_folder_is_written(tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    solver = ["sh", "-c", 'cp "$0/initial.npy" "$0/levels.npy"']
    flags = ["--set", "grid.intervals=16", "--set", "time.steps=31"]
    study = subprocess.Popen(
        [ORACLE, "converge", *flags, "--", *solver], env={**os.environ, "TMPDIR": scratch}
    )

    def written(name):
        try:
            return max((path.stat().st_size for path in scratch.glob(f"*/*/{name}")), default=0)
        except FileNotFoundError:
            return 0

    # Only the last grid's source is this large, and it is then a third written.
    while study.poll() is None and written("source.npy") < 20 << 20:
        time.sleep(0.01)
    study.terminate()
    while study.poll() is None:
        assert not written("source-halves.npy")
        time.sleep(0.01)
    assert study.returncode == -signal.SIGTERM and not list(scratch.iterdir())


def test_a_fault_near_the_finest_error_is_inconclusive():
    assert converge("", [*METHODS, "theta=0.2503", "space=2"])["verdict"] == "inconclusive"


def test_the_folder_holds_one_problem_in_every_form(tmp_path):
    kept = tmp_path / "kept"
    report = converge("--nodes centres", ["sh", "-c", 'cp -r "$1" "$0"', kept])
    assert report["verdict"] == "fail" and "wrote no levels" in report["summary"]

    case, halves = json.loads((kept / "case.json").read_text()), np.load(kept / "source-halves.npy")
    axis = case["lower"] + (np.arange(case["intervals"]) + 0.5) * case["h"]
    times = case["start"] + np.arange(2 * case["steps"] + 1) * case["l"] / 2
    t, x, y = np.meshgrid(times, axis, axis, indexing="ij")
    names = {**vars(np), "i": 1j, "x": x, "y": y, "t": t}
    # The terms are of size 10 at most, and each takes a dozen roundings.
    assert np.abs(eval(case["source_formula"], names) - halves).max() < 1e-13
    assert np.abs(eval(case["initial_formula"], names) - np.load(kept / "initial.npy")).max() < 1e-13
    assert np.array_equal(np.load(kept / "source.npy"), halves[:-1:2])
    assert np.array_equal(np.loadtxt(kept / "source-halves.txt").view(complex).reshape(halves.shape), halves)


def test_a_solver_that_reads_only_the_text_files_is_served(tmp_path):
    subprocess.run(["cc", "-O2", ROOT / "examples/solver.c", "-o", tmp_path / "solver", "-lm"], check=True)
    report = converge("--order 1", [tmp_path / "solver"])
    assert report["verdict"] == "pass" and report["order"] == pytest.approx(1, abs=0.1)


def test_the_report_comes_in_every_format(tmp_path):
    repair = ["sh", "-c", '"$0" run "$1" --set scheme.nonlinearity=split --out "$1/levels.npy"', ORACLE]
    done = oracle("converge", "--html", tmp_path / "page.html", "--", *repair)
    assert done.stdout.startswith("PASS: order 2.0") and done.stderr == ""
    assert "<svg" in (tmp_path / "page.html").read_text(encoding="utf-8")

    done = oracle("converge", "--format", "junit", "--", "sh", "-c", "echo '<lost>' >&2; exit 3")
    test = ElementTree.fromstring(done.stdout).find(".//testcase")
    assert "exited with code 3" in test.find("error").get("message")
    assert test.find("system-err").text == "<lost>"


def test_levels_at_the_wrong_nodes_are_told_so():
    cut = "import sys, numpy as n; d = sys.argv[1]; n.save(d + '/levels', n.load(d + '/initial.npy')[1:, 1:])"
    assert "use --nodes centres" in converge("", [sys.executable, "-c", cut])["summary"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--order 0 -- true", "order: 0 is outside"),
        ("source-free --set problem.source=t -- true", "needs an exact solution"),
        ("--set problem.exact=2 -- true", "only writes u₀ would pass"),
        ("--set problem.exact=x -- true", "normal derivative must be zero"),
        ("-- ./no-such-solver", "cannot start it"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    done = oracle("converge", *arguments.split())
    assert done.returncode == 2 and cause in done.stderr
