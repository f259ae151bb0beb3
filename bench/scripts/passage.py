import heapq


def main() -> None:
    side, seed = 360, 7
    delay, times = [], [-1.0] * (side * side)
    for _ in times:
        seed = seed * 16807 % 2147483647
        delay.append(seed / 2147483647)
    times[0] = 0.0
    front = [(0.0, 0)]
    while front:
        time, site = heapq.heappop(front)
        y, x = divmod(site, side)
        for following in (
            (x + 1) % side + y * side,
            (x - 1) % side + y * side,
            x + (y + 1) % side * side,
            x + (y - 1) % side * side,
        ):
            if times[following] < 0:
                times[following] = time + delay[following]
                heapq.heappush(front, (times[following], following))
    order = sorted(range(len(times)), key=lambda i: times[i])
    print(f"{order[-1]} {times[order[len(order) // 2]]:.6f}")


main()
