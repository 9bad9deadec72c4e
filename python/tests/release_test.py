"""What the package of release f0bcf05 promised. This must run unchanged."""

import hashlib
import runpy
from pathlib import Path

import nls_oracle
import pytest
from package_test import scheme

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures/release"
CASE_FIELDS = {"name", "intervals", "steps", "h", "l", "theta", "weight_rule", "weights", "initial", "source"}
GRID_FIELDS = {"lower", "upper", "start", "nodes", "initial_formula", "source_formula", "source_halves"}


def test_run_keeps_its_bits_and_assert_levels_its_exceptions():
    pinned = (FIXTURES / "f0bcf05/fingerprints.txt").read_text().splitlines()[1].split()
    case = FIXTURES / pinned[4]
    levels = nls_oracle.run(case=case, settings=None)
    assert hashlib.sha256(levels.tobytes()).hexdigest()[:16] == pinned[0]
    nls_oracle.assert_levels(case=str(case), levels=levels, settings={"scheme.weights": (0.5, 0, 0.5)})
    with pytest.raises(AssertionError):
        nls_oracle.assert_levels(case, levels, settings={"problem.theta": "1/3"})
    with pytest.raises(ValueError):
        nls_oracle.assert_levels(case, levels[:2])


def test_solvers_are_given_the_same_fields():
    def conforming(case):
        assert isinstance(case, nls_oracle.Case) and CASE_FIELDS <= vars(case).keys()
        return scheme(case)

    def converging(problem):
        assert isinstance(problem, nls_oracle.GridProblem)
        assert all(hasattr(problem, name) for name in CASE_FIELDS | GRID_FIELDS)
        return runpy.run_path(ROOT / "examples/split_step.py")["solve"](problem)

    nls_oracle.assert_conforms(solve=conforming)
    nls_oracle.assert_converges(
        solve=converging, order=2, case="manufactured", nodes="vertices", refine="both", settings=None
    )
