"""check_with_gp.py ZETADB: compares L-values with PARI's, and loads a GP export with gp."""

import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# Finds PARI's character with the given values on the generators, and tests its order, conductor and value.
CHECK_CHARACTER = """
{check(bnr, generators, s, primitive, angles, order, conductor, infinite, value) =
  my(nf = bnr.nf, logs = [bnrisprincipal(bnr, P, 0) | P <- generators], chi, found = 0);
  forvec(c = vector(#bnr.cyc, i, [0, bnr.cyc[i] - 1]),
    if([frac(sum(i = 1, #c, c[i] * e[i] / bnr.cyc[i])) | e <- logs] == angles, chi = c; found++));
  my(f = if(chi, bnrconductor(bnr, chi), [idealhnf(nf, 1), vector(nf.r1)]), small = bnrinit(bnr.bnf, f, 1));
  my(psi = if(chi, bnrmap(bnrmap(bnr, small), chi)), L = lfun(if(chi, [small, psi], nf), s));
  if(!primitive, foreach(Vec(idealfactor(nf, bnr.mod[1])[, 1]), P, if(!idealval(nf, f[1], P),
    L *= 1 - if(chi, exp(2*Pi*I*chareval(small, psi, P)), 1) * idealnorm(nf, P)^-s)));
  print(found == 1 && charorder(bnr, chi) == order && f[1] == conductor && Vec(f[2]) == infinite
        && abs(L - subst(value, z, exp(2*Pi*I/order))) < 1e-12 * (1 + abs(L)));}
{ideal(nf, factors) = if(#factors, idealhnf(nf, idealfactorback(nf, [idealadd(nf, f[1], f[2]) | f <- factors],
  [f[3] | f <- factors])), idealhnf(nf, 1));}
"""

CASES = [
    ("x^2-x-1", "23", 0),
    ("x^2-x-1", "31", 0),
    ("x^2-79", "(7,x+3)", 0),
    ("x^2-79", "(7,x+3)", -1),
    ("x^2-79", "12", 0),
    ("x^2-x-1", "4*(11,x+3)*(5,x+2)^2", -2),
    ("x^3-x^2-10*x+8", "4", 0),
]


def gp(script: str) -> list[str]:
    done = subprocess.run(["gp", "-q", "-f", "-s", "256M"], input=script, capture_output=True, text=True, check=True)
    assert "***" not in done.stderr, done.stderr
    return done.stdout.splitlines()


def table(*command: str) -> list[dict[str, str]]:
    return list(csv.DictReader(subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines(True)))


def factors(text: str) -> list[str]:
    powers = re.findall(r"(?:\((\d+),([^()]*)\)|(\d+))(?:\^(\d+))?", text)
    return [f"[{p or m},{g or 0},{e or 1}]" for p, g, m, e in powers]


def ideal(text: str) -> str:
    return f"ideal(nf, [{','.join(factors(text))}])"


def check_lvalues(zetadb: str, field: str, modulus: str, s: int, primitive: bool) -> None:
    rows = table(zetadb, "lvalues", "--field", field, "--modulus", modulus, f"--s={s}", *["--primitive"] * primitive)
    generators = ",".join(f"ideal(nf, [{factor}])" for factor in factors(rows[0]["generators"]))
    script = f"nf = bnfinit({field}, 1); bnr = bnrinit(nf, [{ideal(modulus)}, vector(nf.r1, i, 1)], 1); print(bnr.no);\n"
    for row in rows:
        arguments = [row["character"], row["order"], ideal(row["conductor"]), row["infinite"], row["value"]]
        script += f"check(bnr, [{generators}], {s}, {int(primitive)}, {', '.join(arguments)});\n"
    answers = gp("default(realprecision, 19);" + CHECK_CHARACTER + script)
    assert answers == [str(len({row["character"] for row in rows}))] + ["1"] * len(rows), (field, modulus, s, answers)


def check_export(zetadb: str, folder: Path) -> None:
    """The ideals that gp rebuilds are the rows' own, and lie in different ray classes. Labels stay text."""
    label = '"); error("run") \\\\ \\'
    (folder / "list.csv").write_text('label,polynomial\n"{}",x^3-x^2-10*x+8\n,x^2-79\n'.format(label.replace('"', '""')))
    database = ["--db", str(folder / "zeta.db")]
    subprocess.run([zetadb, "build", *database, "--fields", folder / "list.csv", "--norm", "1..12", "--s=-15,0"], check=True)
    subprocess.run([zetadb, "export", *database, "--format", "gp", "--output", folder / "zeta.gp"], check=True)
    rows = table(zetadb, "export", *database)
    script = f'x = 5; print(read("{folder}/zeta.gp")); x = \'x; print(zetadb[#zetadb][1]); seen = List();\n'
    for number, row in enumerate(rows, 1):
        script += f"r = zetadb[{number}]; nf = bnfinit(r[2], 1); f = zetadb_ideal(nf, r[4]); b = zetadb_ideal(nf, r[7]);"
        script += "listput(seen, [r[2], f, r[5], bnrisprincipal(bnrinit(nf, [f, vector(nf.r1, i, 1)]), b, 0)]);"
        script += f"print([r[2], r[3], f, r[5], r[6], b, r[8]] == [{row['polynomial']}, nf.disc, {ideal(row['modulus'])},"
        script += f"{row['s']}, {row['class']}, {ideal(row['ideal'])}, {row['numerator']}/{row['denominator']}]);\n"
    answers = gp(CHECK_CHARACTER + script + "print(#Set(seen))\n")
    assert answers == [str(len(rows)), rows[-1]["label"], *["1"] * len(rows), str(len(rows))], answers
    assert '"); error("run")' in rows[-1]["label"]


if __name__ == "__main__":
    for case in CASES:
        for is_primitive in (False, True):
            check_lvalues(sys.argv[1], *case, is_primitive)
    with tempfile.TemporaryDirectory() as scratch:
        check_export(sys.argv[1], Path(scratch))
    print("L-values and the GP export agree with PARI")
