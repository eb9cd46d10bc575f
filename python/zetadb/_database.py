"""Building and reading a database."""

import os
from dataclasses import dataclass
from typing import Any

from . import _convert, _native
from ._fields import NumberField
from ._numbers import Rational
from ._settings import Options, Progress

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class BuildReport:
    """What a build has added. A job is one field, one modulus and one s."""

    jobs: int
    rows: int


def _field_text(field: Any) -> str:
    return field.polynomial if isinstance(field, NumberField) else _convert.field_text(field)


def _moduli(moduli: Any, fields: list[Any]) -> list[str]:
    """An ideal of Sage or zetadb is written in the root of one field, so it needs that to be the only one."""

    def text(modulus: Any) -> str:
        if isinstance(modulus, str):
            return modulus
        if _convert.is_sage(modulus) and hasattr(modulus, "ring") and _convert.is_sage_integers(modulus.ring()):
            modulus = modulus.gen()
        if _convert.is_integer(modulus):
            return str(_convert.rational(modulus))
        if len(fields) != 1:
            raise ValueError(f"the ideal {modulus} belongs to one field, so give that one alone as `field`")
        return (fields[0] if isinstance(fields[0], NumberField) else NumberField(fields[0]))._ideal_text(modulus)

    return [text(modulus) for modulus in _convert.several(moduli)]


def build(
    path: Path,
    *,
    fields: Any = None,
    field: Any = None,
    N: Any = None,
    modulus: Any = None,
    norm: Any = None,
    s: Any = 0,
    classes: str = "all",
    double_check: bool = False,
    skip_invalid: bool = False,
    jobs: int | None = None,
    engine: str = "auto",
    max_seconds: float | None = None,
    max_megabytes: float | None = None,
    progress: Progress = False,
) -> BuildReport:
    """Computes the jobs that a database lacks, and stores them. The arguments are the flags of `zetadb build`.

    `fields` is the path or built-in name of a list of fields, or a Python list of fields as `NumberField` takes them.
    `field` and `modulus` are one or a list. `N`, `norm` and `s` are an integer, a range or a list.

    After Ctrl-C or any error, the same call resumes. If a job fails, the others are done before RuntimeError is raised.
    """
    if classes not in ("all", "principal"):
        raise ValueError(f"classes must be 'all' or 'principal', and not {classes!r}")
    is_list = isinstance(fields, (str, os.PathLike))
    single = _convert.several(field) + ([] if is_list else _convert.several(fields))
    request = {
        "lists": [os.fspath(fields)] if is_list else [],
        "fields": [_field_text(one) for one in single],
        "rational_moduli": _convert.ranges("N", N),
        "moduli": _moduli(modulus, [] if is_list else single),
        "norms": _convert.ranges("norm", norm),
        "s": _convert.ranges("s", s),
        "principal_only": classes == "principal",
        "double_check": bool(double_check),
        "skip_invalid": bool(skip_invalid),
        "threads": 0 if jobs is None else min(_convert.integer("jobs", jobs, 1), 4096),
    }
    with Options(engine, max_seconds, max_megabytes).call(progress) as settings:
        return BuildReport(*_native.build(os.fspath(path), request, settings))


@dataclass(frozen=True, slots=True)
class Row:
    """A row of the view zeta_values. Its column `class` is `class_` here, and also `row["class"]`."""

    label: str
    degree: int
    discriminant: int
    polynomial: str
    N: int | None
    modulus: str
    norm: int
    s: int
    class_: int
    ideal: str
    numerator: int
    denominator: int

    @property
    def value(self) -> Rational:
        """zeta_f(b, s)"""
        return Rational(self.numerator, self.denominator)

    def __getitem__(self, column: str) -> Any:
        name = "class_" if column == "class" else column
        if name not in (*self.__slots__, "value"):
            raise KeyError(column)
        return getattr(self, name)


class Database:
    """A file that `build` or the command has written. Each read sees the jobs that are committed at that time."""

    def __init__(self, path: Path) -> None:
        self.path: str = os.path.abspath(path)
        _native.check_database(self.path)

    def __repr__(self) -> str:
        return f"Database({self.path!r})"

    def values(
        self,
        *,
        field: Any = None,
        label: Any = None,
        degree: Any = None,
        discriminant: Any = None,
        N: Any = None,
        modulus: Any = None,
        norm: Any = None,
        s: Any = None,
        class_: Any = None,
        progress: Progress = False,
    ) -> list[Row]:
        """The rows that pass the filters of `zetadb export`, by field, modulus, s and class.

        Each filter takes one value or several. `N`, `modulus` and `norm` together count as one.
        """
        wanted = {
            "fields": [_field_text(one) for one in _convert.several(field)],
            "labels": [str(one) for one in _convert.several(label)],
            "degrees": _convert.ranges("degree", degree),
            "discriminants": _convert.ranges("discriminant", discriminant),
            "rational_moduli": _convert.ranges("N", N),
            "moduli": _moduli(modulus, _convert.several(field)),
            "norms": _convert.ranges("norm", norm),
            "s": _convert.ranges("s", s),
            "classes": _convert.ranges("class_", class_),
        }
        with Options().call(progress) as settings:
            return [Row(*columns) for columns in _native.read(self.path, wanted, settings)]
