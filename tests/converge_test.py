"""`converge`, on the example clients and on solvers with known faults."""

import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
METHODS = [sys.executable, ROOT / "tests/solvers/methods.py"]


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
    ("client", "flags", "right", "flipped", "blamed"),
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
    ],
)
def test_a_client_passes_and_fails_with_a_flipped_sign(client, flags, right, flipped, blamed, tmp_path):
    source = ROOT / "examples" / client
    report = converge(flags, [sys.executable, source])
    assert report["verdict"] == "pass" and report["order"] == pytest.approx(2, abs=0.1)

    text = source.read_text(encoding="utf-8")
    assert text.count(right) == 1
    (tmp_path / client).write_text(text.replace(right, flipped), encoding="utf-8")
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
        ("", "walls=dirichlet space=2", None, "other-equation constants"),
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
        ("table1-j10 --set problem.kind=mode --set problem.wave=[1,1] -- true", "needs an exact solution"),
        ("--set problem.exact=x -- true", "normal derivative must be zero"),
        ("-- ./no-such-solver", "cannot start it"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    done = oracle("converge", *arguments.split())
    assert done.returncode == 2 and cause in done.stderr
