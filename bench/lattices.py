"""Times series on unit cells, with symbols and for O(N) beside their baselines.

Each figure is the least CPU time of several runs with an empty cache.
"""

import os
from functools import cache

from measure import COMPARISON, LRH, Cost, compare, heading, released, run

REPEATS = int(os.environ.get("BENCH_REPEATS", "3"))
J1_J2 = "bonds:1,0={0};0,1={0};1,1={1};1,-1={1}"


@cache
def series(
    lattice: str, order: int, options: str = "", binary: str = LRH, repeats: int = REPEATS
) -> Cost:
    command = [binary, "series", "--lattice", lattice, "--order", str(order), *options.split()]
    return min((run(command) for _ in range(repeats)), key=lambda cost: cost.cpu)


def main() -> None:
    heading(*COMPARISON)
    for cell, bravais in (("kagome", "triangular"), ("pyrochlore", "fcc")):
        compare(f"χ₂ on {cell}, order 18", series(cell, 18), bravais, series(bravais, 18))
    symbols, numbers = J1_J2.format("J1", "J2"), J1_J2.format("1", "1/4")
    compare("χ₂ with J₁ and J₂, order 12", series(symbols, 12), "J₂/J₁ = 1/4", series(numbers, 12))
    compare(
        "χ₂ on 8 open layers of sc, order 12",
        series("sc", 12, "--box inf,inf,open:8"),
        "periodic",
        series("sc", 12, "--box inf,inf,8"),
    )
    compare(
        "χ₂ on sc with N a symbol, order 20",
        series("sc", 20, "--model vector:N", repeats=1),
        "first release, Ising",
        series("sc", 20, binary=released()),
    )
    for lattice, order in (
        ("square", 20),
        ("triangular", 16),
        ("honeycomb", 20),
        ("bcc", 20),
        ("fcc", 16),
        ("diamond", 20),
    ):
        before = series(lattice, order, binary=released())
        compare(f"χ₂ on {lattice}, order {order}", series(lattice, order), "first release", before)


if __name__ == "__main__":
    main()
