"""check_samples.py ZETADB SHARED: reads every sample field list, and runs the reference engine on known values."""

import csv
import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

Row = dict[str, str]


def read_rows(path: Path) -> list[Row]:
    return list(csv.DictReader(path.read_text().splitlines()))


def fields(zetadb: str, text: bytes, *flags: str) -> list[Row]:
    done = subprocess.run([zetadb, "fields", "-", *flags], input=text, capture_output=True, check=True)
    return list(csv.DictReader(done.stdout.decode().splitlines()))


def check_lists(zetadb: str, folder: Path) -> None:
    flags = {"lmfdb-2018-not-totally-real.sage": ["--skip-invalid"]}
    for wanted in read_rows(folder / "expected.csv"):
        name = wanted["file"]
        text = (folder / name).read_bytes()
        rows = fields(zetadb, text, *flags.get(name, []))
        first = rows[0]["polynomial"].replace(" ", "") if rows else ""
        found = [name, str(len(rows)), str(sum(int(row["discriminant"]) for row in rows)), first]
        assert found == list(wanted.values()), (found, wanted)
        assert all(row["label"] for row in rows) == ("lmfdb" in name) or not rows, name
        saved = gzip.compress("\r\n".join(text.decode().splitlines()).encode("utf-16"))
        assert fields(zetadb, saved, *flags.get(name, [])) == rows, name


def check_reference(zetadb: str, shared: Path) -> None:
    """The paper's tables for N <= 8, and the fields of degree 2 and 3 with class number above 1."""
    paper = [row for row in read_rows(shared / "expected/paper-tables.csv") if int(row["modulus"]) <= 8]
    others = read_rows(shared / "expected/degree-2.csv") + read_rows(shared / "expected/degree-3.csv")
    polynomials = sorted({row["polynomial"] for row in others})
    invariants = fields(zetadb, "\n".join(polynomials).encode())
    chosen = {text for text, field in zip(polynomials, invariants, strict=True) if field["class_number"] != "1"}
    for rows in (paper, [row for row in others if row["polynomial"] in chosen]):
        with tempfile.NamedTemporaryFile("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
            file.flush()
            subprocess.run([shared / "check-values", zetadb, file.name, "--", "--engine", "reference"], check=True)


if __name__ == "__main__":
    check_lists(sys.argv[1], Path(sys.argv[2]) / "field-lists")
    check_reference(sys.argv[1], Path(sys.argv[2]))
