"""Seeded random formulas, end to end: their certified digits, and their text in case.json."""

import json
import os
import random
import subprocess
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
SEEDS = range(int(os.environ.get("NLS_ORACLE_SEEDS", "60")))
FUNCTIONS = "exp log log sqrt sqrt sin cos tan sinh cosh tanh sech abs conj".split()
NUMBERS = ["1/3", "2", "-3", "-0.7", "pi", "i"]


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def oracle(*arguments):
    """A formula that runs for long is a failure."""
    return subprocess.run([ORACLE, *arguments], capture_output=True, text=True, check=False, timeout=120)


def formula(draw, leaves, depth=3):
    if depth == 0 or draw.random() < 0.1:
        return draw.choice(leaves)
    if draw.random() < 0.45:
        return f"{draw.choice(FUNCTIONS)}({formula(draw, leaves, depth - 1)})"
    return f"({formula(draw, leaves, depth - 1)}){draw.choice('+-*/^')}({formula(draw, leaves, depth - 1)})"


def write_case(key, text, lower, upper, theta):
    Path("case.toml").write_text(
        f'format = 1\ngrid = {{ lower = "{lower}", upper = "{upper}", intervals = 2 }}\n'
        f'time = {{ start = "1/7", step = "1/8", steps = 1 }}\n'
        f'problem = {{ theta = "{theta}", kind = "formula", {key} = "{text}" }}\n'
    )


def first_level(*flags):
    done = oracle("run", "case.toml", "--out", "levels.txt", *flags)
    assert done.returncode in (0, 2), done.stderr
    return (
        None if done.returncode else [Decimal(part) for part in Path("levels.txt").read_text().split()[:18]]
    )


def test_certified_digits_are_those_of_a_much_wider_evaluation():
    # A value that is defined is certified. Only the last two leaves, which are 0, can leave it in doubt.
    plain, hard = (
        ["x", "y", "t", *NUMBERS],
        ["1e20", "sqrt(10)^2-10+1e-40", "sqrt(10)^2-10", "sin(x)^2+cos(x)^2-1"],
    )
    defined, certified = 0, 0
    for seed in range(3 * len(SEEDS)):
        is_plain = seed % 3 > 0
        text = formula(random.Random(seed), plain if is_plain else plain + hard)
        write_case("initial", text, "1/5", "9/10", "0")
        found, wide = first_level("--digits", "12"), first_level("--precision", "6000")
        if found:
            assert wide, text
            size = max(map(abs, wide))
            # The wide evaluation of a zero is not zero.
            assert all(
                abs(a - b) <= size / 10**12 + Decimal("1e-400") for a, b in zip(found, wide, strict=True)
            ), text
        defined += is_plain and bool(wide)
        certified += is_plain and bool(found)
    # The rest are an inexact 0, such as log(exp(2)) - 2, or lie on a cut by way of complex numbers.
    assert certified >= 0.97 * defined >= len(SEEDS)


LOPSIDED = ["1/(1+i*exp(-1e6*x^2))", "tanh(1e8+i*x)", "cos((1+i)*exp(-1e7))", "(2+i*exp(-1e8))^(x-i)"]
LOPSIDED += [f"{name}({z}+i*exp(-1e7))" for name in sorted(set(FUNCTIONS)) for z in (1, -3)]


@pytest.mark.parametrize("text", LOPSIDED)
def test_parts_of_very_different_sizes_take_no_time(text):
    write_case("initial", text, "0", "pi", "1/4")
    assert first_level("--precision", "64") and first_level("--precision", "5000")


def folder_of(exact, theta="1/4"):
    """u0 and g from the text and as arrays, as `converge` gives them; None if it refuses the formula."""
    # A solution that stands still is refused, since it would pass a solver that does nothing.
    write_case("exact", f"({exact})*(1+t)", "0", "pi", theta)
    copy = '[ -e kept ] || cp -r "$0" kept; exit 1'
    if oracle("converge", "case.toml", "--", "sh", "-c", copy).returncode == 2:
        return None
    case = json.loads(Path("kept/case.json").read_text())
    initial, source = np.load("kept/initial.npy"), np.load("kept/source.npy")[0]
    axis = np.linspace(0, np.pi, len(initial))
    names = {**vars(np), "i": 1j, "x": axis[:, None], "y": axis[None, :], "t": 1 / 7}
    return [(eval(case["initial_formula"], names), initial), (eval(case["source_formula"], names), source)]


def assert_agree(pairs, text):
    # Both round in f64, and a derived source may cancel some digits of its terms.
    size = max(np.abs(array).max() for _, array in pairs)
    assert all(np.abs(from_text - array).max() <= 1e-9 * size for from_text, array in pairs), text


LONG = "*".join(f"(1+cos(x)/{k})" for k in range(10, 400))


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(cos(x)-2)",
        "log(1e20)",
        "(-cos(y)-2)^(1/3)",
        "log(-(2+cos(x)+0*i))",
        "abs(2)^-1+sin(2^70)",
        "1+cos(x)",
        LONG,
    ],
    ids=lambda text: text[:24],
)
def test_the_text_has_the_values_of_the_arrays(text):
    assert_agree(folder_of(text), text)


def test_so_has_the_text_of_a_random_formula(tmp_path, monkeypatch):
    given = 0
    for seed in SEEDS:
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        # These have no slope at the walls, and no zero.
        text = formula(random.Random(seed), ["cos(x)/3-2", "cos(2*y)/4+1/2", "t", *NUMBERS])
        if pairs := folder_of(text, "-1"):
            assert_agree(pairs, text)
            given += 1
    assert given > 0.8 * len(SEEDS)
