"""The values: rationals, and elements of cyclotomic fields. Both mix exactly with Sage's numbers."""

import cmath
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _convert


class Rational(Fraction):
    """A Fraction that takes Sage's numbers too, which are what its prompt makes of 2 and 1/30."""

    __slots__ = ()

    def __repr__(self) -> str:
        return repr(Fraction(self))

    def sage(self) -> Any:
        """The element of Sage's QQ."""
        from sage.rings.rational_field import QQ

        return QQ((self.numerator, self.denominator))

    # The names under which Sage looks for a conversion.
    _sage_ = _rational_ = sage

    __hash__ = Fraction.__hash__


def _kept(result: Any) -> Any:
    return Rational(result) if isinstance(result, Fraction) else result


def _binary(name: str, function: Callable[[Any, Any], Any], is_reflected: bool) -> Callable[..., Any]:
    def method(self: Rational, other: Any) -> Any:
        if _convert.is_sage(other):
            exact = _convert.rational(other)
            if exact is None:
                return function(other, self.sage()) if is_reflected else function(self.sage(), other)
            other = exact
        return _kept(getattr(Fraction, name)(self, other))

    return method


def _unary(name: str) -> Callable[[Rational], Any]:
    return lambda self: _kept(getattr(Fraction, name)(self))


for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    setattr(Rational, f"__{_name}__", _binary(f"__{_name}__", getattr(operator, _name), False))
    setattr(Rational, f"__r{_name}__", _binary(f"__r{_name}__", getattr(operator, _name), True))
for _name in ("eq", "lt", "le", "gt", "ge"):
    setattr(Rational, f"__{_name}__", _binary(f"__{_name}__", getattr(operator, _name), False))
for _name in ("neg", "pos", "abs"):
    setattr(Rational, f"__{_name}__", _unary(f"__{_name}__"))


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
            return bool(sum(self.coefficients, Rational(0)) == other)
        if _convert.is_sage(other):
            return bool(self.sage() == other)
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

    _sage_ = sage
