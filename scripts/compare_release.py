#!/usr/bin/env python3
"""Measures this tree beside release 1 in one run, on two cores, and checks that both store the same rows.

    scripts/compare_release.py --tables FOLDER [WORD...]

It builds release 1 from the history, twice: as it is, and without AVX-512. Each run is a whole process that writes a
new database. It runs the cases that contain all the words, and needs GNU time and the Bordeaux table T33.gp.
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

RELEASE = "55b3b9a"
OCTIC = "x^8-4*x^7+14*x^5-8*x^4-12*x^3+7*x^2+2*x-1"


@dataclass
class Case:
    name: str
    fields: list[str]
    moduli: str
    floor: float
    only_avx2: bool = False


@dataclass(order=True)
class Run:
    seconds: float
    megabytes: float
    rows: str


def cases(tables: Path) -> list[Case]:
    quartics = polynomials("quartic")[::10]
    return [
        Case("every tenth quartic", quartics, "1..100", 12),
        Case("every tenth quartic, AVX2", quartics, "1..100", 5, only_avx2=True),
        Case("every tenth quintic", polynomials("quintic")[::10], "1..30", 40),
        Case("sextic", polynomials("sextic"), "1..9", 25),
        Case("the first septic", polynomials("septic")[:1], "1..7", 25),
        Case("an octic", [OCTIC], "3", 8),
        Case("cubic", polynomials("cubic"), "1..100", 2),
        Case("every hundredth of the cubic table", (tables / "T33.gp").read_text().splitlines()[::100], "1..5", 2),
        Case("quadratic", polynomials("quadratic"), "1..100", 1),
    ]


def released(only_avx2: bool) -> Path:
    folder = ROOT / "target" / f"release-1{'-avx2' if only_avx2 else ''}"
    program = folder / "target/release/zetadb"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
        flags = {"RUSTFLAGS": "--cfg disable_dispatch_avx512"} if only_avx2 else {}
        command = ["cargo", "build", "-q", "--release", "--locked", "--target-dir", "target"]
        subprocess.run(command, cwd=folder, env=os.environ | flags, check=True)
    return program


def measure(program: Path, case: Case) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "list").write_text("\n".join(case.fields))
        build = [str(program), "build", "--quiet", "--jobs", "2", "--fields", "list", "--N", case.moduli]
        level = {"ZETADB_SIMD": "avx2"} if case.only_avx2 else {}
        subprocess.run([*pinned(2), "time", "-f", "%e %M", "-o", "time", *build], cwd=folder, env=os.environ | level, check=True)
        seconds, kilobytes = map(float, Path(folder, "time").read_text().split())
        export = subprocess.run([program, "export", "--quiet"], cwd=folder, capture_output=True, check=True).stdout
    return Run(seconds, kilobytes / 1000, hashlib.sha256(export).hexdigest())


def medians(old: Path, new: Path, case: Case) -> tuple[Run, Run]:
    """The programs take turns, so that both meet the same load on the machine. There are fewer turns if they are long."""
    pairs = [(measure(old, case), measure(new, case))]
    turns = 1 if pairs[0][0].seconds > 30 else 3 if pairs[0][0].seconds > 8 else 7
    pairs += [(measure(old, case), measure(new, case)) for _turn in range(turns - 1)]
    before, after = (sorted(runs)[turns // 2] for runs in zip(*pairs, strict=True))
    return before, after


def single_values(folder: Path) -> tuple[float, str]:
    """The seconds and the sum that examples/single_values.rs prints, built in a folder."""
    command = ["cargo", "run", "-q", "--release", "--target-dir", "target", "--example", "single_values"]
    seconds, total = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout.split()
    return float(seconds), total


def compare_library() -> bool:
    folder = released(False).parents[2]
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    (old, old_sum), (new, new_sum) = single_values(folder), single_values(ROOT)
    rows = "same" if old_sum == new_sum else "DIFFERENT"
    print(f"| 1000 single values by `partial_zeta` | 7 | {old:.2f} s | {new:.3f} s | {old / new:.1f} | 10 | | {rows} |")
    return old_sum == new_sum


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--tables", type=Path, required=True, help="the folder with the Bordeaux tables")
    parser.add_argument("words", nargs="*", metavar="WORD")
    options = parser.parse_args()
    build_program()
    print("| Fields | N | Release 1 | Now | Ratio | Floor | Memory | Rows |\n|" + " --- |" * 8)
    differences = 0
    for case in cases(options.tables):
        if all(word in case.name for word in options.words):
            old, new = medians(released(case.only_avx2), ZETADB, case)
            times = f"{old.seconds:.2f} s | {new.seconds:.2f} s | {old.seconds / new.seconds:.1f} | {case.floor:g}"
            rows = "same" if old.rows == new.rows else "DIFFERENT"
            print(f"| {case.name} | {case.moduli} | {times} | {new.megabytes:.0f} MB | {rows} |", flush=True)
            differences += old.rows != new.rows
    if all(word in "single values" for word in options.words):
        differences += not compare_library()
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
