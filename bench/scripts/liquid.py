def main() -> None:
    dt = 0.002
    positions = [(i % 3 * 1.15, i // 3 % 3 * 1.15, i // 9 * 1.15) for i in range(27)]
    velocities = [[0.0, 0.0, 0.0] for _ in positions]
    for _ in range(800):
        for i, (x, y, z) in enumerate(positions):
            a = velocities[i]
            for j in range(i):
                u, v, w = positions[j]
                dx, dy, dz = x - u, y - v, z - w
                r2 = 1 / (dx * dx + dy * dy + dz * dz)
                r6 = r2 * r2 * r2
                kick = dt * 24 * r2 * r6 * (2 * r6 - 1)
                b = velocities[j]
                a[0] += dx * kick
                a[1] += dy * kick
                a[2] += dz * kick
                b[0] -= dx * kick
                b[1] -= dy * kick
                b[2] -= dz * kick
        positions = [
            (x + u * dt, y + v * dt, z + w * dt)
            for (x, y, z), (u, v, w) in zip(positions, velocities, strict=True)
        ]
    print(f"{sum(u * u + v * v + w * w for u, v, w in velocities) / 2:.5f}")


main()
