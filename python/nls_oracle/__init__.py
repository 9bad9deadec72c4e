"""Reference levels and one-line tests for solvers of i·u_t + Δu + u − |u|^(−2θ)·u = g.

A case is the name of a built-in one or the path of a case file. `settings` overrides its keys, as in
`{"problem.theta": -1}`. Levels are indexed [n, j, m], with j along x. Bad input raises ValueError.
"""

import json
import math
from collections.abc import Callable, Mapping
from os import PathLike
from types import SimpleNamespace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

__all__ = ["Case", "GridProblem", "assert_conforms", "assert_converges", "assert_levels", "run"]

_Array = NDArray[np.complex128]
_Settings = Mapping[str, object] | None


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


def run(case: str | PathLike[str], *, settings: _Settings = None) -> _Array:
    """Every level of the reference solver, in f64."""
    data, side = _native.run(case, _assignments(settings))
    return np.frombuffer(data, np.complex128).reshape(-1, side, side)


def assert_levels(case: str | PathLike[str], levels: ArrayLike, *, settings: _Settings = None) -> None:
    """Raises AssertionError, with the report, unless these are all the scheme's levels, or its last."""
    __tracebackhide__ = True
    array = _stack(levels, "levels")
    is_single = array.dtype in (np.complex64, np.float32)
    _require(*_native.check(case, _assignments(settings), _packed(array), is_single))


def assert_conforms(solve: Callable[[Case], ArrayLike]) -> None:
    """Raises AssertionError, with the report, unless `solve` gives the scheme's levels on the whole suite."""
    __tracebackhide__ = True

    def call(fields: str, initial: bytearray, source: bytearray) -> tuple[bytes, int]:
        __tracebackhide__ = True
        case = Case(**json.loads(fields))
        case.initial, case.source = _unpacked(initial, source)
        counts, side = {case.steps + 1}, len(case.initial)
        return _answer(solve(case), counts, side)

    _require(*_native.conform(call))


def assert_converges(
    solve: Callable[[GridProblem], ArrayLike],
    order: float = 2,
    *,
    case: str | PathLike[str] = "general",
    nodes: Literal["vertices", "centres"] = "vertices",
    refine: Literal["both", "space", "time"] = "both",
    settings: _Settings = None,
) -> None:
    """Raises AssertionError, with the report, unless `solve` converges at this order or a higher one.

    `solve` may use any method, and returns its last level, or all.
    """
    __tracebackhide__ = True

    def call(fields: str, initial: bytearray, halves: bytearray) -> tuple[bytes, int]:
        __tracebackhide__ = True
        problem = GridProblem(**json.loads(fields))
        problem.initial, problem.source_halves = _unpacked(initial, halves)
        problem.source = problem.source_halves[:-1:2].copy()
        if not halves:
            problem.source = np.zeros((problem.steps, *problem.initial.shape), np.complex128)
            problem.source_halves = np.zeros((2 * problem.steps + 1, *problem.initial.shape), np.complex128)
        counts, side = {1, problem.steps + 1}, len(problem.initial)
        return _answer(solve(problem), counts, side)

    _require(*_native.converge(call, case, _assignments(settings), order, nodes, refine))


def _assignments(settings: _Settings) -> list[str]:
    if not isinstance(settings, Mapping | None):
        raise ValueError('settings: expected a mapping, such as {"problem.theta": -1}')
    pairs = (settings or {}).items()
    return [f"{key}={list(map(str, value)) if isinstance(value, tuple) else value}" for key, value in pairs]


def _unpacked(initial: bytearray, source: bytearray) -> tuple[_Array, _Array]:
    level, levels = np.frombuffer(initial, np.complex128), np.frombuffer(source, np.complex128)
    side = math.isqrt(level.size)
    return level.reshape(side, side), levels.reshape(-1, side, side)


def _stack(levels: ArrayLike, name: str) -> NDArray[np.generic]:
    """One square level or several, always with three axes."""
    array = np.asarray(levels)
    if array.dtype.kind not in "iufc" or array.ndim not in (2, 3) or array.shape[-1] != array.shape[-2]:
        found = "None" if levels is None else f"{array.dtype} of shape {array.shape}"
        raise ValueError(f"{name}: expected numbers indexed [n, j, m] or [j, m], found {found}")
    return array[None] if array.ndim == 2 else array


def _packed(array: NDArray[np.generic]) -> tuple[bytes, int]:
    return array.astype(np.complex128, copy=False).tobytes(), array.shape[-1]


def _answer(levels: ArrayLike, counts: set[int], side: int) -> tuple[bytes, int]:
    array, shapes = _stack(levels, "the solver's result"), [(count, side, side) for count in sorted(counts)]
    if array.shape not in shapes:
        raise ValueError(
            f"the solver's result: expected shape {' or '.join(map(str, shapes))}, found {array.shape}"
        )
    return _packed(array)


def _require(passed: bool, report: str) -> None:
    __tracebackhide__ = True
    if not passed:
        raise AssertionError(report)
