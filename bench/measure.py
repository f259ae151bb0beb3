"""What the benchmarks share: timing one process, the first release, and rows of Markdown."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LRH = os.environ.get("LRH", "lrh")


@dataclass(frozen=True)
class Cost:
    cpu: float  # user and system, with that of children
    wall: float
    megabytes: float
    output: bytes


def run(
    command: Sequence[str | Path], tables: str = "", cores: int = 0, keep_output: bool = True
) -> Cost:
    """Run a command with the given cache of tables, or else an empty one."""
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile() as output:
        environment = os.environ | {"LRH_CACHE": tables or empty, "LRH_PROGRESS": "0"}
        if cores:
            command = ["taskset", "-c", f"0-{cores - 1}", *command]
        start = time.perf_counter()
        sink = output if keep_output else subprocess.DEVNULL
        process = subprocess.Popen(command, stdout=sink, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return Cost(usage.ru_utime + usage.ru_stime, wall, megabytes, output.read())


@cache
def released() -> str:
    """Return the binary of the first release: $LRH_RELEASED, or one built from the history."""
    script = Path(__file__).with_name("released.sh")
    return os.environ.get("LRH_RELEASED") or subprocess.check_output(script, text=True).strip()


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def compare(work: str, cost: Cost, baseline: str, base: Cost) -> None:
    """Print a row under COMPARISON."""
    against = f"{baseline}: {base.cpu:.3g} s"
    row(
        work,
        f"{cost.cpu:.3g} s",
        f"{cost.megabytes:.0f} MB",
        against,
        f"{cost.cpu / base.cpu:.3g}×",
    )


COMPARISON = "Work", "CPU time", "Memory", "Baseline", "Ratio"
