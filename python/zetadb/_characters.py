"""Ray class characters, and their L-values in cyclotomic fields."""

import cmath
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _convert, _native
from ._settings import Progress

if TYPE_CHECKING:
    from ._fields import Ideal, NumberField


@dataclass(frozen=True)
class Cyclotomic:
    """The sum of coefficients[i]*z^i with z = exp(2*pi*I/order), of degree below phi(order). It prints in GP's syntax."""

    order: int
    coefficients: tuple[Fraction, ...]
    _text: str = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self._text

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        """A rational element equals its Fraction. Others are compared only within one cyclotomic field."""
        if len(self.coefficients) <= 1:
            return other == sum(self.coefficients)
        return isinstance(other, Cyclotomic) and (self.order, self.coefficients) == (other.order, other.coefficients)

    def __hash__(self) -> int:
        return hash(sum(self.coefficients))

    def __complex__(self) -> complex:
        return sum((float(c) * cmath.exp(2j * cmath.pi * power / self.order) for power, c in enumerate(self.coefficients)), 0j)

    def sage(self) -> Any:
        """The element of Sage's CyclotomicField(order)."""
        from sage.rings.number_field.number_field import CyclotomicField
        from sage.rings.rational_field import QQ

        return CyclotomicField(self.order)(QQ["z"]([QQ((c.numerator, c.denominator)) for c in self.coefficients]))


class Character:
    """A character chi of a ray class group, from `RayClassGroup.characters`.

    It takes the group's generator P_i to exp(2*pi*I*angles[i]). `conductor` is the finite part of the conductor, and
    `ramified_places` says for each real place, ordered by the value of x, whether the conductor includes it.
    """

    def __init__(self, native: _native.Character, field: "NumberField") -> None:
        order, angles, conductor, ramified_places = native.invariants()
        self._native = native
        self._field = field
        self.order: int = order
        self.angles: list[Fraction] = angles
        self.conductor: Ideal = field._printed(conductor)
        self.ramified_places: list[bool] = ramified_places

    def __repr__(self) -> str:
        return f"<Character [{','.join(map(str, self.angles))}] of conductor {self.conductor}>"

    def angle(self, ideal: Any) -> Fraction:
        """The r in [0, 1) with chi(ideal) = exp(2*pi*I*r), for an ideal prime to the modulus."""
        return self._native.angle(self._field._ideal_text(ideal))

    def lvalue(self, s: int = 0, *, primitive: bool = False, progress: Progress = False) -> Fraction | Cyclotomic:
        """L(chi, s): a Fraction if the order is 1 or 2, and otherwise a Cyclotomic.

        It lacks the Euler factors at all primes of the modulus, unless it is to be `primitive`.
        """
        with self._field._options.call(progress) as settings:
            coefficients, text = self._native.lvalue(_convert.integer("s", s), bool(primitive), settings)
        return sum(coefficients, Fraction(0)) if self.order <= 2 else Cyclotomic(self.order, tuple(coefficients), text)
