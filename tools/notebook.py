#!/usr/bin/env python3
"""Write, execute and check the stored notebooks."""

import argparse
import copy
import difflib
import json
import os
import sys
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from sandbox import ROOT, lrh_binary, private_jupyter

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
KERNELSPEC = {"name": "lrh", "display_name": "Go (lrh)", "language": "go"}
# Without the kernel's versions, which would make outputs stale at each release of Go.
LANGUAGE_INFO = {"name": "go", "file_extension": ".go", "mimetype": "text/x-go"}

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def read(path: Path) -> NotebookNode:
    """Read a notebook, or Markdown whose ```go blocks are its code cells."""
    notebook: NotebookNode = jupytext.read(path)
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNELSPEC, "language_info": LANGUAGE_INFO}
    )
    for number, cell in enumerate(notebook.cells, start=1):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
    return notebook


def is_progress_bar(output: NotebookNode) -> bool:
    """Tell the bars, and the empty displays they leave, which come and go with machine load."""
    if output.output_type != "display_data":
        return False
    return "lrh/progress" in output.metadata or not any(output.data.values())


def executed(notebook: NotebookNode, folder: Path = ROOT / "notebooks") -> NotebookNode:
    """Return notebook with the outputs of a new kernel, free of all that differs between runs."""
    result = copy.deepcopy(notebook)
    client = NotebookClient(
        result, timeout=300, record_timing=False, resources={"metadata": {"path": folder}}
    )
    client.execute(env=os.environ | {"LRH_PROGRESS": "0"})
    result.metadata = notebook.metadata
    for cell in result.cells:
        if cell.cell_type == "code":
            cell.outputs = joined_streams([o for o in cell.outputs if not is_progress_bar(o)])
            # A widget ends with its kernel; without it, the first result shows.
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET_VIEW, None)
    return result


def joined_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Join neighbouring pieces of one stream, since timing decides where the kernel cuts it."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def stale_outputs(path: Path) -> str:
    """Return how the outputs stored at path differ from a new run's; empty when they agree."""
    stored = read(path)

    def lines(notebook: NotebookNode) -> list[str]:
        cells = json.loads(nbformat.writes(notebook))["cells"]
        return json.dumps(cells, indent=1, ensure_ascii=False).splitlines()

    difference = difflib.unified_diff(
        lines(stored), lines(executed(stored)), "stored", "new run", lineterm="", n=2
    )
    return "\n".join(line[:200] for line in list(difference)[:60])


def store(source: Path) -> None:
    """Execute source into notebooks/, under its own name."""
    target = ROOT / "notebooks" / source.with_suffix(".ipynb").name
    target.parent.mkdir(exist_ok=True)
    nbformat.write(executed(read(source)), target)
    print(f"{target.relative_to(ROOT)}: {target.stat().st_size // 1024} KiB")


def show(path: Path) -> None:
    """Print the code cells of a notebook with the plain text of their outputs."""
    for cell in read(path).cells:
        if cell.cell_type == "code":
            print(f"In [{cell.execution_count}]: {cell.source}")
            for output in cell.outputs:
                print(output.get("text") or output.get("data", {}).get("text/plain", output))
            print()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "action",
        choices=["store", "check", "markdown", "show"],
        help="store: execute NAME.md or NAME.ipynb into notebooks/NAME.ipynb; "
        "check: fail when stored outputs are stale; "
        "markdown: print a notebook as Markdown to edit; show: print its outputs as text",
    )
    parser.add_argument("files", nargs="*", type=Path, default=NOTEBOOKS)
    arguments = parser.parse_args()
    if arguments.action == "markdown":
        for path in arguments.files:
            print(jupytext.writes(read(path), "md"), end="")
        return 0
    if arguments.action == "show":
        for path in arguments.files:
            show(path)
        return 0
    failures = 0
    with private_jupyter(lrh_binary()):
        for path in arguments.files:
            try:
                if arguments.action == "store":
                    store(path)
                elif difference := stale_outputs(path):
                    failures += 1
                    print(f"{path} is stale:\n{difference}", file=sys.stderr)
            except CellExecutionError as error:
                failures += 1
                print(f"{path}: {error}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
