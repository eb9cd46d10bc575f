"""Against real Sage and cypari2, as passagemath packages them."""

from fractions import Fraction

import passagemath_flint  # noqa: F401 (it loads Sage)
import pytest
import zetadb
from cypari2 import Pari
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.rational_field import QQ

t = QQ["t"].gen()


def test_fields_and_polynomials():
    for field in [NumberField(t**2 - t - 1, "phi"), QuadraticField(5), t**2 - 5, t**2 / 3 - QQ(5) / 12, Pari()("y^2 - y - 1")]:
        assert zetadb.NumberField(field).zeta(QQ(-1).numerator()) == Fraction(1, 30)
    assert zetadb.NumberField(QQ).zeta(-1) == Fraction(-1, 12)
    assert zetadb.cm_class_number(CyclotomicField(20)).roots_of_unity == 20


@pytest.mark.parametrize("polynomial", [3 * t**2 + 2 * t - 26, t**2 - 13, -2 * t**3 + 3 * t**2 + 5 * t - 2, t**2 / 2 - QQ(5) / 3])
@pytest.mark.filterwarnings("ignore:.*not monic")
def test_ideals_go_there_and_back(polynomial):
    F = NumberField(polynomial, "theta")
    K = zetadb.NumberField(F)
    assert (K.discriminant, K.class_number) == (F.discriminant(), F.class_number())
    for norm, ideals in F.ideals_of_bdd_norm(30).items():
        assert {ideal.sage() for ideal in K.ideals_of_norm(norm)} == set(ideals)
        assert all(K.ideal(ideal).sage() == ideal and K.ideal(ideal).norm == norm for ideal in ideals)
    G = K.ray_class_group(F.primes_above(7)[0] * 4)
    assert [G.value(G.representative(number).sage()) for number in range(G.order)] == G.values()


def test_generators_with_denominators():
    F = NumberField(t**2 - 13, "a")
    K, half = zetadb.NumberField(F), (F.gen() + 1) / 2
    assert str(K.ray_class_group(F.ideal(half + 4, 17)).modulus) == "(17,x+9)"
    assert K.quadratic_lvalue(-half**2) == K.quadratic_lvalue(-1)
    with pytest.raises(ValueError, match="not integral"):
        K.ideal(F.ideal(half / 2))


def test_what_belongs_to_another_field_is_refused():
    F = NumberField(t**2 - 13, "a")
    with pytest.raises(ValueError, match="does not have the polynomial"):
        zetadb.NumberField("x^2-x-3").ideal(F.ideal(3, F.gen() + 1))
    with pytest.raises(ValueError, match="relative"):
        zetadb.NumberField(F.extension(t**2 - 2, "b"))


def test_an_lvalue_as_sages():
    value = zetadb.NumberField("x").ray_class_group(5).characters(4)[0].lvalue(0).sage()
    assert value == (3 + CyclotomicField(4).gen()) / 5
