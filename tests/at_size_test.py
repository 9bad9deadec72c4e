"""`conform` at size and as a gate, and `check` on windows and streams."""

import io
import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from solvers import at_size

ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
RELEASES = Path(__file__).parent.parent / "fixtures/release"


def oracle(*arguments, **options):
    return subprocess.run([ORACLE, *map(str, arguments)], capture_output=True, check=False, **options)


def report(done):
    assert done.returncode in (0, 1), done.stderr
    found = json.loads(done.stdout)
    assert found["verdict"] == ("pass", "fail")[done.returncode]
    return found


@pytest.fixture
def conform(command_for):
    """Runs `conform` on the solver of this name."""
    chosen = []
    command = command_for(lambda folder: at_size.write(chosen[-1], folder))

    def run(name, *flags, form="json"):
        chosen.append(name)
        return oracle("conform", "--format", form, *flags, "--", *command)

    return run


def sizes(found):
    return [case["intervals"] for case in found["cases"] if case["name"].startswith("size-")]


@pytest.mark.parametrize(("name", "bits"), [("dct", 53), ("even-fft", 53), ("single", 24)])
def test_right_solvers_pass_at_every_size(conform, name, bits):
    found = report(conform(name, "--up-to", 75))
    assert (found["verdict"], found["largest_intervals"], found["seed"]) == ("pass", 75, 0)
    assert {31, 32, 33, 61, 63, 64, 65, 73, 75} <= set(sizes(found))
    assert {case["bits"] for case in found["cases"]} == {bits}
    assert all(float(case["step_error_bound"]) < 2.0 ** (12 - bits) for case in found["cases"][21:])


def test_a_pass_says_how_far_it_went(conform):
    words = " ".join(conform("blocked", form="text").stdout.decode().split())
    assert (
        "PASS: 21 of 21" in words
        and "up to J = 33, and were judged at 53 bits" in words
        and "--up-to" in words
    )


def test_a_seed_draws_other_sizes_and_data_and_repeats_itself(conform):
    first, again, other = (
        report(conform("dct", "one-cell", "--up-to", 40, "--seed", seed)) for seed in (1, 1, 2)
    )
    assert first == again and sizes(first) != sizes(other) and other["seed"] == 2
    assert first["cases"][0] == other["cases"][0] and first["cases"][-1] != other["cases"][-1]


@pytest.mark.parametrize(
    ("name", "stage", "first", "passing"),
    [
        ("blocked", "linear", 64, [61, 62, 63]),
        ("power-of-two", "linear", 64, [61, 62, 63, 65, 66]),
        ("threaded", "nonlinearity", 100, [97, 98, 99]),
        ("partial-tile", "linear", 70, [67, 68, 69, 71]),
    ],
)
def test_a_fault_is_shrunk_to_its_first_size(conform, name, stage, first, passing):
    found = report(conform(name, "nine-cases", "--up-to", 112))
    assert (found["stage"], found["smallest"]["intervals"]) == (stage, first)
    assert [size["intervals"] for size in found["nearby_sizes"] if size["passes"]] == passing
    assert [cause["id"] for cause in found["diagnosis"]] == ["unexplained"]


@pytest.mark.parametrize("name", ["large-prime", "radix-five", "radix-seven", "full-tile"])
def test_each_kind_of_size_is_tried(conform, name):
    found = report(conform(name, "one-cell", "--up-to", 64, "--no-shrink"))
    assert (found["verdict"], found["stage"], found["further_runs"]) == ("fail", None, 0)


@pytest.mark.parametrize("names", [[], ["tiny-values"]])
def test_the_stage_does_not_depend_on_the_other_cases(conform, names):
    found = report(conform("squares-in-single", *names))
    assert (found["stage"], found["smallest"]["first_bad_level"]) == ("nonlinearity", 1)


def test_a_small_fault_in_f_shows_in_its_table(conform):
    [seen] = report(conform("f-off", "nine-cases"))["observations"]
    assert seen["table"][0][-1] == "Difference" and 1e-9 < float(seen["table"][3][-1]) < 1e-7


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("even-fft", None),
        ("six-bits-fewer", "has grown"),
        ("recurrence", "has grown"),
        ("single", "53 bits to 24"),
    ],
)
def test_a_baseline_fails_a_loss_of_accuracy_and_no_change_of_rounding(conform, tmp_path, name, cause):
    baseline = tmp_path / "conform.json"
    baseline.write_bytes(conform("dct", "--up-to", 64).stdout)
    found = report(conform(name, "--up-to", 64, "--baseline", baseline))
    failed = [case["name"] for case in found["cases"] if case["verdict"] == "fail"]
    assert [regression["name"] for regression in found["regressions"]] == failed and bool(failed) == bool(
        cause
    )
    assert all(cause in regression["message"] for regression in found["regressions"])

    part = conform(name, "--up-to", 64, "--baseline", baseline, "--shard", "2/2", form="junit")
    names = [
        test.get("name")
        for test in ElementTree.fromstring(part.stdout).iter("testcase")
        if test.find("failure") is not None
    ]
    assert names == [case["name"] for case in found["cases"][1::2] if case["name"] in failed]


def test_a_baseline_of_other_cases_is_refused(conform, tmp_path):
    baseline = tmp_path / "conform.json"
    baseline.write_text(conform("dct", "zeros", "--up-to", 8).stdout.decode(), encoding="utf-16")
    assert report(conform("dct", "zeros", "--up-to", 8, "--baseline", baseline))["regressions"] == []
    for flags, cause in [
        (["--up-to", 9], b"lacks the case size-9"),
        (["--up-to", 8, "--seed", 1], b"seed 0"),
    ]:
        done = conform("dct", "zeros", *flags, "--baseline", baseline)
        assert done.returncode == 2 and cause in done.stderr
    baseline.write_text("{}")
    assert conform("dct", "--baseline", baseline).returncode == 2


@pytest.mark.parametrize(
    ("name", "verdict"), [("even-fft", "pass"), ("six-bits-fewer", "fail"), ("single", "fail")]
)
def test_a_report_of_an_earlier_release_serves_as_a_baseline(conform, name, verdict):
    flags = ["nine-cases", "even-grid", "explicit", "--baseline", RELEASES / "f0bcf05/conform.json"]
    assert report(conform(name, *flags))["verdict"] == verdict


def test_min_bits_needs_no_stored_file(conform):
    assert [conform(name, "zeros", "--min-bits", 53).returncode for name in ("dct", "single")] == [0, 1]


def test_a_case_file_runs_as_it_is(conform, tmp_path):
    case = tmp_path / "my case.toml"
    case.write_text((RELEASES / "formula.toml").read_text().replace("intervals = 4", "intervals = 70"))
    [right] = report(conform("dct", case))["cases"]
    assert (right["name"], right["intervals"], right["verdict"]) == ("my-case", 70, "pass")
    assert report(conform("blocked", case))["smallest"]["intervals"] == 64


@pytest.fixture
def levels(tmp_path):
    oracle("run", RELEASES / "formula.toml", "--set", "time.steps=9", "--out", tmp_path / "levels.npy")
    return np.load(tmp_path / "levels.npy")


def saved(*arrays):
    stream = io.BytesIO()
    for array in arrays:
        np.save(stream, array)
    return stream.getvalue()


CHECK = ["check", RELEASES / "formula.toml", "-", "--set", "time.steps=9", "--format", "json"]


def test_a_stream_is_read_in_each_of_its_forms(levels):
    for data, flags, bits in [
        (levels.tobytes(), [], 53),
        (levels.astype(">c8").tobytes(), ["--raw", "complex64-be"], 24),
        (levels.transpose(0, 2, 1).tobytes(), ["--order", "fortran"], 53),
        (saved(levels), [], 53),
        (saved(*levels.astype("c8")), [], 24),
        (saved(levels[:4], *map(np.asfortranarray, levels[4:])), [], 53),
        (saved(np.asfortranarray(levels.transpose(1, 2, 0))), [], 53),
    ]:
        found = report(oracle(*CHECK, *flags, input=data))
        assert (found["verdict"], found["levels"], found["method"], found["bits"]) == (
            "pass",
            "0:9",
            "residual",
            bits,
        )


def test_a_stream_that_is_not_the_whole_run_is_refused(levels):
    for data, cause in [
        (b"", b"ended after 0 of the 10"),
        (levels.tobytes()[:-1], b"ended after 9 of the 10"),
        (saved(*levels[:7]), b"ended after 7 of the 10"),
        (levels.tobytes() + b"\n", b"more follows"),
        (levels.astype("c8").tobytes(), b"--raw"),
        (saved(levels[0], levels[1].astype("c8")), b"the type changes"),
        (saved(np.asfortranarray(levels)), b"shape"),
    ]:
        done = oracle(*CHECK, input=data)
        assert done.returncode == 2 and cause in done.stderr, done


def test_a_stream_is_judged_before_it_ends(levels):
    levels[4, 1, 2] += 1e-9
    with subprocess.Popen([ORACLE, *CHECK], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        child.stdin.write(levels[:5].tobytes())
        child.stdin.flush()
        assert child.wait(timeout=60) == 1
        found = json.load(child.stdout)
    assert (found["first_bad_level"], found["region"]) == (4, "node (1, 2)")


def test_a_window_is_anchored_unless_it_is_local(levels):
    turned = levels.copy()
    turned[5:, 0, 0] += 1e-6
    for window, flags, expected in [
        (levels[5:], [], ("pass", "anchored", None)),
        (levels[5:], ["--local"], ("pass", "local", None)),
        (turned[5:], [], ("fail", "anchored", 5)),
        (turned[5:], ["--local"], ("fail", "local", 7)),
    ]:
        found = report(oracle(*CHECK, "--levels", "5:9", *flags, input=window.tobytes()))
        assert (found["verdict"], found["method"], found["first_bad_level"]) == expected
    for held, window in [("8:9", levels[8:]), ("1:9:2", levels[1::2])]:
        assert oracle(*CHECK, "--levels", held, "--local", input=window.tobytes()).returncode == 2


def test_a_long_reference_run_is_announced_at_once():
    large = ["--set", "grid.intervals=256", "--set", "time.steps=2000", "--levels", "1990:2000"]
    said = oracle("check", "table1-j10", "-", *large, input=b"").stderr
    assert b"about 18 minutes; --local" in said
