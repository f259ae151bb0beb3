"""Series with poles in N mean in SymPy what they mean in lrh."""

import csv
import json
import re
import subprocess
from pathlib import Path

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

N, K = sympy.symbols("N K")
ORDER = 7


def parse(text: str) -> sympy.Expr:
    return sympy.sympify(text, locals={"N": N})


def from_json(text: str) -> sympy.Expr:
    return sum(
        sympy.Rational(term["coefficient"])
        * sympy.Mul(*(parse(s) ** p for s, p in term["powers"].items()))
        * K**order
        for order, terms in enumerate(json.loads(text)["coefficients"])
        for term in (terms if isinstance(terms, list) else [{"coefficient": terms, "powers": {}}])
    )


def from_latex(text: str) -> sympy.Expr:
    text = re.sub(r"\\(begin|end)\{aligned\}|\\\\|\\[bB]ig[lr]|\\q+uad|\{\}|&|\+ O\(K.*", "", text)
    text = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", text)
    return parse(" ".join(text.replace(r"\,", "*").replace("{", "(").replace("}", ")").split()))


READERS = {
    "sympy": lambda text: sympy.sympify(text).removeO(),
    "json": from_json,
    "latex": from_latex,
    "mathematica": lambda text: parse_mathematica(text.split("+ O[")[0]).subs(
        sympy.Symbol("ncomp"), N
    ),
    "form": lambda text: parse(" ".join(text.split("=")[1].split(";")[0].split())),
    "csv": lambda text: sum(
        parse(c) * K ** int(order) for order, c in list(csv.reader(text.splitlines()))[1:]
    ),
}


@pytest.mark.parametrize("form", READERS)
def test_the_chain_has_its_bessel_functions(lrh: Path, form: str) -> None:
    command = "series --model vector:N --lattice chain --quantity correlation --at 1"
    command += f" --order {ORDER} --format {form}"
    text = subprocess.run(
        [lrh, *command.split()], check=True, capture_output=True, text=True
    ).stdout
    got = sympy.Poly(READERS[form](text), K)
    # u = I_{N/2}(NK)/I_{N/2-1}(NK) solves K u' + (N - 1) u = N K (1 - u²), which fixes each order.
    u = got.as_expr()
    rest = sympy.Poly(K * u.diff(K) + (N - 1) * u - N * K * (1 - u**2), K)
    assert got.degree() == ORDER
    assert [sympy.cancel(rest.nth(order)) for order in range(ORDER + 1)] == [0] * (ORDER + 1)
