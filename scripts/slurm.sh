#!/usr/bin/env bash
# Builds a database on a Slurm cluster: a job array of shards, and a merge that waits for them all.
#
#   scripts/slurm.sh COUNT DATABASE [SBATCH OPTION...] -- BUILD OPTION...
#   scripts/slurm.sh 64 zeta.db --time=12:00:00 --cpus-per-task=8 -- --fields T33.gp --N 1..200
#
# Task I writes DATABASE.parts/I-of-COUNT.db, with its log beside it. A requeued task resumes, and a task
# requeues itself shortly before its time limit. After any other failure, run the same command again.
# ZETADB names the program, which every node must see (default: zetadb on the PATH). WARNING is the
# number of seconds before the time limit at which a task stops (default: 60).
set -euo pipefail

task() {
  local count=$1 parts=$2 child status=0 is_late=""
  shift 2
  local part=$parts/$SLURM_ARRAY_TASK_ID-of-$count.db
  # SQLite's write-ahead log needs shared memory, which a network file system does not give.
  "$ZETADB" build "$@" --db "$part" --shard "$SLURM_ARRAY_TASK_ID/$count" --journal rollback \
    --jobs "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" &
  child=$!
  trap 'is_late=yes; kill -TERM "$child"' USR1
  wait "$child" || status=$?
  if [ -n "$is_late" ]; then
    wait "$child" || true
    # Requeueing a task that stored nothing would repeat for ever: one job then outlasts the limit.
    local progress
    progress=$("$ZETADB" status --db "$part" | grep '^jobs:')
    if [ "$progress" = "$(cat "$part.progress" 2>/dev/null)" ]; then
      echo "no job finished within the time limit; raise --time" >&2
      exit 1
    fi
    echo "$progress" >"$part.progress"
    scontrol requeue "$SLURM_JOB_ID"
    # Success now would release the merge.
    exit 1
  fi
  exit "$status"
}

merge() {
  local count=$1 parts=$2 database=$3 files=() i
  for ((i = 1; i <= count; i++)); do
    files+=("$parts/$i-of-$count.db")
  done
  exec "$ZETADB" merge --db "$database" "${files[@]}"
}

submit() {
  if [ $# -lt 4 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0" >&2
    exit 2
  fi
  local count=$1 database=$2 parts=$2.parts options=() array
  shift 2
  while [ $# -gt 0 ] && [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  if [ $# -lt 2 ]; then
    echo "error: the options of zetadb build must follow --" >&2
    exit 2
  fi
  shift
  ZETADB=$(command -v "${ZETADB:-zetadb}") || {
    echo "error: zetadb is not on the PATH; set ZETADB" >&2
    exit 2
  }
  export ZETADB
  # Bad input shows here, and not in every task: so thin a shard checks the list and little else.
  "$ZETADB" build "$@" --db "$database" --dry-run --shard 1/4000000000 </dev/null >/dev/null
  mkdir -p "$parts"
  array=$(sbatch --parsable --job-name=zetadb --array="1-$count" --requeue --signal="B:USR1@${WARNING:-60}" \
    --output="$parts/%a.log" --open-mode=append "${options[@]}" "$0" --task "$count" "$parts" "$@")
  echo "array ${array%%;*}"
  echo "merge $(sbatch --parsable --job-name=zetadb-merge --dependency="afterok:${array%%;*}" --requeue \
    --kill-on-invalid-dep=yes --output="$parts/merge.log" "${options[@]}" "$0" --merge "$count" "$parts" "$database")"
}

case ${1:-} in
  --task) task "${@:2}" ;;
  --merge) merge "${@:2}" ;;
  *) submit "$@" ;;
esac
