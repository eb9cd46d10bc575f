#!/usr/bin/env python3
"""Compares a slice of a database with PARI's analytic L-functions: bnrL1 at s = 0, and lfun below.

    scripts/compare_pari.py [--zetadb PROGRAM] [--db FILE] [FILTERS OF zetadb export...]

For example: scripts/compare_pari.py --discriminant 229 --N 1..12

PARI numbers the classes by itself, so the ideals are compared as well as the values. It needs gp, and
is slow: seconds for a cubic field at N = 40. Exits with 1 if anything differs or nothing was compared.
"""

import argparse
import csv
import itertools
import re
import subprocess
import sys
from pathlib import Path

Row = dict[str, str]
ORACLE = Path(__file__).with_name("partial_zeta.gp")
COMPARED = ("ideal", "numerator", "denominator")


def pari_rows(polynomial: str, modulus: str, s: str) -> dict[str, Row]:
    """The rows of one job, by class."""
    if not re.fullmatch(r"[0-9x^*+\-/ (),]+", polynomial + modulus + s):
        raise ValueError(f"not a polynomial and an ideal: {polynomial!r}, {modulus!r}")
    powers = re.findall(r"(?:\((\d+),([^()]*)\)|(\d+))(?:\^(\d+))?", modulus)
    factors = ",".join(f"[{p or m},{g or 0},{e or 1}]" for p, g, m, e in powers)
    command = ["gp", "-q", "-f", "-s", "256M", "-D", "parisizemax=16G", "-D", "debugmem=0", str(ORACLE)]
    script = f"header(); table({polynomial}, [[{factors}]], {s})\n"
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    if "***" in done.stderr:
        raise ValueError(f"gp failed on {polynomial} modulo {modulus}:\n{done.stderr}")
    return {row["class"]: row for row in csv.DictReader(done.stdout.splitlines())}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--zetadb", default="zetadb", help="the program (default: zetadb on the PATH)")
    options, filters = parser.parse_known_args()
    passed = failed = 0
    with subprocess.Popen([options.zetadb, "export", *filters], stdout=subprocess.PIPE, text=True) as export:
        rows = csv.DictReader(export.stdout or [])
        for job, stored in itertools.groupby(rows, lambda row: (row["polynomial"], row["modulus"], row["s"])):
            expected = pari_rows(*job)
            for row in stored:
                ours, theirs = ([found.get(name) for name in COMPARED] for found in (row, expected.get(row["class"], {})))
                if ours == theirs:
                    passed += 1
                else:
                    failed += 1
                    print(f"field {job[0]}, modulus {job[1]}, s = {job[2]}, class {row['class']}: {ours}, PARI {theirs}")
    print(f"{passed} passed, {failed} failed")
    return export.returncode or int(failed > 0 or passed == 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
