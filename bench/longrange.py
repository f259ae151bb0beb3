"""Times series on long-range kernels beside the first release, and prints Markdown tables.

Each figure is the CPU time, user and system, of one `lrh run` with an empty cache. It includes
starting up and building the lattice. The two runs of the release take about three minutes.
"""

import argparse
import math
import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

LRH = os.environ.get("LRH", "lrh")

# Litim's regulator, written so that the release can run it too.
KERNEL = """import "math"
box := []int{%s}
lattice := lrh.Kernel{Box: box, DropOnSite: true, J: func(p []float64, k float64) float64 {
	energy := 0.0
	for _, q := range p {
		energy += 2 - 2*math.Cos(q)
	}
	return -math.Max(energy, k*k)
}}.At(2.1)
"""
CALLS = {
    "χ₂": "lrh.Susceptibility(lrh.Ising(), lattice, %d)",
    "potential": "lrh.Potential(lrh.Ising(), lattice, %d, 0.5)",
    "S(q)": "lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lattice, Order: %d, "
    'Quantity: "structure-factor at 1,0,0"}.Series()',
    "all G(x)": "lrh.TwoPoint(lrh.Ising(), lattice, %d).At(1, 0, 0)",
    "μ₂": "lrh.SecondMoment(lrh.Ising(), lattice, %d)",
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(script: str, binary: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "work.go")
        path.write_text(script)
        environment = os.environ | {"LRH_CACHE": folder, "LRH_PROGRESS": "0"}
        process = subprocess.Popen(
            [binary, "run", path], env=environment, stdout=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{binary} failed on\n{script}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


@cache
def on_kernel(work: str, order: int, side: int, dimension: int = 3, binary: str = LRH) -> Cost:
    box = ", ".join([str(side)] * dimension)
    return run(f"{KERNEL % box}fmt.Println({CALLS[work] % order})\n", binary)


def on_sc(work: str, order: int) -> Cost:
    return run(f"lattice := lrh.SC()\nfmt.Println({CALLS[work] % order})\n", LRH)


def row(work: str, cost: Cost, baseline: str, base: Cost) -> None:
    print(
        f"| {work} | {cost.seconds:.3g} s | {cost.megabytes:.0f} MB | "
        f"{baseline}: {base.seconds:.3g} s | {cost.seconds / base.seconds:.2g}× |",
        flush=True,
    )


def compare() -> None:
    script = Path(__file__).with_name("released.sh")
    released = os.environ.get("LRH_RELEASED") or subprocess.check_output(script, text=True).strip()
    print("| Work | CPU time | Memory | Baseline | Ratio |")
    print("| --- | --- | --- | --- | --- |")
    before = on_kernel("χ₂", 8, 12, binary=released)
    row("χ₂ on 12³, order 8", on_kernel("χ₂", 8, 12), "first release", before)
    baseline, before = "first release, χ₂ on 16³, order 7", on_kernel("χ₂", 7, 16, binary=released)
    row("χ₂ on 16³, order 9", on_kernel("χ₂", 9, 16), baseline, before)
    row("potential on 12⁴, order 8", on_kernel("potential", 8, 12, 4), baseline, before)
    row("all G(x) on sc, order 18", on_sc("all G(x)", 18), "μ₂", on_sc("μ₂", 18))


def growth() -> None:
    print("| Work | Order | Boxes | CPU times | Memory | Power of V |")
    print("| --- | --- | --- | --- | --- | --- |")
    for work, order, small, large in (
        ("χ₂", 5, 32, 64),
        ("χ₂", 7, 24, 32),
        ("χ₂", 9, 16, 24),
        ("χ₂", 10, 8, 10),
        ("S(q)", 5, 24, 32),
        ("S(q)", 8, 16, 24),
        ("S(q)", 9, 8, 10),
        ("all G(x)", 5, 16, 24),
        ("all G(x)", 8, 12, 16),
    ):
        first, second = on_kernel(work, order, small), on_kernel(work, order, large)
        power = math.log(second.seconds / first.seconds, (large / small) ** 3)
        print(
            f"| {work} | {order} | {small}³, {large}³ | {first.seconds:.2g} s, "
            f"{second.seconds:.2g} s | {second.megabytes:.0f} MB | {power:.1f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["compare", "growth"], help="print one of the tables")
    only = parser.parse_args().only
    if only != "growth":
        compare()
        print()
    if only != "compare":
        growth()


if __name__ == "__main__":
    main()
