from collections import Counter
from collections.abc import Iterator


def partitions(parts: list[int], left: int, most: int) -> Iterator[list[int]]:
    if left == 0:
        yield parts
    for part in range(min(left, most), 0, -1):
        parts.append(part)
        yield from partitions(parts, left - part, part)
        parts.pop()


def main() -> None:
    squares: Counter[int] = Counter()
    distinct = 0
    for parts in partitions([], 46, 46):
        squares[sum(part * part for part in parts)] += 1
        if len(set(parts)) == len(parts) and 1 in parts:
            distinct += 1
    common = sorted(squares, key=lambda total: (-squares[total], total))
    print(distinct, len(common), common[0], squares[common[0]])


main()
