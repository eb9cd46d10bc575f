"""From Python's, Sage's and cypari2's objects to plain numbers and text. Neither system is imported."""

import math
import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any


def integer(name: str, value: Any, least: int = -(2**63)) -> int:
    try:
        number: int = operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be an integer, and not {value!r}") from None
    if not least <= number < 2**63:
        raise ValueError(f"{name} = {number} is past the limit; it must be from {least} to 2^63")
    return number


def is_integer(value: Any) -> bool:
    try:
        operator.index(value)
    except TypeError:
        return False
    return True


def ranges(name: str, values: Any) -> list[tuple[int, int]]:
    """None is no filter. Otherwise one integer, or at least one in a range or a list."""
    if values is None:
        return []
    if is_integer(values) or isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    if isinstance(values, range) and values and abs(values.step) == 1:
        first, last = sorted(integer(name, end) for end in (values[0], values[-1]))
        return [(first, last)]
    numbers = [integer(name, value) for value in values]
    if not numbers:
        raise ValueError(f"the range of {name} is empty")
    return [(number, number) for number in numbers]


def several(values: Any) -> list[Any]:
    """None, one object, or a list of them. Polynomials can be iterated too, so only lists, tuples and sets count."""
    return [] if values is None else list(values) if isinstance(values, (list, tuple, set)) else [values]


def _rationals(coefficients: Iterable[Any], whole: Any) -> list[Fraction]:
    texts = [str(coefficient) for coefficient in coefficients]
    if not all(text.lstrip("-").replace("/", "", 1).isdigit() for text in texts):
        raise ValueError(f"the coefficients of {whole} must be integers or fractions")
    return [Fraction(text) for text in texts]


def _system(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_sage_field(value: Any) -> bool:
    return _system(value) == "sage" and hasattr(value, "ring_of_integers")


def coefficients(polynomial: Any) -> list[Fraction]:
    """Of a polynomial of Sage or cypari2, or of that of a Sage field; the constant term first."""
    if is_sage_field(polynomial):
        if not polynomial.is_absolute():
            raise ValueError(f"{polynomial} is a relative field; give its absolute_field()")
        return coefficients(polynomial.defining_polynomial())
    if _system(polynomial) == "cypari2" and polynomial.type() == "t_POL":
        return _rationals(polynomial.Vecrev(), polynomial)
    if _system(polynomial) == "sage" and hasattr(polynomial, "variable_name") and hasattr(polynomial, "list"):
        return _rationals(polynomial.list(), polynomial)
    raise ValueError(f"{polynomial!r} is no polynomial; give text, a Sage field, or a polynomial of Sage or cypari2")


def text(polynomial: Sequence[Fraction]) -> str:
    return "+".join(f"({coefficient})*x^{power}" for power, coefficient in enumerate(polynomial) if coefficient) or "0"


def field_text(field: Any) -> str:
    """A symbolic expression of Sage prints as a polynomial."""
    return str(field) if isinstance(field, str) or type(field).__name__ == "Expression" else text(coefficients(field))


def root_scale(polynomial: Sequence[Fraction]) -> int:
    """The a for which zetadb's root x is a times a root of this polynomial: the leading coefficient of its primitive part."""
    return math.lcm(*((coefficient / polynomial[-1]).denominator for coefficient in polynomial))


def monic(polynomial: Sequence[Fraction]) -> list[Fraction]:
    """The polynomial of zetadb's root x."""
    scale, degree = root_scale(polynomial), len(polynomial) - 1
    return [coefficient / polynomial[-1] * scale ** (degree - power) for power, coefficient in enumerate(polynomial)]


def printed(polynomial: Sequence[Fraction]) -> str:
    """A polynomial with integer coefficients, as GP prints it."""
    terms = []
    for power, coefficient in reversed(list(enumerate(polynomial))):
        factors = [str(abs(coefficient))] * (abs(coefficient) != 1 or power == 0) + ["x" if power == 1 else f"x^{power}"] * (power > 0)
        terms += ["-" if coefficient < 0 else "+", "*".join(factors)] * (coefficient != 0)
    return " ".join(terms).removeprefix("+ ")


def element_text(element: Any, scale: int) -> str:
    """An element of a Sage field, in zetadb's root."""
    powers = _rationals(element.list(), element)
    return text([coefficient / scale**power for power, coefficient in enumerate(powers)])
