"""Exported polynomials mean in SymPy what they mean in lrh."""

import csv
import json
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica


def weight(lrh: Path, degrees: str, basis: str, form: str) -> str:
    command = [str(lrh), "weight", degrees, "--basis", basis, "--format", form]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def from_json(text: str) -> sympy.Expr:
    return sympy.Add(
        *(
            sympy.Rational(Fraction(term["coefficient"]))
            * sympy.Mul(*(sympy.Symbol(name) ** power for name, power in term["powers"].items()))
            for term in json.loads(text)
        )
    )


@pytest.mark.parametrize(
    ("degrees", "basis"),
    [("2,2,3", "mixed"), ("2,2,3,4", "omega"), ("2,3,3", "gamma"), (",".join("2" * 10), "mixed")],
)
def test_sympy_reads_the_export(lrh: Path, degrees: str, basis: str) -> None:
    # Ten blocks have 1092 terms, which are exported in groups.
    exported = sympy.sympify(weight(lrh, degrees, basis, "sympy"))
    assert exported == from_json(weight(lrh, degrees, basis, "json"))


def test_mathematica_syntax_parses(lrh: Path) -> None:
    parsed = parse_mathematica(weight(lrh, "2,2,3", "omega", "mathematica"))
    named = parsed.replace(sympy.Function("omega"), lambda n: sympy.Symbol(f"omega{n}"))
    assert named == from_json(weight(lrh, "2,2,3", "omega", "json"))


def test_bases_agree_for_an_ising_spin(lrh: Path) -> None:
    """SymPy differentiates the free energy and the entropy, so it knows no Legendre relation."""
    h, phi, mean = sympy.Symbol("h"), sympy.Symbol("phi"), sympy.Rational(3, 5)
    values = {}
    for n in range(2, 10):
        omega = sympy.diff(sympy.tanh(h), h, n - 1).subs(sympy.tanh(h), mean)
        values[sympy.Symbol(f"omega{n}")] = omega
        values[sympy.Symbol(f"gamma{n}")] = sympy.diff(sympy.atanh(phi), phi, n - 1).subs(phi, mean)
    results = {
        sympy.sympify(weight(lrh, "2,2,2,3", basis, "sympy")).subs(values)
        for basis in ("mixed", "omega", "gamma")
    }
    assert len(results) == 1
    assert results.pop().is_Rational


def series(lrh: Path, options: str, form: str) -> str:
    command = [str(lrh), "series", "--lattice", "sc", *options.split(), "--format", form]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    "options",
    [
        "--model symbolic-even --order 9",  # its last orders are exported in groups
        "--model phi4:1.1 --order 5 --digits 12",
        "--model ising --quantity mass2 --order 4",
        "--model phi4:1.1 --quantity g4 --order 4",
    ],
)
def test_a_whole_series_means_the_same_in_each_export(lrh: Path, options: str) -> None:
    listed = json.loads(series(lrh, options, "json"))
    k, first = sympy.Symbol("K"), sympy.Rational(listed.get("power", "0"))
    wanted = [
        sympy.Rational(Fraction(c)) if isinstance(c, str) else from_json(json.dumps(c))
        for c in listed["coefficients"]
    ]

    exported = sympy.sympify(series(lrh, options, "sympy"))
    assert exported.getO() == sympy.O(k ** (first + len(wanted)))
    terms = sympy.expand(exported.removeO() / k**first)
    rows = list(csv.DictReader(series(lrh, options, "csv").splitlines()))
    assert len(rows) == len(wanted)
    for n, want in enumerate(wanted):
        got = terms.coeff(k, n)
        assert got == want if listed["exact"] else abs(got / want - 1) < 1e-11
        assert sympy.Rational(rows[n]["order"]) == first + n
        assert sympy.sympify(rows[n]["coefficient"], rational=True) == want


def test_mathematica_syntax_of_a_series_parses(lrh: Path) -> None:
    options = "--model symbolic-even --order 3"
    parsed = parse_mathematica(series(lrh, options, "mathematica"))
    named = parsed.replace(sympy.Function("omega"), lambda n: sympy.Symbol(f"omega{n}"))
    known = sympy.sympify(series(lrh, options, "sympy")).removeO()
    assert sympy.expand(named - known) == sympy.Function("O")(sympy.Symbol("K")) ** 4
