"""From Python's, Sage's and cypari2's objects to plain numbers and text. Sage is imported only for an object of its own."""

import math
import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any


def integer(name: str, value: Any, least: int = -(2**63)) -> int:
    exact = rational(value)
    if exact is None or exact.denominator != 1:
        raise ValueError(f"{name} must be an integer, and not {value!r}")
    number = exact.numerator
    if not least <= number < 2**63:
        raise ValueError(f"{name} = {number} is past the limit; it must be from {least} to 2^63")
    return number


def is_integer(value: Any) -> bool:
    exact = rational(value)
    return exact is not None and exact.denominator == 1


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


def _system(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_sage(value: Any) -> bool:
    return _system(value) == "sage"


def is_pari(value: Any) -> bool:
    return _system(value) == "cypari2"


def is_sage_field(value: Any) -> bool:
    return is_sage(value) and hasattr(value, "ring_of_integers")


def is_sage_integers(ring: Any) -> bool:
    from sage.rings.integer_ring import ZZ

    return ring is ZZ


def rational(value: Any) -> Fraction | None:
    """An integer or a fraction of Python, Sage or cypari2. A residue or a float is neither, however it prints."""
    if isinstance(value, Fraction):
        return Fraction(value)
    if is_sage(value):
        from sage.rings.integer import Integer
        from sage.rings.rational import Rational

        is_exact = isinstance(value, (Integer, Rational))
    elif is_pari(value):
        is_exact = value.type() in ("t_INT", "t_FRAC")
    else:
        try:
            return Fraction(operator.index(value))
        except TypeError:
            return None
    return Fraction(int(value.numerator()), int(value.denominator())) if is_exact else None


def rationals(coefficients: Iterable[Any], whole: Any) -> list[Fraction]:
    found = [rational(coefficient) for coefficient in coefficients]
    if any(number is None for number in found):
        raise ValueError(f"the coefficients of {whole} must be integers or fractions")
    return [number for number in found if number is not None]


def number_field_of(element: Any) -> Any:
    """The Sage field of an element of it or of one of its orders, or else None."""
    parent = element.parent() if is_sage(element) and hasattr(element, "parent") else None
    if parent is not None and not is_sage_field(parent) and hasattr(parent, "number_field") and hasattr(parent, "is_maximal"):
        parent = parent.number_field()
    return parent if is_sage_field(parent) else None


def coefficients(polynomial: Any) -> list[Fraction]:
    """Of a polynomial of Sage or cypari2, or of that of a Sage field; the constant term first."""
    if is_sage_field(polynomial):
        if not polynomial.is_absolute():
            raise ValueError(f"{polynomial} is a relative field; give its absolute_field()")
        return coefficients(polynomial.defining_polynomial())
    if is_pari(polynomial) and polynomial.type() == "t_POL":
        return rationals(polynomial.Vecrev(), polynomial)
    if is_sage(polynomial) and type(polynomial).__name__ == "Expression":
        return _of_expression(polynomial)
    if is_sage(polynomial) and hasattr(polynomial, "variable_name") and hasattr(polynomial, "list"):
        return rationals(polynomial.list(), polynomial)
    raise ValueError(f"{polynomial!r} is no polynomial; give text, a Sage field, or a polynomial of Sage or cypari2")


def _of_expression(expression: Any) -> list[Fraction]:
    """A symbolic polynomial in one variable, or an equation between two."""
    from sage.rings.rational_field import QQ

    if expression.operator() is operator.eq:
        expression = expression.lhs() - expression.rhs()
    variables = expression.variables()
    try:
        polynomial = QQ[str(variables[0]) if variables else "x"](expression)
    except (TypeError, ValueError):
        raise ValueError(f"{expression} is no polynomial in one variable with rational coefficients") from None
    return coefficients(polynomial)


def text(polynomial: Sequence[Fraction]) -> str:
    return "+".join(f"({coefficient})*x^{power}" for power, coefficient in enumerate(polynomial) if coefficient) or "0"


def field_text(field: Any) -> str:
    return field if isinstance(field, str) else text(coefficients(field))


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
