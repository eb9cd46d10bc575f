#!/usr/bin/env bash
# Regenerates the paper's twelve tables as FOLDER/paper-tables.tex (default: output/), and compiles them
# if pdflatex is installed. ZETADB names the program; by default it is built from this checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=${1:-$root/output}
if [ -z "${ZETADB:-}" ]; then
  cargo build -q --release --manifest-path "$root/Cargo.toml"
  ZETADB=$root/target/release/zetadb
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The paper stops at N = 24, and earlier for three of the quartic fields.
grep -v '^#' "$root/fields/paper.txt" | while IFS='#' read -r polynomial discriminant; do
  case ${discriminant// /} in
    1125) last=16 ;;
    1957 | 2048) last=14 ;;
    *) last=24 ;;
  esac
  "$ZETADB" build --quiet --db "$scratch/paper.db" --field "$polynomial" --N "2..$last" --classes principal
done
"$ZETADB" export --db "$scratch/paper.db" --format latex --document --output "$folder/paper-tables.tex"
if command -v pdflatex >/dev/null; then
  (cd "$folder" && pdflatex -halt-on-error -interaction=batchmode paper-tables.tex >/dev/null)
fi
echo "wrote $folder/paper-tables.tex"
