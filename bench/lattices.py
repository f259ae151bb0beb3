"""Times series on unit cells and with symbols beside their baselines, and prints a Markdown table.

Each figure is the least CPU time, user and system, of several runs with an empty cache.
"""

import os
import resource
import subprocess
import tempfile
from functools import cache
from pathlib import Path

LRH = os.environ.get("LRH", "lrh")
REPEATS = int(os.environ.get("BENCH_REPEATS", "3"))
J1_J2 = "bonds:1,0={0};0,1={0};1,1={1};1,-1={1}"


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@cache
def series(lattice: str, order: int, options: str = "", binary: str = LRH) -> float:
    command = [binary, "series", "--lattice", lattice, "--order", str(order), *options.split()]
    times = []
    for _ in range(REPEATS):
        with tempfile.TemporaryDirectory() as folder:
            environment = os.environ | {"LRH_CACHE": folder, "LRH_PROGRESS": "0"}
            start = cpu_seconds()
            subprocess.run(command, stdout=subprocess.DEVNULL, env=environment, check=True)
            times.append(cpu_seconds() - start)
    return min(times)


def row(work: str, seconds: float, baseline: str, base: float) -> None:
    print(
        f"| {work} | {seconds:.3g} s | {baseline}: {base:.3g} s | {seconds / base:.2g}× |",
        flush=True,
    )


def main() -> None:
    script = Path(__file__).with_name("released.sh")
    released = os.environ.get("LRH_RELEASED") or subprocess.check_output(script, text=True).strip()
    print("| Work | CPU time | Baseline | Ratio |")
    print("| --- | --- | --- | --- |")
    for cell, bravais in (("kagome", "triangular"), ("pyrochlore", "fcc")):
        row(f"χ₂ on {cell}, order 18", series(cell, 18), bravais, series(bravais, 18))
    symbols, numbers = J1_J2.format("J1", "J2"), J1_J2.format("1", "1/4")
    row("χ₂ with J₁ and J₂, order 12", series(symbols, 12), "J₂/J₁ = 1/4", series(numbers, 12))
    row(
        "χ₂ on 8 open layers of sc, order 12",
        series("sc", 12, "--box inf,inf,open:8"),
        "periodic",
        series("sc", 12, "--box inf,inf,8"),
    )
    for lattice, order in (
        ("square", 20),
        ("triangular", 16),
        ("honeycomb", 20),
        ("sc", 20),
        ("bcc", 20),
        ("fcc", 16),
        ("diamond", 20),
    ):
        before = series(lattice, order, binary=released)
        row(f"χ₂ on {lattice}, order {order}", series(lattice, order), "first release", before)


if __name__ == "__main__":
    main()
