def inflate(chain: str) -> str:
    return "".join(["LS" if tile == "L" else "L" for tile in chain])


def main() -> None:
    chain = "L"
    for _ in range(27):
        chain = inflate(chain)
    factors: dict[str, int] = {}
    for i in range(len(chain) - 11):
        factor = chain[i : i + 12]
        factors[factor] = factors.get(factor, 0) + 1
    lines = [f"site={i} tiles={chain[i : i + 5].lower()} spin={i % 3 - 1}" for i in range(100000)]
    total = 0
    for line in "\n".join(lines).split("\n"):
        for field in line.split():
            key, _, value = field.partition("=")
            total += value.count("l") if key == "tiles" else int(value)
    print(len(chain), len(factors), total)


main()
