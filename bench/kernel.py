"""Time the lrh kernel beside ipykernel, and print rows of a Markdown table.

Usage: python bench/kernel.py

Both kernels are driven by the same client, in turns, and each figure is a median.
The binary is $LRH, or else a new build.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tools"))
from sandbox import lrh_binary, private_jupyter  # noqa: E402

STARTS = 11
SAMPLE = 100
TIMEOUT = 60
DEFINITIONS = {"lrh": "v{n} := {n}", "python3": "v{n} = {n}"}

Kernel = BlockingKernelClient


@contextmanager
def launched(name: str) -> Iterator[Kernel]:
    manager = KernelManager(kernel_name=name)
    manager.start_kernel(stderr=subprocess.DEVNULL)
    client = manager.client()
    client.start_channels()
    try:
        client.wait_for_ready(TIMEOUT)
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def round_trip(kernel: Kernel, code: str, expected: str | None) -> float:
    """Return the seconds until both the reply and the idle status have come."""
    start = time.perf_counter()
    request = kernel.execute(code)
    result = None
    while True:
        message = kernel.get_iopub_msg(timeout=TIMEOUT)
        if message["parent_header"].get("msg_id") != request:
            continue
        if message["msg_type"] == "execute_result":
            result = message["content"]["data"]["text/plain"]
        if message["content"].get("execution_state") == "idle":
            break
    while (reply := kernel.get_shell_msg(timeout=TIMEOUT))["parent_header"]["msg_id"] != request:
        pass
    elapsed = time.perf_counter() - start
    if reply["content"]["status"] != "ok" or result != expected:
        sys.exit(f"{code!r} gave {result!r}, not {expected!r}: {reply['content']}")
    return elapsed


def first_result(name: str) -> float:
    start = time.perf_counter()
    with launched(name) as kernel:
        round_trip(kernel, "1 + 1", "2")
        return time.perf_counter() - start


def print_row(work: str, measure: Callable[[str], float], repeats: int) -> None:
    times = [(measure("lrh"), measure("python3")) for _ in range(repeats)]
    ours, theirs = (1000 * statistics.median(column) for column in zip(*times, strict=True))
    print(f"| {work} | {ours:.1f} ms | {theirs:.1f} ms | {ours / theirs:.2f} |")


def main() -> None:
    with private_jupyter(lrh_binary()), ExitStack() as stack:
        print_row("Start to first result", first_result, STARTS)
        kernels = {name: stack.enter_context(launched(name)) for name in DEFINITIONS}
        for name, definition in DEFINITIONS.items():
            round_trip(kernels[name], definition.format(n=1), None)

        def trivial(name: str) -> float:
            return round_trip(kernels[name], "v1 + 1", "2")

        print_row("A trivial cell", trivial, SAMPLE)
        # Each cell leaves a variable behind, so that a cost that grows with the session shows.
        for n in range(SAMPLE, 1000):
            for name, definition in DEFINITIONS.items():
                round_trip(kernels[name], definition.format(n=n), None)
        print_row("A trivial cell after 1,000 cells, 900 of them definitions", trivial, SAMPLE)


if __name__ == "__main__":
    main()
