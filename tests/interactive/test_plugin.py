"""The example of a kernel with more compiled packages, built as its user would."""

import os
import shutil
import subprocess
import uuid
from pathlib import Path

from jupyter_client.manager import KernelManager

from sandbox import ROOT

from .client import running


def test_another_module_builds_its_own_kernel(tmp_path: Path) -> None:
    module = tmp_path / "treekernel"
    built = shutil.ignore_patterns("go.work*", "bindings*", "treekernel")
    shutil.copytree(ROOT / "examples" / "plugin", module, ignore=built)
    prefix = Path(os.environ["JUPYTER_PATH"]).parent.parent
    for command in [
        ["go", "work", "init", ".", str(ROOT)],
        ["go", "generate"],
        ["go", "vet", "./..."],  # the linter does not reach this module
        ["go", "build"],
        ["./treekernel", "install", "--prefix", str(prefix)],
    ]:
        subprocess.run(command, cwd=module, check=True)

    with running(KernelManager(kernel_name="treekernel")) as kernel:
        # Cayley's formula gives the complete graph on four vertices 4² trees.
        result = kernel.run('spanning.Trees(lrh.ParseGraph("0-1 0-2 0-3 1-2 1-3 2-3"))').result()
        assert result == {"text/plain": "τ = 16", "text/latex": r"$\displaystyle \tau = 16$"}
        code = 'import "example.org/treekernel/spanning"\nspanning.Trees(lrh.ParseGraph("1-2 1-2"))'
        assert kernel.text(code) == "τ = 2"
        assert kernel.complete("spanning.Tr")["matches"] == ["Trees"]
        help_text = kernel.reply(kernel.raw.inspect("spanning.Trees"))["data"]["text/plain"]
        assert "Kirchhoff" in help_text


def test_build_takes_a_published_module_and_a_local_one(lrh: Path, tmp_path: Path) -> None:
    # Only the binary and the user's module are here, as after pip install.
    program = shutil.copy(lrh, tmp_path)
    shutil.copytree(ROOT / "examples" / "plugin", tmp_path / "my trees")
    unknown = [program, "eval", 'import "github.com/google/uuid"']
    error = subprocess.run(unknown, cwd=tmp_path, capture_output=True, text=True).stderr
    assert "\nlrh build --with github.com/google/uuid\n" in error

    prefix = Path(os.environ["JUPYTER_PATH"]).parent.parent
    build = [program, "build", "--prefix", prefix, "--with", "github.com/google/uuid@v1.6.0"]
    subprocess.run([*build, "--with", "./my trees"], cwd=tmp_path, check=True)
    # A build that fails leaves that kernel as it is.
    (tmp_path / "my trees" / "spanning" / "broken.go").write_text("package spanning\nvar _ = x")
    failed = subprocess.run([*build, "--with", "./my trees"], cwd=tmp_path, capture_output=True)
    assert failed.returncode == 1
    assert b"undefined: x" in failed.stderr

    with running(KernelManager(kernel_name="lrh-uuid")) as kernel:
        # Value returns a type of database/sql/driver, which nobody has asked for.
        code = 'uuid.NewSHA1(uuid.NameSpaceDNS, []byte("example.org")).Value()'
        assert kernel.text(code) == str(uuid.uuid5(uuid.NAMESPACE_DNS, "example.org"))
        assert kernel.text('spanning.Trees(lrh.ParseGraph("0-1 1-2 0-2"))') == "τ = 3"
        assert kernel.complete("uuid.MustP")["matches"] == ["MustParse"]
        assert (
            "lrh build --name lrh-uuid --with github.com/google/uuid@v1.6.0 "
            f"--with '{tmp_path}/my trees' --with net/url"
        ) in kernel.run('import "net/url"').error()
