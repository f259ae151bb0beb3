Site = tuple[int, int]
STEPS = [(1, 0), (0, 1), (-1, 0), (0, -1)]


def avoiding(at: Site, left: int, visited: set[Site]) -> int:
    if left == 0:
        return 1
    visited.add(at)
    count = 0
    x, y = at
    for dx, dy in STEPS:
        following = (x + dx, y + dy)
        if following not in visited:
            count += avoiding(following, left - 1, visited)
    visited.remove(at)
    return count


def returning(x: int, y: int, left: int, memo: dict[tuple[int, int, int], int]) -> int:
    if left == 0:
        return int(x == 0 and y == 0)
    key = (x, y, left)
    if key in memo:
        return memo[key]
    count = 0
    for dx, dy in STEPS:
        count += returning(x + dx, y + dy, left - 1, memo)
    memo[key] = count % 1000003
    return count % 1000003


print(avoiding((0, 0), 13, set()), returning(0, 0, 70, {}))
