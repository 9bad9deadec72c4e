"""`conform` and the vectors, against the example clients and the manual's own examples."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.io import savemat
from solvers import uncatalogued
from solvers.solver import KNOWN_FAULTS, METHODS, folder_problem, run

ROOT = Path(__file__).parent.parent
ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
MANUAL = (ROOT / "docs/conformance.md").read_text(encoding="utf-8")


def oracle(*arguments):
    done = subprocess.run([ORACLE, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def conform(command, *flags):
    return json.loads(oracle("conform", "--format", "json", *flags, "--", *command))


def saving(solve):
    return lambda folder: np.save(folder / "levels.npy", solve(folder))


def uncatalogued_solver(fault):
    def solve(folder):
        arrays = (np.load(folder / name) for name in ("initial.npy", "source.npy"))
        return uncatalogued.solve(fault, json.loads((folder / "case.json").read_text()), *arrays)

    return saving(solve)


@pytest.fixture(scope="module")
def vectors(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project") / "vectors"
    manifest = json.loads(oracle("cases", "--export", folder, "--format", "json"))
    return {folder / case["name"]: case["tolerance"] for case in manifest["cases"]}


@pytest.mark.parametrize("client", ["scipy_solver.py", "solver.c", "solver.f90", "fft_solver"])
def test_the_examples_pass_with_room_to_spare(client, tmp_path):
    source, command = ROOT / "examples" / client, [tmp_path / "solver"]
    if compiler := {".c": "cc", ".f90": "gfortran"}.get(source.suffix):
        subprocess.run([compiler, "-O2", source, "-o", *command, "-lm"], check=True)
    else:
        command = [sys.executable, source] if source.suffix else [ORACLE.parent / "examples" / client]
    report = conform(command)
    assert report["verdict"] == "pass", report["diagnosis"]
    assert all(case["worst_ratio"] < case["tolerance"] / 10 for case in report["cases"])
    assert all(float(case["smallest_visible_error"]) < 1e-9 for case in report["cases"])


def test_the_rust_example_passes_in_memory(vectors):
    done = subprocess.run([ORACLE.parent / "examples/fft_solver"], capture_output=True, text=True, check=True)
    assert len(done.stdout.splitlines()) == len(vectors)


@pytest.mark.parametrize("method", METHODS)
def test_other_methods_pass_and_meet_the_vectors(vectors, method, tmp_path):
    for folder, tolerance in vectors.items():
        levels = run(folder_problem(folder), method)
        assert np.abs(levels - np.load(folder / "expected.npy")).max() < tolerance / 4, folder.name
        np.save(tmp_path / "levels.npy", levels)
        report = json.loads(oracle("check", folder, tmp_path / "levels.npy", "--format", "json"))
        assert report["worst_ratio"] < report["tolerance"] / 2, folder.name


# SciPy warns that the Lyapunov equation with a conjugate transpose is singular.
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("fault", [*KNOWN_FAULTS, "missing-transpose alpha-gamma-swapped source-sign"])
def test_faults_of_the_scipy_solver_are_named(command_for, fault):
    faults = fault.split()
    report = conform(command_for(saving(lambda folder: run(folder_problem(folder), faults=faults))))
    leading = {cause["id"] for cause in report["diagnosis"][: len(faults)]}
    assert (report["verdict"], leading) == ("fail", {KNOWN_FAULTS[name] for name in faults})


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("fault", uncatalogued.FAULTS)
def test_other_faults_get_their_stage_and_no_wrong_cause(command_for, fault, tmp_path):
    command, (stage, words) = command_for(uncatalogued_solver(fault)), uncatalogued.FAULTS[fault]
    report = conform(command, "--keep", tmp_path / "kept")
    assert report["stage"] == stage and report["further_runs"] <= 40
    allowed = {"unexplained", "not-finite", "crash"}
    allowed |= {"integer-division": {"wrong-coefficient"}, "cmplx-no-kind": {"initial-data"}}.get(
        fault, set()
    )
    assert {cause["id"] for cause in report["diagnosis"]} <= allowed
    text = " ".join(oracle("conform", "--", *command).split())
    assert words in text and "--tolerance" not in text, text
    # `check` has one run and no experiments to go by, and must not be misled either.
    for folder in (tmp_path / "kept").iterdir():
        case = json.loads((folder / "case.json").read_text())
        # With α = 0 the solve is a product, and a fault in it is truly a wrong coefficient.
        has_solve = case["weights"][0][0] > 0
        # Where σ is large the Laplacian drowns every other term, and one run cannot tell their faults apart.
        is_telling = case["intervals"] > 2 and has_solve and case["name"] != "large-sigma"
        if (folder / "levels.npy").exists() and is_telling:
            alone = json.loads(oracle("check", folder, folder / "levels.npy", "--format", "json"))
            assert {cause["id"] for cause in alone["diagnosis"]} <= allowed, alone
            assert "--tolerance" not in json.dumps(alone), alone


@pytest.mark.parametrize("method", ["dct", "sylvester", "eig"])
@pytest.mark.parametrize("faults", [[], ["f-not-averaged"], ["weights-one-step-off"]])
def test_a_single_precision_solver_passes_unless_it_is_faulty(command_for, method, faults):
    def solve(folder):
        return run(folder_problem(folder), method, ["single-precision", *faults]).astype(np.complex64)

    report = conform(command_for(saving(solve)))
    assert [cause["id"] for cause in report["diagnosis"]] == faults
    assert report["verdict"] == ("fail" if faults else "pass")
    skipped = {case["name"]: case["reason"] for case in report["cases"] if case["verdict"] == "skipped"}
    # Bartels–Stewart rounds so much that the widest grid cannot be judged either.
    assert faults or {"large-sigma"} <= set(skipped) <= {"large-sigma", "wide-grid"}
    assert faults or all("may hide" in reason for reason in skipped.values())


def test_an_iteration_that_stops_early_is_offered_a_tolerance_that_passes_it(command_for):
    command = command_for(saving(lambda folder: run(folder_problem(folder), "gmres")))
    [cause] = conform(command)["diagnosis"]
    tolerance = re.search(r"--tolerance (\S+)\. That would hide", cause["message"])[1]
    assert conform(command, "--tolerance", tolerance)["verdict"] == "pass"


WRITERS = {
    "column-major.bin": lambda path, u: path.write_bytes(u.transpose(1, 2, 0).tobytes("F")),
    "time-fastest.bin": lambda path, u: path.write_bytes(u.tobytes("F")),
    "time-last.mat": lambda path, u: savemat(path, {"U": u.transpose(1, 2, 0)}),
    "packed.npz": lambda path, u: np.savez_compressed(path, u),
    "j-fastest.txt": lambda path, u: np.savetxt(path, u.transpose(0, 2, 1).reshape(-1, 1).view(float)),
    "halves.csv": lambda path, u: np.savetxt(path, np.vstack(np.dstack([u.real, u.imag])), "%.17g", ","),
}


@pytest.mark.parametrize("form", WRITERS)
def test_other_layouts_raise_no_false_alarm(command_for, form):
    report = conform(
        command_for(lambda folder: WRITERS[form](folder / f"levels.{form}", run(folder_problem(folder))))
    )
    assert report["verdict"] == "pass", report["diagnosis"]


def test_the_text_files_hold_the_same_numbers(vectors):
    for folder, tolerance in vectors.items():
        for name in ("initial", "source", "expected"):
            text, binary = np.loadtxt(folder / f"{name}.txt"), np.load(folder / f"{name}.npy")
            assert text.tobytes() == binary.tobytes()
        case = json.loads((folder / "case.json").read_text(encoding="ascii"))
        keys = ("format", "name", "intervals", "steps", "h", "l", "theta", "weight_rule")
        values = [*(case[key] for key in keys), *np.ravel(case["weights"])]
        words = (folder / "case.txt").read_text().split()
        assert [type(value)(word) for value, word in zip(values, words, strict=True)] == values
        assert float((folder / "tolerance.txt").read_text()) == tolerance


def test_junit_parses_whatever_the_solver_says():
    code = r"import sys; sys.stderr.buffer.write(b']]></x>&\x00\x1b\xff\xef\xbf\xbe!'); sys.exit(1)"
    xml = oracle("conform", "zeros", "--format", "junit", "--", sys.executable, "-c", code)
    assert ElementTree.fromstring(xml).find(".//testcase/system-err").text.startswith("]]></x>&")


def test_the_manuals_pytest_examples_run(vectors):
    project = next(iter(vectors)).parent.parent
    shutil.copy(ROOT / "examples/scipy_solver.py", project)
    for index, code in enumerate(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)):
        (project / f"test_{index}.py").write_text(code)
    path = f"{ORACLE.parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-m", "pytest", "-q"]
    done = subprocess.run(
        command, cwd=project, env=os.environ | {"PATH": path}, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0 and f"{len(vectors) + 1} passed" in done.stdout, done.stdout


def test_the_manuals_ci_job_builds_and_gates(tmp_path):
    shutil.copy(ROOT / "examples/solver.c", tmp_path)
    steps = "\n".join(re.findall(r"- run: (.*)", MANUAL))
    variables = {"PATH": f"{ORACLE.parent}{os.pathsep}{os.environ['PATH']}", "SHARD": "2/3"}
    subprocess.run(["sh", "-ec", steps], cwd=tmp_path, env=os.environ | variables, check=True)
    report = ElementTree.parse(tmp_path / "conform.xml").getroot()
    assert int(report.get("tests")) > 0 and report.get("failures") == report.get("errors") == "0"
