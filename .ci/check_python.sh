#!/usr/bin/env bash
# Installs the Python package in three ways, runs the main job with each, and then the tests, the stubs and the examples.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

python3 -m venv tools
tools/bin/pip install -q maturin mypy pytest pandas matplotlib passagemath-pari passagemath-flint passagemath-modules passagemath-repl
(cd "$root" && "$work/tools/bin/maturin" build -q --release --locked -o "$work/dist" && "$work/tools/bin/maturin" sdist -o "$work/dist")

main_job() {
  local name=$1 source=$2
  python3 -m venv "$name"
  "$name/bin/pip" install -q "$source"
  "$name/bin/python" -c "import zetadb; assert zetadb.build('$name/python.db', fields='cubic', N=range(1, 101)).rows == 2450566"
  "$name/bin/zetadb" build --db "$name/command.db" --fields cubic --N 1..100
  cmp <("$name/bin/zetadb" export --db "$name/python.db" --N 90..100) <("$ZETADB" export --db "$name/command.db" --N 90..100)
}

main_job wheel dist/*.whl
# These two are about what the sources hold, so the library itself is built with little optimization.
export MATURIN_PEP517_ARGS='--config profile.release.package.zetadb.opt-level=1'
main_job sdist dist/*.tar.gz
main_job git "git+file://$root"

tools/bin/pip install -q dist/*.whl
tools/bin/python -m mypy.stubtest --mypy-config-file "$root/pyproject.toml" zetadb
tools/bin/python -m pytest -q -p no:cacheprovider "$root/python/tests"
MPLBACKEND=agg tools/bin/python -m doctest "$root/docs/python.md"
test -s cubic-values.png
