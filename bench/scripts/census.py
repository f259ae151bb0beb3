import os
import subprocess


def closed_walks(matrix: list[list[int]], start: int, at: int, left: int) -> int:
    if left == 1:
        return matrix[at][start]
    count = 0
    for following, lines in enumerate(matrix[at]):
        if lines > 0:
            count += lines * closed_walks(matrix, start, following, left - 1)
    return count


def main() -> None:
    command = [os.environ["LRH"], "graphs", "--class", "1li", "--edges", "9"]
    listing = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    odd = walks = 0
    for line in listing:
        n, _, _, *pairs = map(int, line.split())
        matrix = [[0] * n for _ in range(n)]
        for u, v, lines in zip(pairs[::3], pairs[1::3], pairs[2::3], strict=True):
            matrix[u][v] = matrix[v][u] = lines
        for v in range(n):
            odd += sum(matrix[v]) % 2
            walks += closed_walks(matrix, v, v, 7)
    print(len(listing), odd, walks)


main()
