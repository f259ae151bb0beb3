"""Times graph listing beside nauty, and series from a cached table.

Each figure is the median wall time of several runs, with output to /dev/null.
"""

import os
import shutil
import tempfile
from functools import cache

from measure import LRH, Cost, heading, row, run

REPEATS = int(os.environ.get("BENCH_REPEATS", "5"))


def typical(command: list[str], tables: str = "", cores: int = 0, repeats: int = REPEATS) -> Cost:
    costs = [run(command, tables, cores, keep_output=False) for _ in range(repeats)]
    return sorted(costs, key=lambda cost: cost.wall)[repeats // 2]


@cache
def nauty(edges: int) -> Cost:
    prefix = "nauty-" if shutil.which("nauty-geng") else ""
    script = (
        f"set -eo pipefail; for n in $(seq 3 {edges}); do "
        f"{prefix}geng -q -C $n 0:{edges} | {prefix}multig -q -e{edges} -G; done"
    )
    return typical(["bash", "-c", script], repeats=min(REPEATS, 3))


def graphs(kind: str, edges: int, cores: int = 0) -> Cost:
    command = [LRH, "graphs", "--class", kind, "--edges", str(edges), "--format", "multig"]
    return typical(command, cores=cores)


def chi(model: str, order: int) -> list[str]:
    return [LRH, "series", "--model", model, "--lattice", "sc", "--order", str(order)]


def compare(work: str, cost: Cost, baseline: str, base: Cost) -> None:
    against, ratio = f"{baseline}: {base.wall:.3g} s", f"{cost.wall / base.wall:.2g}×"
    row(work, f"{cost.wall:.3g} s", f"{cost.megabytes:.0f} MB", against, ratio)


def main() -> None:
    heading("Work", "Wall time", "Memory", "Baseline", "Ratio")
    for edges in (16, 17):
        compare(f"1VI graphs, {edges} edges", graphs("1vi", edges), "nauty", nauty(edges))
    compare("1LI graphs, 16 edges", graphs("1li", 16), "nauty, 1VI, 16", nauty(16))
    compare("connected graphs, 14 edges", graphs("connected", 14), "nauty, 1VI, 16", nauty(16))
    two, one = graphs("1vi", 17, cores=2), graphs("1vi", 17, cores=1)
    compare("1VI graphs, 17 edges, two cores", two, "one core", one)
    first = typical(chi("ising", 20))
    with tempfile.TemporaryDirectory() as tables:
        run(chi("ising", 20), tables)
        for model in ("spin:1", "phi4:1.1"):
            cached = typical(chi(model, 20), tables)
            compare(f"χ₂ of {model} on sc, order 20, cached", cached, "empty cache", first)


if __name__ == "__main__":
    main()
