"""From a name, a path or a dict, with settings, to a case."""

import json
import numbers
import tempfile
from collections.abc import Mapping
from decimal import Decimal
from os import PathLike, fspath
from pathlib import Path

import numpy as np

from . import _native

CaseLike = str | PathLike[str] | Mapping[str, object]
Settings = Mapping[str, object] | None

_ARRAY_KEYS = ("problem.initial", "problem.source", "problem.second")
_SHORT_KEYS = {"weights": "scheme.weights"} | {key.partition(".")[2]: key for key in _ARRAY_KEYS}


class OpenCase:
    """A case, with the temporary folder that holds its arrays. The folder goes when this does."""

    def __init__(self, case: CaseLike, settings: Settings) -> None:
        if not isinstance(settings, Mapping | None):
            raise ValueError('settings: expected a mapping, such as {"problem.theta": -1}')
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        if isinstance(case, Mapping):
            keys = {"format": 1} | _flattened(case) | dict(settings or {})
            if _is_array(keys.get("problem.initial")):
                keys.setdefault("problem.kind", "arrays")
            self.native = _native.Case.from_toml("".join(map(self._line, keys, keys.values())))
        elif isinstance(case, str | PathLike):
            self.native = _native.Case.open(case, [self._setting(*pair) for pair in (settings or {}).items()])
        else:
            raise ValueError(f"case: expected a name, a path or a dict, found {type(case).__name__}")

    def __del__(self) -> None:
        if folder := getattr(self, "_folder", None):
            folder.cleanup()

    def _line(self, key: str, value: object) -> str:
        return f"{'.'.join(map(_quoted, str(key).split('.')))} = {_toml(key, self._stored(key, value))}\n"

    def _setting(self, key: str, value: object) -> str:
        """Text is passed on as the command line would have it."""
        return f"{key}={value if isinstance(value, str) else _toml(key, self._stored(key, value))}"

    def _stored(self, key: str, value: object) -> object:
        """An array of data as a file, with all its bits; any other value as it is."""
        if key not in _ARRAY_KEYS or not _is_array(value):
            return value
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="nls-oracle-")
        file = Path(self._folder.name) / f"{key}.npy"
        np.save(file, np.ascontiguousarray(value))
        return file


def _is_array(value: object) -> bool:
    return isinstance(value, list | tuple) or np.ndim(value) > 0  # type: ignore[arg-type]


def _flattened(case: Mapping[str, object]) -> dict[str, object]:
    """The keys of a dict of tables, as `section.key`."""
    keys: dict[str, object] = {}
    for name, table in case.items():
        if isinstance(table, Mapping) and name not in _SHORT_KEYS:
            keys |= {f"{name}.{key}": value for key, value in table.items()}
        else:
            keys[_SHORT_KEYS.get(name, name)] = table
    return keys


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _toml(key: str, value: object) -> str:
    """A float stands for its shortest decimal, as in a case file, so 0.1 is a tenth."""
    match value:
        case str():
            return _quoted(value)
        case PathLike():
            return _quoted(fspath(value))
        case bool() | np.bool_():
            pass
        case numbers.Integral():
            return str(value) if abs(int(value)) < 2**63 else _quoted(str(value))
        case _ if isinstance(value, numbers.Rational | Decimal | np.longdouble):
            return _quoted(str(value))
        case numbers.Real():
            return _quoted(repr(float(value)))
        case numbers.Complex() if key in _ARRAY_KEYS:
            return _quoted(f"{float(value.real)!r} + ({float(value.imag)!r})*i")
        case numbers.Complex():
            return _toml(key, [value.real, value.imag] if value.imag else value.real)
        case Mapping():
            return (
                "{" + ", ".join(f"{_quoted(name)} = {_toml(key, item)}" for name, item in value.items()) + "}"
            )
        case list() | tuple():
            return "[" + ", ".join(_toml(key, item) for item in value) + "]"
        case _ if hasattr(value, "__array__"):
            array = np.asarray(value)
            return _toml(key, list(array) if array.ndim else array[()])
    raise ValueError(f"{key}: expected a number, a text or a list, found {value!r}")
