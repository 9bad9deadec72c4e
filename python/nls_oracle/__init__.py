"""Reference levels and one-line tests for solvers of i·u_t + Δu + u − |u|^(−2θ)·u = g.

A case is the name of a built-in one, the path of a case file, or a dict with its tables. `settings` overrides
its keys, as in `{"problem.theta": -1}`. Levels are indexed [n, j, m], with j along x. Bad input raises
ValueError. Each assert returns the command's JSON report as a dict, or raises AssertionError with its text.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from os import PathLike, fspath
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array as _Array
from ._arrays import Levels as _Levels
from ._cases import CaseLike as _CaseLike
from ._cases import OpenCase as _OpenCase
from ._cases import Settings as _Settings

__all__ = ["Case", "GridProblem", "Monitor", "assert_conforms", "assert_converges", "assert_levels", "run"]

_Path = str | PathLike[str]
_Precision = int | Literal["f64"] | None
_Report = dict[str, Any]
_Solver = Literal["engine", "spec"]


class Case(SimpleNamespace):
    """What a solver is given: the fields of case.json, u₀, and g at t₀, t₁, … for each step."""

    name: str
    intervals: int
    steps: int
    h: float
    l: float
    theta: float
    weight_rule: str
    weights: list[list[float]]
    initial: _Array
    source: _Array


class GridProblem(Case):
    """One grid of a study of convergence. `source_halves` is g at t₀ + k·l/2 for k = 0 … 2·steps."""

    lower: float
    upper: float
    start: float
    nodes: Literal["vertices", "centres"]
    initial_formula: str
    source_formula: str
    source_halves: _Array


@overload
def run(
    case: _CaseLike,
    *,
    settings: _Settings = ...,
    precision: _Precision = ...,
    digits: int | None = ...,
    levels: _Levels = ...,
    solver: _Solver = ...,
    text: Literal[False] = ...,
) -> _Array: ...
@overload
def run(
    case: _CaseLike,
    *,
    settings: _Settings = ...,
    precision: _Precision = ...,
    digits: int | None = ...,
    levels: _Levels = ...,
    solver: _Solver = ...,
    text: Literal[True],
) -> list[list[list[list[str]]]]: ...
def run(
    case: _CaseLike,
    *,
    settings: _Settings = None,
    precision: _Precision = None,
    digits: int | None = None,
    levels: _Levels = None,
    solver: _Solver = "engine",
    text: bool = False,
) -> _Array | list[list[list[list[str]]]]:
    """The reference levels: in f64, at a `precision` in bits, or with certified `digits`.

    They are rounded once to complex128. With `text`, [n][j][m] is a pair of decimal strings with every digit.
    """
    opened = _OpenCase(case, settings)
    first, last, stride = wanted = _arrays.selection(levels, opened.native.steps())
    bits = None if precision == "f64" else _arrays.optional(precision, "precision")
    made = _native.Run(
        opened.native, wanted, bits, _arrays.optional(digits, "digits"), _by_spec(solver), text
    )
    count, side = (last - first) // stride + 1, opened.native.intervals() + 1
    if text:
        values = (made.next() for _ in range(count))
        return [[level[j * side : (j + 1) * side] for j in range(side)] for level in values]
    array = np.empty((count, side, side), np.complex128)
    for level in array:
        level[:] = np.frombuffer(made.next(), np.complex128).reshape(side, side)
    return array


def assert_levels(
    case: _CaseLike,
    u: ArrayLike | None = None,
    *,
    levels: _Levels | ArrayLike = None,
    settings: _Settings = None,
    local: bool = False,
    tolerance: float | None = None,
    solver: _Solver = "engine",
) -> _Report:
    """Checks that `u` holds all the scheme's levels, or its last, or those in the range `levels`.

    With `local` a window is judged by its residuals alone. Without `u`, `levels` is taken to be the array.
    """
    __tracebackhide__ = True
    given: Any = levels
    array, held = (_arrays.stack(given, "levels"), None) if u is None else (_arrays.stack(u, "levels"), given)
    opened = _OpenCase(case, settings)
    selection = None if held is None else _arrays.selection(held, opened.native.steps())
    return _require(
        *_native.check(opened.native, _arrays.packed(array), selection, local, tolerance, _by_spec(solver))
    )


class Monitor:
    """Judges levels as a solver makes them, and holds three at most.

    It compares level 0 with the data, and judges each step of which it has been given all the levels. Leaving
    its `with` block calls `finish`.
    """

    def __init__(
        self,
        case: _CaseLike,
        *,
        settings: _Settings = None,
        tolerance: float | None = None,
        solver: _Solver = "engine",
    ) -> None:
        self._case = _OpenCase(case, settings)
        self._native = _native.Monitor(self._case.native, tolerance, _by_spec(solver))

    def check(self, n: int, level: ArrayLike) -> None:
        """Takes level `n`, which must come after those before. The first bad step raises AssertionError."""
        __tracebackhide__ = True
        array = _arrays.stack(level, "level")
        if len(array) != 1:
            raise ValueError(f"level: expected one level, indexed [j, m], found the shape {array.shape}")
        if not self._native.check(_arrays.whole(n, "n"), _arrays.packed(array)):
            self.finish()

    def finish(self) -> _Report:
        """The report on the levels so far. It raises ValueError if no step was judged."""
        __tracebackhide__ = True
        return _require(*self._native.finish())

    @property
    def steps_judged(self) -> int:
        return self._native.steps_judged()

    @property
    def worst_ratio(self) -> float:
        return self._native.worst_ratio()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        __tracebackhide__ = True
        if kind is None:
            self.finish()


def assert_conforms(
    solve: Callable[[Case], ArrayLike],
    *,
    cases: Iterable[_Path] = (),
    skip: Iterable[str] = (),
    shard: tuple[int, int] | None = None,
    up_to: int | None = None,
    seed: int | None = None,
    tolerance: float | None = None,
    baseline: _Path | Mapping[str, Any] | None = None,
    min_bits: int | None = None,
    no_shrink: bool = False,
) -> _Report:
    """Checks that `solve` gives the scheme's levels on the suite, and on a ladder of sizes `up_to` some J.

    The levels are judged at the precision of their type. `baseline` is an earlier report, or its JSON file.
    """
    __tracebackhide__ = True

    def call(fields: str, initial: bytearray, source: bytearray) -> _arrays.Packed:
        __tracebackhide__ = True
        case = Case(**json.loads(fields))
        case.initial, case.source = _arrays.unpacked(initial, source)
        counts, side = {case.steps + 1}, len(case.initial)
        return _arrays.answer(solve(case), counts, side)

    keywords = {
        "cases": _names(cases),
        "skip": _names(skip),
        "shard": None if shard is None else tuple(_arrays.whole(part, "shard") for part in shard),
        "up_to": _arrays.optional(up_to, "up_to"),
        "seed": _arrays.optional(seed, "seed", bits=64),
        "tolerance": tolerance,
        "baseline": None if baseline is None else _baseline(baseline),
        "min_bits": _arrays.optional(min_bits, "min_bits"),
        "no_shrink": no_shrink,
    }
    return _require(*_native.conform(call, keywords))


def assert_converges(
    solve: Callable[[GridProblem], ArrayLike],
    order: float = 2,
    *,
    case: _CaseLike = "general",
    nodes: Literal["vertices", "centres"] = "vertices",
    refine: Literal["both", "space", "time"] = "both",
    settings: _Settings = None,
) -> _Report:
    """Checks that `solve` converges at this order or a higher one.

    `solve` may use any method, and returns its last level, or all.
    """
    __tracebackhide__ = True

    def call(fields: str, initial: bytearray, halves: bytearray) -> _arrays.Packed:
        __tracebackhide__ = True
        problem = GridProblem(**json.loads(fields))
        problem.initial, problem.source_halves = _arrays.unpacked(initial, halves)
        problem.source = problem.source_halves[:-1:2].copy()
        if not halves:
            problem.source = np.zeros((problem.steps, *problem.initial.shape), np.complex128)
            problem.source_halves = np.zeros((2 * problem.steps + 1, *problem.initial.shape), np.complex128)
        counts, side = {1, problem.steps + 1}, len(problem.initial)
        return _arrays.answer(solve(problem), counts, side)

    opened = _OpenCase(case, settings)
    return _require(*_native.converge(call, opened.native, order, nodes, refine))


def _by_spec(solver: str) -> bool:
    if solver not in ("engine", "spec"):
        raise ValueError(f"solver: {solver!r} is not one of engine, spec")
    return solver == "spec"


def _names(names: _Path | Iterable[_Path]) -> list[str]:
    return [fspath(names)] if isinstance(names, str | PathLike) else [fspath(name) for name in names]


def _baseline(report: _Path | Mapping[str, Any]) -> str:
    try:
        return json.dumps(report if isinstance(report, Mapping) else json.loads(Path(report).read_bytes()))
    except (OSError, TypeError, ValueError) as error:
        raise ValueError(f"baseline {'' if isinstance(report, Mapping) else report}: {error}") from None


def _require(passed: bool, text: str, report: str) -> _Report:
    __tracebackhide__ = True
    if not passed:
        raise AssertionError(text)
    return dict(json.loads(report))
