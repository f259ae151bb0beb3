"""The ways to install lrh, each tried outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
from pathlib import Path

import nbformat
import pytest

from dist import build_archive, build_wheel
from sandbox import ROOT, private_folders


class Environment:
    """A new virtual environment that borrows the tests' Jupyter, and has no Go and no kernel."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.prefix = folder / "an env"
        venv.create(self.prefix, symlinks=True)
        self.python = self.prefix / "bin" / "python"
        (site_packages,) = self.prefix.glob("lib/*/site-packages")
        (site_packages / "jupyter.pth").write_text(sysconfig.get_path("purelib"))

    def pip_install(self, *arguments: str | Path) -> None:
        subprocess.run([self.python, "-m", "pip", "install", "--quiet", *arguments], check=True)

    def run(self, *command: str | Path) -> str:
        variables = private_folders(self.folder) | {
            "HOME": str(self.folder),
            "PATH": str(self.prefix / "bin"),
        }
        return subprocess.check_output(command, cwd=self.folder, env=variables, encoding="utf-8")

    def check_tour(self) -> None:
        self.run("lrh", "notebooks", "examples")
        flags = ["--to", "notebook", "--execute", "--stdout", "--ClearOutputPreprocessor.enabled=1"]
        executed = self.run("python", "-m", "nbconvert", *flags, "examples/01-tour.ipynb")
        assert r"\\frac{1}{240}" in executed


@pytest.fixture(scope="module")
def wheel(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return build_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory: pytest.TempPathFactory, wheel: Path) -> Environment:
    environment = Environment(tmp_path_factory.mktemp("user"))
    environment.pip_install("--no-index", wheel)
    return environment


def test_wheel_runs_the_tour_without_go(from_wheel: Environment) -> None:
    from_wheel.check_tour()


def test_wheel_and_archive_carry_all_notices(from_wheel: Environment, wheel: Path) -> None:
    name = "THIRD-PARTY-NOTICES.txt"
    notices = (from_wheel.prefix / "share/doc/lrh" / name).read_text(encoding="utf-8")
    built = subprocess.check_output(["go", "version", "-m", from_wheel.prefix / "bin/lrh"])
    modules = re.findall(r"^\tdep\t(\S+)\t(\S+)", built.decode(), re.M)
    assert len(modules) > 10
    for module, version in modules:
        assert f"\n{module} {version}: " in notices
    for owner in [
        "Go runtime",
        "Bitstream",
        "SIL OPEN FONT",
        "Bigelow & Holmes",
        "FreeType Project",
    ]:
        assert owner in notices
    with tarfile.open(build_archive(wheel, "linux", "amd64", from_wheel.folder)) as archive:
        (entry,) = (archive.extractfile(e) for e in archive if e.name.endswith(name))
        assert entry and entry.read().decode() == notices


def test_papermill_passes_parameters(from_wheel: Environment) -> None:
    cells = [
        nbformat.v4.new_code_cell("order := 2", metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell(
            "fmt.Println(lrh.Graphs(lrh.OneLI, order).Len(), title, couplings[0]/2, options)"
        ),
    ]
    kernelspec = {"name": "lrh", "display_name": "Go (lrh)", "language": "go"}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec})
    nbformat.write(notebook, from_wheel.folder / "in.ipynb")
    more = json.dumps({"title": 'é "χ"\\', "couplings": [1, 0.5], "options": {"exact": True}})
    from_wheel.run(
        "python", "-m", "papermill", "in.ipynb", "out.ipynb", "-p", "order", "6", "-y", more
    )
    last = nbformat.read(from_wheel.folder / "out.ipynb", 4).cells[-1]
    assert "".join(o.text for o in last.outputs) == '23 é "χ"\\ 0.5 map[exact:true]\n'


def test_git_url_runs_the_tour_and_uninstalls(tmp_path: Path) -> None:
    # A repository of the files as they are now, so that uncommitted work is tested too.
    repository = tmp_path / "lrh.git"
    git = ["git", "--git-dir", str(repository), "--work-tree", str(ROOT)]
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run(["git", "init", "--quiet", "--bare", repository], check=True)
    subprocess.run([*git, "add", "--all"], cwd=ROOT, check=True)
    subprocess.run([*git, *author, "commit", "--quiet", "--no-gpg-sign", "-m", "all"], check=True)

    environment = Environment(tmp_path)
    environment.pip_install(f"git+{repository.as_uri()}")
    environment.check_tour()
    spec = environment.prefix / "share/jupyter/kernels/lrh/kernel.json"
    assert spec.exists()
    environment.run("python", "-m", "pip", "uninstall", "--yes", "lrh")
    assert not spec.exists()


@pytest.fixture
def new_home(tmp_path: Path) -> dict[str, str]:
    """The environment of a user with an empty home, but with Go's caches as they are."""
    go = json.loads(subprocess.check_output(["go", "env", "-json", "GOCACHE", "GOPATH", "GOENV"]))
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER_", "XDG_"))}
    variables: dict[str, str] = kept | go | {"HOME": str(tmp_path / "a home")}
    return variables


def test_install_sh_proves_the_kernel_and_can_be_run_again(new_home: dict[str, str]) -> None:
    home = Path(new_home["HOME"])
    output = subprocess.check_output([ROOT / "install.sh"], env=new_home, text=True)
    assert "The kernel answers." in output

    # With --lab, the JupyterLab on PATH is the one that is started.
    output = subprocess.check_output(
        [ROOT / "install.sh", "--lab", "--show-config-json"], env=new_home, text=True
    )
    assert shutil.which("jupyter-lab", path=str(Path(sys.executable).parent))
    assert "/lab/tree/01-tour.ipynb" in output
    assert not (home / ".local/share/lrh/venv").exists()

    (spec,) = home.rglob("kernels/lrh/kernel.json")
    subprocess.run([home / ".local/bin/lrh", "uninstall"], env=new_home, check=True)
    assert not spec.exists()
