#!/usr/bin/env bash
# Derives every term set again with OTTER 3.3, and compares it with the file in termsets/: term by
# term, in order, and up to the names of variables.
#
# usage: scripts/check-sets.sh OTTER_BINARY
# $TERMBENCH names the termbench binary; the default is `cargo run --release` in this checkout.
# Exits with 0 if every set agrees, 1 if one does not, and 2 for bad usage.
set -euo pipefail
fail() {
  echo "error: $1" >&2
  exit 2
}
[ $# -eq 1 ] || fail "usage: $0 OTTER_BINARY"
otter=$1
repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

run_termbench() {
  if [ -n "${TERMBENCH:-}" ]; then
    "$TERMBENCH" "$@"
  else
    (cd "$repo" && cargo run --quiet --release --locked --package termbench -- "$@")
  fi
}

# Both sides go through `import`, which spells equal terms alike.
terms() {
  run_termbench import "$@" | sed '/^%/d'
}

# check NAME FOLDER SELECTION COUNT
check() {
  local name=$1 folder=$repo/$2 select=$3 count=$4
  local file=${name%-v1} sign=positive
  [ "$select" != negative ] || sign=negative
  printf '%-12s ' "$name"
  # OTTER's exit status is never 0. It gives the reason for stopping, and 108 is max_kept.
  local stopped=0
  "$otter" <"$folder/recipes/$file.in" >"$work/$name.out" 2>"$work/errors" || stopped=$?
  if [ "$stopped" -ne 108 ]; then
    echo "FAILS: OTTER did not reach max_kept, and exited with $stopped"
  elif ! terms "$work/$name.out" --select "$select" --take "$count" >"$work/derived" 2>"$work/errors"; then
    echo "FAILS: OTTER's log cannot be imported"
  elif ! terms "$folder/$file.terms" >"$work/shipped" 2>"$work/errors"; then
    echo "FAILS: the shipped set cannot be imported"
  # `import` drops signs, so they need a check of their own.
  elif ! terms "$folder/$file.terms" --select "$sign" 2>"$work/errors" | cmp -s - "$work/shipped"; then
    echo "DIFFERS: the shipped set has a literal that is not $sign"
  else
    paste "$work/shipped" "$work/derived" | awk -F '\t' '
      function shown(term) { return term == "" ? "nothing" : substr(term, 1, length(term) - 1) }
      $1 "" != $2 "" {
        print "DIFFERS at term " NR ": shipped " shown($1) ", derived " shown($2)
        differs = 1
        exit 1
      }
      END { if (!differs) print "agrees: " NR " terms" }'
    return
  fi
  cat "$work/errors" >&2
  return 1
}

command -v "$otter" >/dev/null || fail "cannot run $otter"
banner=$("$otter" </dev/null 2>/dev/null) || true
[[ $banner == "----- Otter 3.3"* ]] || fail "$otter does not print the banner of OTTER 3.3"
run_termbench --version >/dev/null || fail "cannot run ${TERMBENCH:-termbench with cargo}"

status=0
check luka-5 termsets all-rule-lhs 2000 || status=1
check robbins termsets final-rule-lhs 2000 || status=1
check cl-pos termsets positive 1000 || status=1
check cl-neg termsets negative 1000 || status=1
check ec-pos termsets positive 500 || status=1
check ec-neg termsets negative 500 || status=1
check bool-pos termsets positive 6000 || status=1
check bool-neg termsets negative 6000 || status=1
check luka-5-v1 termsets/v1 rule-lhs 2000 || status=1
check robbins-v1 termsets/v1 rule-lhs 2000 || status=1
check cl-pos-v1 termsets/v1 positive 1000 || status=1
check cl-neg-v1 termsets/v1 negative 1000 || status=1
check bool-pos-v1 termsets/v1 positive 6000 || status=1
check bool-neg-v1 termsets/v1 negative 6000 || status=1
exit "$status"
