"""Times series on long-range kernels beside the first release, and prints Markdown tables.

Each figure is the CPU time, user and system, of one `lrh run` with an empty cache. It includes
starting up and building the lattice. The two runs of the release take about three minutes.
"""

import argparse
import math
import tempfile
from functools import cache
from pathlib import Path

from measure import COMPARISON, LRH, Cost, compare, heading, released, row, run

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


def run_script(script: str, binary: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "work.go")
        path.write_text(script)
        return run([binary, "run", path])


@cache
def on_kernel(work: str, order: int, side: int, dimension: int = 3, binary: str = LRH) -> Cost:
    box = ", ".join([str(side)] * dimension)
    return run_script(f"{KERNEL % box}fmt.Println({CALLS[work] % order})\n", binary)


def on_sc(work: str, order: int) -> Cost:
    return run_script(f"lattice := lrh.SC()\nfmt.Println({CALLS[work] % order})\n", LRH)


def beside_released() -> None:
    heading(*COMPARISON)
    before = on_kernel("χ₂", 8, 12, binary=released())
    compare("χ₂ on 12³, order 8", on_kernel("χ₂", 8, 12), "first release", before)
    baseline, before = (
        "first release, χ₂ on 16³, order 7",
        on_kernel("χ₂", 7, 16, binary=released()),
    )
    compare("χ₂ on 16³, order 9", on_kernel("χ₂", 9, 16), baseline, before)
    compare("potential on 12⁴, order 8", on_kernel("potential", 8, 12, 4), baseline, before)
    compare("all G(x) on sc, order 18", on_sc("all G(x)", 18), "μ₂", on_sc("μ₂", 18))


def growth() -> None:
    heading("Work", "Order", "Boxes", "CPU times", "Memory", "Power of V")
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
        power = math.log(second.cpu / first.cpu, (large / small) ** 3)
        boxes, times = f"{small}³, {large}³", f"{first.cpu:.2g} s, {second.cpu:.2g} s"
        row(work, str(order), boxes, times, f"{second.megabytes:.0f} MB", f"{power:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["compare", "growth"], help="print one of the tables")
    only = parser.parse_args().only
    if only != "growth":
        beside_released()
        print()
    if only != "compare":
        growth()


if __name__ == "__main__":
    main()
