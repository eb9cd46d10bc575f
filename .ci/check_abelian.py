#!/usr/bin/env python3
"""check_abelian.py ZETADB: PARI judges `zeta`, `cm` and `lvalues --sqrt` on seeded abelian fields, many of them past the limits."""

import csv
import io
import subprocess
import sys

# Each line: the arguments, then the columns with their values.
CASES = r"""
setrand(19); default(realprecision, 250);
{left = 60; while(left, my(f = 5 + random(400), G = znstar(f), all = subgrouplist(G.cyc, 24), H = all[1 + random(#all)]);
  my(n = matdet(H), pol);
  if(n < 3 || f % 4 == 2, next);
  pol = polredbest(galoissubcyclo(G, H));
  if(polsturm(pol),
    my(k = 1 + 2 * random(2), value = bestappr(real(lfun(pol, -k)), 10^30));
    print("zeta --s -", k, " --field;", pol, ";discriminant=", nfdisc(pol), ";value=", value),
    my([h, Q] = subcyclohminus(pol));
    if(!Q, next);
    print("cm --field;", pol, ";relative_class_number=", h, ";unit_index=", Q, ";roots_of_unity=", nfrootsof1(pol)[1]));
  left--)}
{for(i = 1, 30, my(D = coredisc((-1)^i * (2 + random(10^(2 + i % 6)))), k = 2 * random(25) + (D > 0));
  if(D != 1, print("lvalues --field x --s -", k, " --sqrt;", D, ";value=", lfun(D, -k))))}
"""

# Where the characters leave Hasse's index open, a field past the limits is refused.
UNDECIDED = "do not decide Hasse's index"


def check(zetadb: str, line: str) -> bool:
    """Whether it was answered."""
    arguments, subject, *columns = line.split(";")
    done = subprocess.run([zetadb, *arguments.split(), subject], capture_output=True, text=True, check=False)
    if UNDECIDED in done.stderr:
        return False
    assert done.returncode == 0, (line, done.stderr)
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    for name, value in (column.split("=") for column in columns):
        assert row[name] == value, (line, row)
    return True


def main(zetadb: str) -> None:
    done = subprocess.run(["gp", "-q", "-f", "-s", "1G"], input=CASES, capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert len(lines) > 85 and "***" not in done.stderr, done.stderr
    answered = sum(check(zetadb, line) for line in lines)
    assert answered > 80, answered
    print(f"{answered} of {len(lines)} abelian fields agree with PARI; the others were refused")


if __name__ == "__main__":
    main(sys.argv[1])
