#!/usr/bin/env bash
# Prints the tables of docs/performance.md. `make bench` sets LRH and PYTHON.
set -euo pipefail
cd "$(dirname "$0")/.."

"$PYTHON" bench/records.py quick
for table in lattices enumeration scripts; do
	"$PYTHON" "bench/$table.py"
	echo
done
echo "| Work | lrh | ipykernel | Ratio |"
echo "| --- | --- | --- | --- |"
"$PYTHON" bench/kernel.py
echo
echo "| Benchmark | Time |"
echo "| --- | --- |"
go test -p 1 -run '^$' -bench '^Benchmark(Weight|Sym|Gamma|Order|Interpreted)' ./lrhlib/... ./kernel/cell | awk '
	$4 == "ns/op" {
		sub(/^Benchmark/, "", $1)
		sub(/-[0-9]+$/, "", $1)
		split("ns µs ms s", units, " ")
		for (unit = 1; $3 >= 999.5 && unit < 4; unit++) $3 /= 1000
		printf "| %s | %.3g %s |\n", $1, $3, units[unit]
	}
	/FAIL/ { print > "/dev/stderr" }'
