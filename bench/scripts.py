"""Time scripts in lrh beside their twins in CPython and compiled, and print a Markdown table.

Usage: python bench/scripts.py [SCRIPT.go ...]

The default is bench/scripts/*.go. Each is a program that ends in func main, and has a twin
NAME.py that prints the same. lrh runs it as it is, and as a cell with the body of main at the top
level. A figure is the least CPU time of a few runs, start-up included. The binary is $LRH, or else
a new build.
"""

import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import run

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tools"))
from sandbox import ROOT, lrh_binary  # noqa: E402

RUNS = 3
Command = list[str | Path]


def as_cell(program: str) -> str:
    declarations, body = program.split("\nfunc main() {\n")
    return re.sub(r"(?m)^package main$", "", declarations) + "\n" + body.rstrip().removesuffix("}")


def measure(script: Path, binary: Path, folder: Path) -> list[float]:
    """Return the times of lrh on the program and on the cell, of CPython, and of compiled Go."""
    cell, compiled = folder / script.name, folder / script.stem
    cell.write_text(as_cell(script.read_text(encoding="utf-8")), encoding="utf-8")
    subprocess.run(["go", "build", "-o", compiled, script], cwd=ROOT, check=True)
    commands: list[Command] = [
        [binary, "run", script],
        [binary, "run", cell],
        [sys.executable, script.with_suffix(".py")],
        [compiled],
    ]
    rounds = [[run(command) for command in commands] for _ in range(RUNS)]
    outputs = {cost.output for each in rounds for cost in each}
    if len(outputs) != 1 or b"" in outputs:
        sys.exit(f"the forms of {script.name} print {outputs}")
    return [min(cost.cpu for cost in column) for column in zip(*rounds, strict=True)]


def main() -> None:
    scripts = [Path(name).resolve() for name in sys.argv[1:]]
    binary = lrh_binary()
    os.environ["LRH"] = str(binary)
    print("| Script | lrh | CPython | Ratio | At the top level | Ratio to compiled Go |")
    print("| --- | --- | --- | --- | --- | --- |")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for script in scripts or sorted((ROOT / "bench" / "scripts").glob("*.go")):
            program, cell, python, compiled = measure(script, binary, Path(folder))
            rows.append((program / python, cell / python, program / compiled))
            ratios = "{:.2f} | {:.2f} | {:.1f}".format(*rows[-1])
            print(f"| {script.stem} | {program:.2f} s | {python:.2f} s | {ratios} |", flush=True)
    means = map(statistics.geometric_mean, zip(*rows, strict=True))
    print("| geometric mean | | | {:.2f} | {:.2f} | {:.1f} |".format(*means))


if __name__ == "__main__":
    main()
