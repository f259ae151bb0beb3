def main() -> None:
    side, mass2, limit = 48, 0.1, 1000000
    field = [[0.0] * side for _ in range(side)]
    middle = side // 2
    for _ in range(600):
        for i in range(1, side - 1):
            for j in range(1, side - 1):
                total = field[i - 1][j] + field[i + 1][j] + field[i][j - 1] + field[i][j + 1]
                if i == middle and j == middle:
                    total += 1
                field[i][j] = total / (4 + mass2)
    composite, primes = [False] * limit, 0
    for p in range(2, limit):
        if not composite[p]:
            primes += 1
            for multiple in range(p * p, limit, p):
                composite[multiple] = True
    print(f"{field[middle][middle]:.8f} {primes}")


main()
