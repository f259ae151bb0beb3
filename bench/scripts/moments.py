import math
from collections.abc import Callable

Function = Callable[[float], float]


class Quartic:
    def __init__(self, coupling: float) -> None:
        self.coupling = coupling

    def at(self, x: float) -> float:
        return x * x + self.coupling * (x * x - 1) * (x * x - 1)


class Tilted:
    def __init__(self, inner: Quartic, field: float) -> None:
        self.inner, self.field = inner, field

    def at(self, x: float) -> float:
        return self.inner.at(x) - self.field * x


def simpson(f: Function, a: float, b: float, fa: float, fm: float, fb: float, tol: float) -> float:
    m = (a + b) / 2
    left, right = f((a + m) / 2), f((m + b) / 2)
    coarse = (b - a) / 6 * (fa + 4 * fm + fb)
    fine = (b - a) / 12 * (fa + 4 * left + 2 * fm + 4 * right + fb)
    if b - a < 0.5 and abs(fine - coarse) < tol:
        return fine
    return simpson(f, a, m, fa, left, fm, tol / 2) + simpson(f, m, b, fm, right, fb, tol / 2)


def moment(s: Quartic | Tilted, weight: Function) -> float:
    def f(x: float) -> float:
        return weight(x) * math.exp(-s.at(x))

    return simpson(f, -5.0, 5.0, f(-5.0), f(0.0), f(5.0), 1e-10)


def main() -> None:
    total = 0.0
    for i in range(100):
        quartic = Quartic(0.5 + i / 100)
        s = Tilted(quartic, 0.3) if i % 2 == 1 else quartic
        total += moment(s, lambda x: x * x) / moment(s, lambda _: 1.0)
    print(f"{total:.6f}")


main()
