"""Writes cumulants.json, the reference values of the tests, with mpmath's quadrature.

Run: python3 cumulants.py > cumulants.json
"""

import json
from collections.abc import Callable
from typing import Any

from mpmath import binomial, cosh, exp, inf, log, mp, mpf, nstr, quad, sqrt

mp.dps = 70


def cumulants(s: Callable[[Any], Any], h: str, points: list[Any], n: int) -> list[str]:
    """Return ω, ω₁, …, ω_n of the action s at the field h."""
    field = mpf(h)
    least = min(s(mpf(x)) - field * x for x in points[1:-1])
    raw = [quad(lambda x, k=k: x**k * exp(least + field * x - s(x)), points) for k in range(n + 1)]
    omega = [log(raw[0]) - least]
    for k in range(1, n + 1):
        omega.append(
            (raw[k] - sum(binomial(k - 1, j - 1) * omega[j] * raw[k - j] for j in range(1, k)))
            / raw[0]
        )
    return [nstr(x, 45) for x in omega]


def phi4(coupling: str) -> Callable[[Any], Any]:
    """Return the φ⁴ action."""
    return lambda x: x**2 + mpf(coupling) * (x**2 - 1) ** 2


LINE = [-inf, -8, -4, -2, -1, 0, 1, 2, 4, 8, inf]
WELLS = [-inf] + [sign + mpf(d) / 1000 for sign in (-1, 1) for d in (-20, -3, 0, 3, 20)] + [inf]
CASES: list[tuple[str, Callable[[Any], Any], str, list[Any], int]] = [
    ("phi4:1.1", phi4("1.1"), "0.3", LINE, 8),
    ("phi4:0.001", phi4("0.001"), "-2", LINE, 6),
    ("phi4:1e6", phi4("1e6"), "0.5", WELLS, 6),
    ("phi4:2", phi4("2"), "500", [-inf, 0, 3, 4, 5, inf], 4),
    ("cosh", cosh, "1.5", [-9, -4, -2, 0, 2, 4, 9], 6),
    ("kink", lambda x: x**2 + abs(x - mpf("0.3")), "0.5", [-inf, -4, 0, mpf("0.3"), 4, inf], 4),
    ("semicircle", lambda x: -log(sqrt(1 - x**2)), "2", [-1, 0, 1], 4),
]
print(
    json.dumps(
        {name: {"h": h, "omega": cumulants(s, h, points, n)} for name, s, h, points, n in CASES},
        indent=1,
    )
)
