"""Programs, scripts and notebooks written for the release keep working."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from notebook import executed, read
from sandbox import ROOT

from .samples import DATA, RELEASE, WRITTEN, flags, run


@pytest.fixture(scope="module")
def released(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The files of the release, from the history."""
    folder = tmp_path_factory.mktemp("released")
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, stdout=subprocess.PIPE)
    assert archive.returncode == 0, f"commit {RELEASE} is needed: run git fetch --unshallow"
    subprocess.run(["tar", "-xf", "-"], cwd=folder, input=archive.stdout, check=True)
    return folder


def test_exported_names_are_compatible(released: Path, tmp_path: Path) -> None:
    assert "APIDIFF" in os.environ, "$APIDIFF must name apidiff, as it does in make test-python"
    apidiff = str(ROOT / os.environ["APIDIFF"])
    exports = tmp_path / "exports"
    subprocess.run([apidiff, "-m", "-w", exports, "lrh"], cwd=released, check=True)
    # It succeeds whatever it finds.
    command = [apidiff, "-m", "-incompatible", str(exports), "lrh"]
    changes = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    assert not changes, changes


def test_unkeyed_literals_compile(lrh: Path, tmp_path: Path) -> None:
    assert run(lrh, tmp_path, "run", DATA / "literals.go") == ""


def test_commands_and_flags_remain(lrh: Path, tmp_path: Path) -> None:
    then = json.loads((WRITTEN / "printed.json").read_bytes())["flags"]
    gone = set(then) - flags(lrh, tmp_path)
    assert not gone, sorted(gone)


def code_of(notebook: Path) -> list[str]:
    return [cell.source for cell in read(notebook).cells if cell.cell_type == "code"]


def test_notebooks_run(released: Path) -> None:
    notebooks = sorted(released.glob("notebooks/*.ipynb"))
    assert len(notebooks) == 10
    # test_stored_outputs_are_fresh runs today's notebooks, and so any code that one begins with.
    today = [code_of(path) for path in ROOT.glob("notebooks/*.ipynb")]
    for path in notebooks:
        code = code_of(path)
        if not any(cells[: len(code)] == code for cells in today):
            executed(read(path), path.parent)  # raises the error of a cell
