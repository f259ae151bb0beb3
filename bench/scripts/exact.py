from fractions import Fraction


def main() -> None:
    order, n = 160, 1800
    moments, cumulants = [Fraction(1)], [Fraction(0)]
    for k in range(1, order + 1):
        moments.append(moments[k - 1] / (k + 1))
        total = Fraction(0)
        for j in range(1, k):
            total += cumulants[j] * moments[k - j] * Fraction(j, k)
        cumulants.append(moments[k] - total)
    ways = [1] + [0] * n
    for part in range(1, n + 1):
        for size in range(part, n + 1):
            ways[size] += ways[size - part]
    print(cumulants[order].denominator.bit_length(), ways[n])


main()
