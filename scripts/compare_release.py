#!/usr/bin/env python3
"""Measures this tree beside an earlier commit in one run, and checks that both store the same rows.

    scripts/compare_release.py [--commit COMMIT] [--simd LEVEL] [WORD...]

It builds that commit from the history. Each run is a whole process that writes a new database, on two cores, and
this tree also runs on one. It takes the cases that contain all the words, and needs GNU time.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmark import ROOT, ZETADB, build_program, pinned, polynomials

# The last commit before version 0.3.0.
EARLIER = "ddca798"


@dataclass
class Case:
    name: str
    fields: list[str]
    moduli: str


@dataclass(order=True)
class Run:
    seconds: float
    megabytes: float
    rows: str


def cases() -> list[Case]:
    return [
        Case("every tenth quintic field", polynomials("quintic")[::10], "1..100"),
        Case("the sextic list", polynomials("sextic"), "1..30"),
        Case("every tenth quartic field", polynomials("quartic")[::10], "1..100"),
        Case("the first cubic field", polynomials("cubic")[:1], "1..600"),
        Case("`x^5-5*x^3-x^2+3*x+1`", ["x^5-5*x^3-x^2+3*x+1"], "100"),
        Case("the first sextic field", polynomials("sextic")[:1], "35"),
        Case("the cubic list", polynomials("cubic"), "1..100"),
        Case("the quadratic list", polynomials("quadratic"), "1..100"),
    ]


def program_of(commit: str) -> Path:
    def git(*arguments: str) -> bytes:
        return subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout

    name = git("rev-parse", "--short=7", "--verify", "--end-of-options", f"{commit}^{{commit}}").decode().strip()
    folder = ROOT / "target" / f"commit-{name}"
    program = folder / "target/release/zetadb"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x"], cwd=folder, input=git("archive", name), check=True)
        subprocess.run(["cargo", "build", "-q", "--release", "--locked", "--target-dir", "target"], cwd=folder, check=True)
    return program


def measure(program: Path, case: Case, cores: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "list").write_text("\n".join(case.fields))
        build = [str(program), "build", "--quiet", "--jobs", str(cores), "--fields", "list", "--N", case.moduli]
        subprocess.run([*pinned(cores), "time", "-f", "%e %M", "-o", "time", *build], cwd=folder, check=True)
        seconds, kilobytes = map(float, Path(folder, "time").read_text().split())
        export = subprocess.run([program, "export", "--quiet"], cwd=folder, capture_output=True, check=True).stdout
    return Run(seconds, kilobytes / 1000, hashlib.sha256(export).hexdigest())


def medians(programs: list[tuple[Path, int]], case: Case) -> list[Run]:
    """The programs take turns, so that all meet the same load on the machine. There are fewer turns if they are long."""

    def turn() -> list[Run]:
        return [measure(program, case, cores) for program, cores in programs]

    first = turn()
    count = 1 if first[0].seconds > 30 else 3 if first[0].seconds > 3 else 5
    turns = [first, *(turn() for _ in range(count - 1))]
    return [sorted(runs)[count // 2] for runs in zip(*turns, strict=True)]


def single_values(folder: Path) -> tuple[float, str]:
    """The seconds and the sum that examples/single_values.rs prints, built in a folder."""
    command = ["cargo", "run", "-q", "--release", "--target-dir", "target", "--example", "single_values"]
    seconds, total = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout.split()
    return float(seconds), total


def compare_library(folder: Path) -> bool:
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    (old, old_sum), (new, new_sum) = single_values(folder), single_values(ROOT)
    rows = "same" if old_sum == new_sum else "DIFFERENT"
    print(f"| 1000 single values by `partial_zeta` | 7 | {old:.3f} s | {new:.3f} s | {old / new:.2f} | | | {rows} |")
    return old_sum == new_sum


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--commit", default=EARLIER, help="the other side")
    parser.add_argument("--simd", metavar="LEVEL", help="ZETADB_SIMD for both sides, such as avx2")
    parser.add_argument("words", nargs="*", metavar="WORD")
    options = parser.parse_args()
    build_program()
    earlier = program_of(options.commit)
    if options.simd:
        os.environ["ZETADB_SIMD"] = options.simd
    print(f"| Fields | N | {options.commit} | Now | Ratio | Two cores over one | Memory | Rows |\n|" + " --- |" * 8)
    differences = 0
    for case in cases():
        if all(word in case.name for word in options.words):
            old, new, alone = medians([(earlier, 2), (ZETADB, 2), (ZETADB, 1)], case)
            ratios = f"{old.seconds / new.seconds:.2f} | {alone.seconds / new.seconds:.2f}"
            is_same = old.rows == new.rows == alone.rows
            figures = f"{old.seconds:.2f} s | {new.seconds:.2f} s | {ratios} | {new.megabytes:.0f} MB"
            print(f"| {case.name} | {case.moduli} | {figures} | {'same' if is_same else 'DIFFERENT'} |", flush=True)
            differences += not is_same
    if all(word in "single values" for word in options.words):
        differences += not compare_library(earlier.parents[2])
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
