#!/usr/bin/env bash
# usage: checker/certify.sh BINARIES PATH...
# Certifies every event file under the paths with BINARIES/nqrs, and checks each certificate
# against its source. Prints a line for each file, then the CPU seconds of proving alone, of
# proving and writing certificates, and of checking them.
set -euo pipefail
binaries=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
TIMEFORMAT='%U %S'

timed() {
    local log=$1
    shift
    { time "$@" >"$work/output" 2>&1; } 2>>"$work/$log"
}

status=0
while IFS= read -r file; do
    timed proving "$binaries/nqrs" run --no-cache "$file" &&
        timed writing "$binaries/nqrs" run --no-cache --certificate "$work/out.cert" "$file" &&
        timed checking "$binaries/nqrs-check" --against "$file" "$work/out.cert" || status=1
    grep -E '^  incomplete' "$work/output" || true
    echo "$file: $(tail -n 1 "$work/output")"
done < <(find "$@" -name '*.ev' -o -name '*.events' | sort)
for log in proving writing checking; do
    touch "$work/$log"
    awk -v name="$log" '{ sum += $1 + $2 } END { printf "%s: %.1f s\n", name, sum }' "$work/$log"
done
exit $status
