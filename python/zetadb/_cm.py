"""Class numbers of CM fields."""

from dataclasses import dataclass
from typing import Any

from . import _convert, _native
from ._settings import Options, Progress


@dataclass(frozen=True)
class CmClassNumber:
    """The columns of `zetadb cm`. `conductor` is written in the root of `real_polynomial`, and `unit_index` is Hasse's."""

    real_polynomial: str
    real_discriminant: int
    conductor: str
    roots_of_unity: int
    unit_index: int
    relative_class_number: int
    class_number: int


def cm_class_number(
    polynomial: Any,
    *,
    engine: str = "auto",
    max_seconds: float | None = None,
    max_megabytes: float | None = None,
    progress: Progress = False,
) -> CmClassNumber:
    """The class number of a CM field of degree up to 20, proved without GRH. The arguments are those of `NumberField`."""
    with Options(engine, max_seconds, max_megabytes).call(progress) as settings:
        return CmClassNumber(*_native.cm(_convert.field_text(polynomial), settings))
