"""Arrays and whole numbers on their way to and from the native module."""

import math
import operator
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.complex128]
Packed = tuple[bytes, str, int]
Levels = range | int | np.integer | None


def stack(levels: ArrayLike | None, name: str) -> NDArray[np.generic]:
    """One square level or several, always with three axes, and in their own type."""
    array = np.asarray(levels)
    if array.dtype.kind not in "iufc" or array.ndim not in (2, 3) or array.shape[-1] != array.shape[-2]:
        found = "None" if levels is None else f"{array.dtype} of shape {array.shape}"
        raise ValueError(f"{name}: expected numbers indexed [n, j, m] or [j, m], found {found}")
    return array[None] if array.ndim == 2 else array


def packed(array: NDArray[np.generic]) -> Packed:
    return array.tobytes(), array.dtype.str, array.shape[-1]


def answer(levels: ArrayLike, counts: set[int], side: int) -> Packed:
    array, shapes = stack(levels, "the solver's result"), [(count, side, side) for count in sorted(counts)]
    if array.shape not in shapes:
        raise ValueError(
            f"the solver's result: expected shape {' or '.join(map(str, shapes))}, found {array.shape}"
        )
    return packed(array)


def unpacked(initial: bytearray, source: bytearray) -> tuple[Array, Array]:
    level, levels = np.frombuffer(initial, np.complex128), np.frombuffer(source, np.complex128)
    side = math.isqrt(level.size)
    return level.reshape(side, side), levels.reshape(-1, side, side)


def whole(value: SupportsIndex, name: str, bits: int = 32) -> int:
    """A count that the native module can take."""
    if not hasattr(value, "__index__") or not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name}: expected a whole number from 0 to 2^{bits} - 1, found {value!r}")
    return operator.index(value)


def optional(value: SupportsIndex | None, name: str, bits: int = 32) -> int | None:
    return None if value is None else whole(value, name, bits)


def selection(levels: Levels, steps: int) -> tuple[int, int, int]:
    """The first level, the last and the stride."""
    if levels is None:
        return 0, steps, 1
    if isinstance(levels, int | np.integer):
        levels = range(levels, levels + 1)
    if not isinstance(levels, range) or not levels or not 0 <= levels[0] <= levels[-1] <= steps:
        raise ValueError(f"levels: expected a rising range within range({steps + 1}), found {levels!r}")
    return levels[0], levels[-1], abs(levels.step)
