"""The keywords, the reports, the monitor, and cases from Python's own values."""

import json
import multiprocessing
from decimal import Decimal
from fractions import Fraction

import nls_oracle
import numpy as np
import pytest
from package_test import scheme

SHORT = {"time.steps": 12}


def levels(**keywords):
    return nls_oracle.run("table1-j10", settings=SHORT, **keywords)


def test_wide_and_certified_levels_are_rounded_once():
    wide, text = levels(precision=256), levels(digits=30, text=True)
    assert np.array_equal(wide, np.array(text, float) @ [1, 1j]) and not np.array_equal(wide, levels())
    by_spec = levels(precision=256, solver="spec", text=True, levels=12)
    assert abs(Decimal(by_spec[0][3][4][1]) - Decimal(text[12][3][4][1])) < Decimal("1e-30")
    assert np.array_equal(levels(levels=range(2, 12, 4), precision="f64"), levels()[2:12:4])
    assert np.allclose(levels(solver="spec"), levels(), rtol=0, atol=1e-12)


def test_a_check_returns_its_report_at_the_precision_of_the_levels():
    for kind, bits in [("c16", 53), (">c16", 53), ("c8", 24), (">c8", 24)]:
        report = nls_oracle.assert_levels("table1-j10", levels().astype(kind), settings=SHORT)
        assert (report["verdict"], report["bits"], report["intervals"]) == ("pass", bits, 10)
    parts = np.array(levels(precision=200, text=True), np.longdouble)
    report = nls_oracle.assert_levels("table1-j10", parts[..., 0] + 1j * parts[..., 1], settings=SHORT)
    assert report["bits"] == np.finfo(np.longdouble).nmant + 1
    window = {"levels": range(8, 13), "local": True, "tolerance": 8, "solver": "spec"}
    report = nls_oracle.assert_levels("table1-j10", levels()[8:], settings=SHORT, **window)
    assert (report["method"], report["tolerance"], report["levels"]) == ("local", 8, "8:12")


def test_a_monitor_judges_the_steps_that_it_is_shown():
    run = levels()
    with nls_oracle.Monitor("table1-j10", settings=SHORT) as monitor:
        for n in np.arange(13):
            if n % 5 < 3:
                monitor.check(n, run[n])
    assert monitor.steps_judged == 4 and 0 < monitor.worst_ratio < 5 and monitor.finish()["method"] == "local"

    with pytest.raises(ValueError, match="no step was judged"), nls_oracle.Monitor("table1-j10") as monitor:
        monitor.check(0, run[0])
    with pytest.raises(KeyError), nls_oracle.Monitor("table1-j10"):
        raise KeyError
    run[7, 2, 3] += 1e-9
    with pytest.raises(AssertionError, match=r"first bad level 7, node \(2, 3\)"):
        with nls_oracle.Monitor("table1-j10") as monitor:
            for n, level in enumerate(run):
                monitor.check(n, level)
    assert n == 7


def test_a_gate_keeps_the_solvers_own_precision(tmp_path):
    chosen = {"cases": ["nine-cases", "zeros"], "up_to": 18, "seed": 3}
    report = nls_oracle.assert_conforms(scheme, **chosen, min_bits=53)
    assert (report["largest_intervals"], report["seed"]) == (18, 3)
    (tmp_path / "conform.json").write_text(json.dumps(report))

    def single(case):
        return scheme(case).astype("c8")

    assert nls_oracle.assert_conforms(single, **chosen)["cases"][0]["bits"] == 24
    for gate in ({"baseline": report}, {"baseline": tmp_path / "conform.json"}, {"min_bits": 53}):
        assert nls_oracle.assert_conforms(scheme, **chosen, **gate)["regressions"] == []
        with pytest.raises(AssertionError, match="24"):
            nls_oracle.assert_conforms(single, **chosen, **gate)
    with pytest.raises(ValueError, match="lacks the case"):
        nls_oracle.assert_conforms(scheme, baseline=report, seed=3)


def test_a_case_may_be_a_dict_of_arrays_and_any_numbers():
    random = np.random.default_rng(1)
    initial, source = (random.normal(size=(*shape, 2)) @ [1, 1j] for shape in [(4, 4), (4, 4, 4)])
    weights = np.array([[0.5, 0.25, 0.25], [1, 0, 0]] * 2)
    case = {
        "grid": {"lower": np.int8(0), "upper": Fraction(3, 2), "intervals": np.int64(3)},
        "time": {"step": np.float32(0.125), "steps": 4},
        "problem": {"theta": Decimal("0.25"), "initial": initial, "source": np.asfortranarray(source)},
        "scheme": {"weights": weights},
    }
    given = {"intervals": 3, "h": 0.5, "l": 0.125, "theta": 0.25, "weights": weights}
    own = scheme(nls_oracle.Case(**given, initial=initial, source=source))
    assert nls_oracle.assert_levels(case, own)["verdict"] == "pass"
    second = {"scheme.start": "given", "problem.second": own[1] * 2}
    assert np.array_equal(nls_oracle.run(case, settings=second)[1], own[1] * 2)

    settings = {
        "problem.value": np.complex64(1 + 2j),
        "scheme.weights": weights[0],
        "problem.theta": Fraction(1, 3),
    }
    assert nls_oracle.run("constant-growth", settings=settings, levels=0)[0, 0, 0] == 1 + 2j
    arrays = {"problem.kind": "arrays", "problem.initial": initial, "grid.intervals": 3}
    assert np.array_equal(nls_oracle.run("table1-j10", settings=arrays, levels=0)[0], initial)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: levels(precision=8), "outside 16"),
        (lambda: levels(precision=-1), "precision"),
        (lambda: levels(precision=64, digits=5), "digits"),
        (lambda: levels(levels=range(14)), r"range\(13\)"),
        (lambda: levels(solver="fast"), "solver"),
        (lambda: nls_oracle.run({"grid": {"lower": None}}), "grid.lower"),
        (lambda: nls_oracle.run({"grid": {"side": 3}}), "side"),
        (lambda: nls_oracle.run(7), "case"),
        (lambda: nls_oracle.Monitor("table1-j10").check(0, np.ones((3, 3))), "side 3"),
        (lambda: nls_oracle.assert_conforms(scheme, baseline="absent.json"), "absent.json"),
        (lambda: nls_oracle.assert_conforms(scheme, shard=(0, 2)), "shard"),
    ],
)
def test_bad_keywords_are_value_errors(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def threaded_work():
    """Grids this large, and high precision, are shared between threads."""
    settings = {"grid.intervals": 130, "time.steps": 2}
    run = nls_oracle.run("manufactured", settings=settings, precision=64)
    with nls_oracle.Monitor("manufactured", settings=settings) as monitor:
        for n, level in enumerate(run):
            monitor.check(n, level)
    return nls_oracle.assert_levels("manufactured", run, settings=settings)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works_after_its_parent_has():
    report = threaded_work()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded_work).get(timeout=120) == report
