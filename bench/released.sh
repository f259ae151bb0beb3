#!/usr/bin/env bash
# Prints the path of the released lrh, which it first builds from this repository's history.
# Benchmarks use it as their baseline.
set -euo pipefail
cd "$(dirname "$0")/.."

commit=18b8b55
binary=$PWD/build/released/lrh-$commit
if [ ! -x "$binary" ]; then
	if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
		echo "the baseline needs commit $commit: use a clone with the whole history" >&2
		exit 1
	fi
	tree=$(mktemp -d)
	trap 'rm -rf "$tree"' EXIT
	git archive "$commit" | tar -x -C "$tree"
	CGO_ENABLED=0 go build -C "$tree" -trimpath -buildvcs=false -o "$binary" ./cmd/lrh >&2
fi
echo "$binary"
