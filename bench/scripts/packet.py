import cmath
import math


def fft(x: list[complex], sign: float) -> list[complex]:
    n = len(x)
    if n == 1:
        return x
    even, odd = fft(x[::2], sign), fft(x[1::2], sign)
    out, half = [0j] * n, n // 2
    for k in range(half):
        t = cmath.rect(1, sign * 2 * math.pi * k / n) * odd[k]
        out[k], out[k + half] = even[k] + t, even[k] - t
    return out


def main() -> None:
    n, width, dt = 512, 20.0, 0.01

    def position(i: int) -> float:
        return width * (i / n - 0.5)

    psi = [complex(math.exp(-((position(i) - 1) ** 2) / 2)) for i in range(n)]
    for _ in range(120):
        for i in range(n):
            psi[i] *= cmath.exp(-0.5j * dt * position(i) * position(i))
        psi = fft(psi, -1)
        for i in range(n):
            k = 2 * math.pi / width * ((i + n // 2) % n - n // 2)
            psi[i] *= cmath.exp(-0.5j * dt * k * k) / n
        psi = fft(psi, 1)
    density = [abs(z) ** 2 for z in psi]
    print(f"{sum(d * position(i) for i, d in enumerate(density)) / sum(density):.6f}")


main()
