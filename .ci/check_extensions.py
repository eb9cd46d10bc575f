#!/usr/bin/env python3
"""check_extensions.py ZETADB: PARI judges `lvalues --sqrt` and `cm` on seeded random extensions of degrees 1 to 4."""

import csv
import io
import subprocess
import sys
from fractions import Fraction

# Each line: the field, δ, the norm of the conductor, L(χ, 0) and L(χ, −1); and if K(√δ) is CM, its polynomial, h and w.
CASES = r"""
setrand(12); default(realprecision, 38);
fields = [y, y^2-y-1, y^2-2, y^2-79, y^2-y-4, y^3-4*y-1, y^3-y^2-10*y+8, y^3-3*y-1, y^4-y^3-3*y^2+y+1, y^4-4*y^2+2];
exact(z) = bestappr(real(z), 10^7);
{foreach(fields, pol, my(bnf = bnfinit(pol, 1), n = poldegree(pol), left = if(n < 4, 8, 4));
  while(left,
    my(d = nfbasistoalg(bnf, vectorv(n, i, random([-3, 3]) + (i == 1) * random([0, 30] \ n))) * (-1)^left);
    if(!d || #nfroots(bnf, x^2 - d), next);
    my(signs = nfeltsign(bnf, d), [bnr, H] = rnfconductor(bnf, x^2 - d)[2..3], norm = idealnorm(bnf, bnr.mod[1]));
    if(abs(vecsum(signs)) < n && left > 2 || norm * bnf.disc > 3 * 10^6, next);
    my(L);
    forvec(v = [[0, 1 - c % 2] | c <- bnr.cyc], my(chi = vector(#v, i, v[i] * bnr.cyc[i] / 2));
      if(charker(bnr.cyc, chi) == H, L = lfuncreate([bnr, chi])));
    print1(subst(pol, y, x), ";", subst(lift(d), y, x) * (1 + left % 3)^2 / 4, ";", norm, ";", exact(lfun(L, 0)), ";", exact(lfun(L, -1)));
    if(vecsum(signs) == -n, my(F = bnfinit(rnfequation(bnf, x^2 - d))); print1(";", F.pol, ";", F.no, ";", F.tu[1]));
    print(); left--))}
"""


def table(zetadb: str, *arguments: str) -> list[dict[str, str]]:
    done = subprocess.run([zetadb, *arguments], capture_output=True, text=True, check=True)
    return list(csv.DictReader(io.StringIO(done.stdout)))


def check(zetadb: str, line: str) -> None:
    field, delta, norm, at_zero, at_minus_one, *cm = line.split(";")
    found = table(zetadb, "lvalues", "--field", field, f"--sqrt={delta}", "--s=-1..0")
    assert [Fraction(row["value"]) for row in found] == [Fraction(at_minus_one), Fraction(at_zero)], (line, found)
    assert found[0]["conductor"] in [row["ideal"] for row in table(zetadb, "ideals", "--field", field, "--norm", norm)], line
    if cm:
        (row,) = table(zetadb, "cm", "--field", cm[0])
        assert [row["class_number"], row["roots_of_unity"]] == cm[1:], (line, row)


def main(zetadb: str) -> None:
    done = subprocess.run(["gp", "-q", "-f", "-s", "500M"], input=CASES, capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert len(lines) == 72 and "***" not in done.stderr, done.stderr
    for line in lines:
        check(zetadb, line)
    print(f"{len(lines)} extensions agree with PARI")


if __name__ == "__main__":
    main(sys.argv[1])
