"""Times the highest orders of series, checks their results, and prints a Markdown table.

records.py quick     beside the released commit, where that takes seconds
records.py slow      the same where it takes minutes
records.py cores     two cores beside one
records.py records   χ₂ on sc to order 26 and the potential to order 24

Each run starts with an empty cache. If $RECORDS_CACHE names a folder, the records
keep their tables in it, so that they resume and serve other models.
"""

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import measure
from measure import LRH, heading, released, row

# Ising χ₂ on sc in v = tanh K: OEIS A002913 to order 25. Order 26 is Fujiwara and
# Arisue's, second-hand from three copies that agree.
ISING_CHI2 = """
1 6 30 150 726 3510 16710 79494 375174 1769686 8306862 38975286 182265822 852063558
3973784886 18527532310 86228667894 401225368086 1864308847838 8660961643254 40190947325670
186475398518726 864404776466406 4006394107568934 18554916271112254 85923704942057238
397637244058624494
""".split()

CHI2 = "--lattice sc --quantity chi2 --variable v"
MU2 = "--lattice sc --quantity mu2 --variable v"
POTENTIAL = "--lattice sc --quantity potential --phi 1/3"
SIX_DIMENSIONS = "--lattice hypercubic:6 --quantity chi2 --variable v"


@dataclass(frozen=True)
class Run:
    coefficients: list[Any]
    cpu: float
    wall: float
    megabytes: float


def series(options: str, order: int, cache: str = "", binary: str = LRH, cores: int = 0) -> Run:
    command = [binary, "series", *options.split(), "--order", str(order), "--format", "json"]
    if "--model" not in command:
        command += ["--model", "ising"]
    cost = measure.run(command, cache, cores)
    return Run(json.loads(cost.output)["coefficients"], cost.cpu, cost.wall, cost.megabytes)


def require_equal(what: str, got: Sequence[object], want: Sequence[object]) -> None:
    if list(got) != list(want):
        sys.exit(f"{what} differ:\n{got}\n{want}")


def beside_released(cases: list[tuple[str, str, int]]) -> None:
    heading("Series", "Order", "CPU time", "Memory", "First release", "Faster by")
    for name, options, order in cases:
        new, old = series(options, order), series(options, order, binary=released())
        require_equal(f"{name} and the released result", new.coefficients, old.coefficients)
        cost = f"{new.cpu:.3g} s", f"{new.megabytes:.0f} MB"
        row(name, str(order), *cost, f"{old.cpu:.3g} s", f"{old.cpu / new.cpu:.1f}×")


def quick() -> None:
    beside_released(
        [
            ("χ₂ on sc", CHI2, 22),
            ("the potential on sc", POTENTIAL, 20),
            ("μ₂ on sc", MU2, 20),
            ("χ₂ in six dimensions", SIX_DIMENSIONS, 18),
        ]
    )


def slow() -> None:
    beside_released([("χ₂ on sc", CHI2, 24), ("the potential on sc", POTENTIAL, 22)])


def cores() -> None:
    heading("Series", "Order", "One core", "Two cores", "Faster by")
    for name, options, order in (("χ₂ on sc", CHI2, 24), ("the potential on sc", POTENTIAL, 22)):
        one, two = (series(options, order, cores=n) for n in (1, 2))
        require_equal(f"{name} on one and two cores", one.coefficients, two.coefficients)
        row(
            name,
            str(order),
            f"{one.wall:.3g} s",
            f"{two.wall:.3g} s",
            f"{one.wall / two.wall:.2f}×",
        )


def product(*factors: list[Fraction]) -> list[Fraction]:
    result = factors[0]
    for f in factors[1:]:
        result = [
            sum((result[k] * f[n - k] for k in range(n + 1)), Fraction()) for n in range(len(f))
        ]
    return result


def power_of_phi(potential: Run, n: int) -> list[Fraction]:
    return [
        sum(
            (Fraction(t["coefficient"]) for t in terms if t["powers"].get("phi", 0) == n),
            Fraction(),
        )
        for terms in potential.coefficients
    ]


def check_derivatives(potential: Run, chi2: Run, chi4: Run) -> None:
    """U = φ²/2 + φ⁴/12 + … − 3Kφ² + Γ has U₂ = 1/χ₂ and U₄ = −χ₄/χ₂⁴ at φ = 0."""
    u2 = [2 * c for c in power_of_phi(potential, 2)]
    u4 = [24 * c for c in power_of_phi(potential, 4)]
    u2[0], u2[1], u4[0] = u2[0] + 1, u2[1] - 6, u4[0] + 2
    second, fourth = ([Fraction(c) for c in run.coefficients] for run in (chi2, chi4))
    require_equal("U₂χ₂ and 1", product(u2, second), [1] + [0] * (len(u2) - 1))
    require_equal("U₄χ₂⁴ and −χ₄", product(u4, *[second] * 4), [-c for c in fourth])


def records(chi2_order: int = 26, potential_order: int = 24) -> None:
    def timed(name: str, options: str, order: int, cache: str) -> Run:
        run = series(options, order, cache)
        row(name, str(order), f"{run.cpu:.3g} s", f"{run.wall:.3g} s", f"{run.megabytes:.0f} MB")
        return run

    heading("Series on sc", "Order", "CPU time", "Wall time", "Memory")
    with tempfile.TemporaryDirectory() as scratch:
        folder = os.environ.get("RECORDS_CACHE", scratch)
        even, whole = f"{folder}/chi2", f"{folder}/potential"
        ising = timed("χ₂, Ising", CHI2, chi2_order, even)
        require_equal(
            "χ₂ and the published series", ising.coefficients, ISING_CHI2[: chi2_order + 1]
        )
        for model in ("spin:1", "phi4:1.1"):
            timed(
                f"χ₂, {model}, from that table", f"--lattice sc --model {model}", chi2_order, even
            )

        timed("the potential, Ising, φ = 1/3", POTENTIAL, potential_order, whole)
        symbolic = "--lattice sc --quantity potential --phi phi"
        check_derivatives(
            timed("the same for any φ, from that table", symbolic, potential_order, whole),
            series("--lattice sc --quantity chi2", potential_order, even),
            series("--lattice sc --quantity chi4", potential_order, whole),
        )
    print("\nχ₂ equals the published series, and the potential's derivatives give χ₂ and χ₄.")


def main() -> None:
    parts = {"quick": quick, "slow": slow, "cores": cores, "records": records}
    if len(sys.argv) < 2 or not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:]:
        parts[name]()
        print()


if __name__ == "__main__":
    main()
