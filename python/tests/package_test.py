"""The installed package. `make release-check` runs this in a fresh environment, outside the checkout."""

import hashlib
import json
import runpy
import signal
import subprocess
import sys
import time
from pathlib import Path

import nls_oracle
import numpy as np
import pytest

COMMAND = Path(sys.executable).with_name("nls-oracle")
SPLIT_STEP = Path(__file__).parents[2] / "examples/split_step.py"
split_step = runpy.run_path(SPLIT_STEP)["solve"]


def scheme(case):
    """The paper's scheme, with dense matrices."""
    side = case.intervals + 1
    second = np.eye(side, k=1) + np.eye(side, k=-1) - 2 * np.eye(side)
    second[0, 1] = second[-1, -2] = 2
    laplacian = (np.kron(second, np.eye(side)) + np.kron(np.eye(side), second)) / case.h**2

    def f(u):
        return u - u * np.where(u == 0, 1, np.abs(u)) ** (-2 * case.theta)

    levels = [case.initial.ravel()]
    old = levels[0] - 1j * case.l * (laplacian @ levels[0] + f(levels[0]) - case.source[0].ravel())
    for g, (alpha, beta, gamma) in zip(case.source, case.weights, strict=True):
        now = levels[-1]
        right = 1j * old + case.l * (
            2 * g.ravel() - f(now) - f(old) - 2 * laplacian @ (beta * now + gamma * old)
        )
        levels.append(np.linalg.solve(1j * np.eye(side**2) + 2 * case.l * alpha * laplacian, right))
        old = now
    return np.reshape(levels, (-1, side, side))


def test_the_module_and_the_command_give_the_same_bits():
    levels = nls_oracle.run("table1-j10")
    assert (levels.dtype, levels.shape, levels.flags.writeable) == (np.complex128, (101, 11, 11), True)
    report = json.loads(subprocess.check_output([COMMAND, "run", "table1-j10", "--format", "json"]))
    assert report["fingerprint"] == hashlib.sha256(levels.tobytes()).hexdigest()
    assert subprocess.run([COMMAND, "run", "nothing"], capture_output=True).returncode == 2


def test_levels_are_judged_in_any_layout():
    settings = {"time.steps": 5, "scheme.weights": (0.5, 0, 0.5)}
    levels = nls_oracle.run("manufactured", settings=settings)
    for form in (levels, np.asfortranarray(levels), levels.tolist(), levels[-1], levels.astype("c8")):
        nls_oracle.assert_levels("manufactured", form, settings=settings)
    levels[3, 2, 1] += 1e-9
    with pytest.raises(AssertionError, match=r"FAIL: first bad level 3, node \(2, 1\)"):
        nls_oracle.assert_levels("manufactured", levels, settings=settings)


def test_a_solver_of_the_scheme_conforms():
    nls_oracle.assert_conforms(scheme)
    with pytest.raises(AssertionError, match="conjugated"):
        nls_oracle.assert_conforms(lambda case: scheme(case).conj())


def test_a_solver_of_another_method_converges():
    nls_oracle.assert_converges(split_step, order=2, settings={"problem.theta": -1})


def test_a_case_with_no_source_gives_zeros_for_it():
    def solve(case):
        assert case.source.shape == (case.steps, *case.initial.shape) and not case.source_halves.any()
        return split_step(case)

    nls_oracle.assert_converges(solve, case="source-free")


def test_an_exception_in_an_experiment_leaves_the_report():
    def flipped(case):
        assert case.theta != 0
        case.source_halves *= -1
        return split_step(case)

    with pytest.raises(AssertionError, match="FAIL: order"):
        nls_oracle.assert_converges(flipped)


@pytest.mark.parametrize("judge", [nls_oracle.assert_conforms, nls_oracle.assert_converges])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_a_solvers_exception_keeps_its_traceback(judge, kind):
    calls = []

    def broken(case):
        calls.append(case.name)
        raise kind

    with pytest.raises(kind) as raised:
        judge(broken)
    assert raised.traceback[-1].name == "broken" and len(calls) == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nls_oracle.run("table1-j11"), "no such file or built-in case"),
        (lambda: nls_oracle.run("table1-j10", settings={"time.step": -1}), "must be positive"),
        (lambda: nls_oracle.assert_levels("table1-j10", np.zeros((101, 12, 12))), "side 12"),
        (lambda: nls_oracle.assert_levels("table1-j10", np.zeros((0, 0))), "found 0"),
        (lambda: nls_oracle.assert_levels("table1-j10", "levels.npy"), "expected numbers"),
        (lambda: nls_oracle.assert_conforms(lambda case: None), "found None"),
        (lambda: nls_oracle.assert_converges(lambda case: case.initial[1:, 1:]), r"found \(1, 8, 8\)"),
        (lambda: nls_oracle.assert_converges(split_step, order=0), "order"),
        (lambda: nls_oracle.assert_converges(split_step, nodes="edges"), "nodes"),
        (lambda: nls_oracle.assert_converges(split_step, case="mode-growth", settings=["a=1"]), "mapping"),
    ],
)
def test_bad_input_is_a_value_error(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    "work",
    [
        "nls_oracle.run('manufactured', settings={'grid.intervals': 2000, 'time.steps': 3})",
        "sys.argv[1:] = ['table', '--digits', '2000']; runpy.run_module('nls_oracle', run_name='__main__')",
    ],
)
def test_ctrl_c_ends_long_work(work):
    program = (
        "import nls_oracle, runpy, signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"print(flush=True); {work}"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=20) == -signal.SIGINT
        finally:
            child.kill()
