"""`check` against solvers that share no code with it."""

import json
import os
import re
import subprocess

import numpy as np
import pytest
from solvers import uncatalogued
from solvers.solver import INEXACT_METHODS, KNOWN_FAULTS, METHODS, Problem, paper_weights, run, table_problem

ROWS = {10: 100, 16: 120, 20: 200, 24: 220, 30: 280, 40: 400, 50: 500}
# Runs with fewer values are judged by the specification's residual too. Every run with a fault is one.
SPEC_VALUES = 15_000


@pytest.fixture
def check(tmp_path):
    def run_check(case, levels, *flags):
        np.save(tmp_path / "levels.npy", levels)
        command = [
            os.environ["NLS_ORACLE"],
            "check",
            case,
            tmp_path / "levels.npy",
            "--format",
            "json",
            *flags,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        report = json.loads(done.stdout)
        assert report["verdict"] == ("pass", "fail")[done.returncode]
        if np.size(levels) < SPEC_VALUES:
            by_spec = json.loads(subprocess.run([*command, "--solver", "spec"], capture_output=True).stdout)
            for field in ("verdict", "first_bad_level"):
                assert by_spec[field] == report[field]
            assert ids(by_spec) == ids(report)
        return report

    return run_check


def ids(report):
    return [finding["id"] for finding in report["diagnosis"]]


def asymmetric(folder, intervals=7, sigma=2.0, theta=0.3, steps=70, weights=None):
    """Random complex data with a zero, as a case file and as the solver's problem."""
    random, side, step = np.random.default_rng(intervals), intervals + 1, 1 / 64
    initial, source = (
        random.normal(size=(*shape, 2)) @ [1, 1j] for shape in [(side, side), (steps, side, side)]
    )
    initial[0, 1] = 0
    np.save(folder / "u0.npy", initial)
    np.save(folder / "g.npy", source)
    upper = float(f"{intervals * (2 * step / sigma) ** 0.5:.4g}")
    (folder / "case.toml").write_text(
        f"format = 1\n[grid]\nlower = 0\nupper = {upper}\nintervals = {intervals}\n"
        f"[time]\nstep = {step}\nsteps = {steps}\n"
        f'[problem]\ntheta = {theta}\nkind = "arrays"\ninitial = "u0.npy"\nsource = "g.npy"\n'
        f"[scheme]\nweights = {json.dumps(weights or 'paper')}\n"
    )
    triples = np.array([weights] * steps) if weights else paper_weights(steps)
    problem = Problem(upper / intervals, step, theta, triples, initial, lambda n: source[min(n, steps - 1)])
    return folder / "case.toml", problem


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("intervals", ROWS)
def test_correct_solvers_pass_table_1(check, intervals, method):
    report = check(f"table1-j{intervals}", run(table_problem(intervals, ROWS[intervals]), method))
    assert report["worst_ratio"] < report["tolerance"] / 2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("intervals", "sigma", "theta", "weights"),
    [
        (1, 5, 0.45, None),
        (2, 0.01, 0.25, [0, 0.5, 0.5]),
        (7, 50, 0.3, None),
        (12, 1e4, 0.45, [0.5, 0.25, 0.25]),
        (33, 1e6, 0, [0.5, 0, 0.5]),
        (9, 1, -1, [0.625, 0.125, 0.25]),
    ],
)
def test_correct_solvers_pass_asymmetric_data(check, tmp_path, intervals, sigma, theta, weights, method):
    case, problem = asymmetric(tmp_path, intervals, sigma, theta, 40, weights)
    report = check(case, run(problem, method))
    assert report["worst_ratio"] < report["tolerance"] / 2


# SciPy warns that the Lyapunov equation with a conjugate transpose is singular.
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("fault", KNOWN_FAULTS)
@pytest.mark.parametrize("is_table", [True, False])
def test_known_faults_are_named(check, tmp_path, fault, is_table):
    case, problem = ("table1-j10", table_problem(10, 100)) if is_table else asymmetric(tmp_path)
    report = check(case, run(problem, faults=[fault]))
    if is_table and fault == "transposed":
        assert report["verdict"] == "pass", "the example is symmetric in x and y"
    else:
        assert [name for name in ids(report) if name != "not-finite"] == [KNOWN_FAULTS[fault]], report


@pytest.mark.parametrize(
    "faults",
    [
        ["plus-psi", "source-time"],
        ["boundary-factor", "f-not-averaged"],
        ["half-sigma", "start-without-source"],
        ["shift-overflow", "theta-for-two-theta"],
        ["transposed", "singular-sign"],
        ["missing-transpose", "alpha-gamma-swapped", "source-sign"],
    ],
)
def test_faults_together_are_all_named(check, tmp_path, faults):
    case, problem = asymmetric(tmp_path)
    assert sorted(ids(check(case, run(problem, faults=faults)))) == sorted(faults)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("beta-coefficient", "σβ of level n is 1.001 times"),
        ("singular-coefficient", "singular term of f is 1 + 1e-4 times"),
        ("theta-off", "θ is the scheme's + 0.01"),
    ],
)
@pytest.mark.parametrize("is_table", [True, False])
def test_wrong_coefficients_are_fitted(check, tmp_path, fault, words, is_table):
    case, problem = ("table1-j10", table_problem(10, 100)) if is_table else asymmetric(tmp_path)
    report = check(case, run(problem, faults=[fault]))
    assert (report["first_bad_level"], ids(report)) == (1, ["wrong-coefficient"])
    assert words in report["diagnosis"][0]["message"]


@pytest.mark.parametrize(
    ("fault", "level", "region"),
    [("one-node", 36, "node (2, 4)"), ("one-edge", 1, "edge m = 7"), ("one-corner", 1, "corner (7, 0)")],
)
def test_local_faults_are_placed(check, tmp_path, fault, level, region):
    case, problem = asymmetric(tmp_path)
    report = check(case, run(problem, faults=[fault]))
    assert (report["first_bad_level"], report["region"], ids(report)) == (level, region, ["unexplained"])


@pytest.mark.parametrize("method", INEXACT_METHODS)
@pytest.mark.parametrize("is_table", [True, False])
def test_an_iteration_that_stops_early_is_offered_a_tolerance(check, tmp_path, method, is_table):
    case, problem = ("table1-j10", table_problem(10, 100)) if is_table else asymmetric(tmp_path, steps=20)
    levels = run(problem, method)
    [cause] = check(case, levels)["diagnosis"]
    tolerance = re.search(r"--tolerance (\S+)\. That would hide", cause["message"])[1]
    assert cause["id"] == "unexplained" and check(case, levels, "--tolerance", tolerance)["verdict"] == "pass"


@pytest.mark.parametrize("fault", ["single-pi", "stale-halo", "continuous-k2", "dct-norm"])
def test_a_small_fault_is_offered_no_tolerance_and_no_cause(check, fault):
    problem = table_problem(10, 100)
    case = {"intervals": 10, "h": problem.h, "l": problem.l, "theta": 0.25, "weights": problem.weights}
    levels = uncatalogued.solve(fault, case, problem.initial, [problem.source(n) for n in range(100)])
    [cause] = check("table1-j10", levels)["diagnosis"]
    assert cause["id"] == "unexplained" and "--tolerance" not in cause["message"]


def test_inexact_zeros_in_the_source_are_named(check):
    report = check("table1-j10", run(table_problem(10, 100, theta=0.45)), "--set", "problem.theta=0.45")
    assert ids(report) == ["inexact-zeros"]


@pytest.mark.parametrize("method", ["dct", "sylvester"])
@pytest.mark.parametrize("faults", [[], ["single-precision"]])
def test_complex64_passes_from_either_arithmetic(check, method, faults):
    levels = run(table_problem(20, 200), method, faults).astype(np.complex64)
    assert check("table1-j20", levels)["verdict"] == "pass"


@pytest.mark.parametrize(
    "fault", ["f-not-averaged", "source-time", "boundary-factor", "weights-one-step-off"]
)
def test_complex64_still_shows_faults(check, fault):
    assert ids(check("table1-j10", run(table_problem(10, 100), faults=[fault]).astype(np.complex64))) == [
        fault
    ]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("held", "flag"), [(slice(120, 121), "120:120"), (slice(0, 121, 10), "0:120:10")])
def test_files_with_gaps_are_compared(check, method, held, flag):
    problem = table_problem(16, 120)
    report = check("table1-j16", run(problem, method)[held], "--levels", flag)
    assert (report["verdict"], report["method"]) == ("pass", "trajectory")
    report = check("table1-j16", run(problem, method, ["alpha-for-gamma"])[held], "--levels", flag)
    assert ids(report) == ["alpha-for-gamma"]


@pytest.mark.parametrize(
    ("theta", "first", "stride"), [(0.45, 0, 1), (0.45, 1, 1), (0.45, 2, 1), (0.25, 0, 1), (0.25, 0, 2)]
)
def test_a_mode_from_a_plain_cosine_passes(check, tmp_path, theta, first, stride):
    """Its nodal lines hold rounding errors, which f magnifies at once."""
    (tmp_path / "mode.toml").write_text(
        "format = 1\n[grid]\nlower = 0\nupper = 8\nintervals = 12\n[time]\nstep = 0.01\nsteps = 20\n"
        f'[problem]\ntheta = {theta}\nkind = "mode"\nwave = [1, 3]\n'
    )
    x = np.linspace(0, np.pi, 13)
    initial = np.outer(np.cos(x), np.cos(3 * x)) + 0j
    levels = run(Problem(8 / 12, 0.01, theta, paper_weights(20), initial, lambda n: 0), "modes")
    report = check(tmp_path / "mode.toml", levels[first::stride], "--levels", f"{first}:20:{stride}")
    assert report["verdict"] == "pass"
