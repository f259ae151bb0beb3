"""What the release wrote and printed, and how it was asked to.

`samples.py BINARY` fills testdata/written anew. The binary must be a build of RELEASE.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

RELEASE = "18b8b55"
DATA = Path(__file__).resolve().parent / "testdata"
WRITTEN = DATA / "written"

BONDS = "--lattice 'bonds:1,0=1 0,1=1 1,1=1/2' --order 5"
INEXACT = "lrh.LongRange(lrh.Bond{[]int{1}, 1}, lrh.Bond{[]int{2}, math.Pi / 10})"

# Each command reads tables from the cache, and but for those of BUILDS leaves them there.
TABLES = {
    "plain": "series --lattice sc --order 8",
    "field": "series --lattice triangular --order 5 --model spin:1 --field 1/2",
    "potential": "series --lattice square --order 6 --quantity potential --phi 1/3",
    "moments": "series --lattice bcc --order 6 --quantity mu2",
    "symbolic-d": "series --lattice hypercubic:D --order 6",
    "honeycomb": "series --lattice honeycomb --order 8",
    "box": "eval 'lrh.Susceptibility(lrh.Ising(), lrh.Square().OnBox(3, 4), 5)'",
    "bonds": f"series {BONDS}",
    "inexact": f"eval 'lrh.Susceptibility(lrh.Ising(), {INEXACT}, 5)'",
}
# The release caches a quick table of such couplings only if it is merged from a shard.
BUILDS = {
    "bonds": f"table {BONDS} --output whole.lrh",
    "inexact": f"eval 'lrh.BlockTable{{Lattice: {INEXACT}, Order: 5}}"
    """.WriteShard(lrh.Shard{}, "whole.lrh")'""",
}

# Each command is split in two. Merged, the last gives the table of TABLES["plain"].
SHARDS = {
    "graphs": "graphs --class 1li --edges 5",
    "count": "graphs --class 1vi --edges 10 --bipartite --count",
    "table": "table --lattice sc --order 8 --quantity chi2",
}


def run(lrh: Path, cache: Path, command: str, *more: str | Path) -> str:
    """Return what a command prints. It must neither fail nor warn."""
    done = subprocess.run(
        [lrh, *shlex.split(command), *more],
        env=os.environ | {"LRH_CACHE": str(cache), "LRH_PROGRESS": "0"},
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, done.stderr) == (0, ""), f"lrh {command}: {done.stderr}"
    return done.stdout


def flags(lrh: Path, cache: Path, command: str = "") -> set[str]:
    """Return a command with its aliases and subcommands, and which flags take a value."""
    usage = run(lrh, cache, f"help {command}").partition("\nUsage:")[2]
    found = {f"lrh {command}".strip()}
    for short, long, value in re.findall(r"^  (?:(-\w),|   ) (--[\w-]+)( \S)?", usage, re.M):
        for flag in filter(None, [short, long]):
            found.add(" ".join(f"lrh {command} {flag} {value and 'VALUE'}".split()))
    for title, body in re.findall(r"^(\S.*):\n((?:  .*\n)+)", usage, re.M):
        if title == "Aliases":
            found |= {f"lrh {command} as {alias.strip()}" for alias in body.split(",")}
        elif not title.endswith(("Examples", "Flags", "topics")):
            for name in re.findall(r"^  (\S+)", body, re.M):
                found |= flags(lrh, cache, f"{command} {name}".strip())
    return found


def show_saved(lrh: Path, cache: Path, again: Path) -> dict[str, str]:
    """Load the saved values, save them again into a folder, and return what each shows."""
    files = sorted((WRITTEN / "saved").iterdir())
    shown: dict[str, str] = json.loads(run(lrh, cache, "run", DATA / "show.go", again, *files))
    return shown


def evaluate(lrh: Path, cache: Path, system: Path) -> str:
    return run(lrh, cache, "evaluate --order 4 --format json", system)


def record(lrh: Path, scratch: Path) -> dict[str, Any]:
    shutil.rmtree(WRITTEN, ignore_errors=True)
    (WRITTEN / "saved").mkdir(parents=True)
    run(lrh, scratch, "run", DATA / "save.go", WRITTEN / "saved")
    for name, command in BUILDS.items():
        run(lrh, scratch, command.replace("whole.lrh", str(scratch / name)))
        run(lrh, WRITTEN / "tables" / name, "merge", scratch / name)
    for name, command in SHARDS.items():
        (WRITTEN / "shards" / name).mkdir(parents=True)
        for part in range(2):
            path = WRITTEN / "shards" / name / f"{part}.lrh"
            run(lrh, scratch, command, f"--shard={part}/2", "--output", path)
    return {
        "flags": sorted(flags(lrh, scratch)),
        "saved": show_saved(lrh, scratch, scratch),
        "systems": {s.name: evaluate(lrh, scratch, s) for s in sorted(DATA.glob("systems/*"))},
        "tables": {name: run(lrh, WRITTEN / "tables" / name, c) for name, c in TABLES.items()},
        "shards": {name: run(lrh, scratch, SHARDS[name]) for name in ("graphs", "count")},
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        printed = record(Path(sys.argv[1]), Path(folder))
    text = json.dumps(printed, indent=1, ensure_ascii=False) + "\n"
    (WRITTEN / "printed.json").write_text(text, encoding="utf-8")
