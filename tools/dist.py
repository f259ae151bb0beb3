"""Build a wheel and an archive for each platform, and their checksums, into dist/."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from itertools import product
from pathlib import Path

from sandbox import ROOT

DIST = ROOT / "dist"


def build_wheel(folder: Path, **variables: str) -> Path:
    """Build a wheel into an empty folder, with more environment variables such as GOOS."""
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", str(folder)]
    subprocess.run(command, cwd=ROOT, env=os.environ | variables, check=True)
    (wheel,) = folder.glob("*.whl")
    return wheel


def build_archive(wheel: Path, goos: str, goarch: str, folder: Path = DIST) -> Path:
    """Pack the wheel's binary and notices with the manual, for those who have no Python."""
    name = "-".join([*wheel.name.split("-")[:2], goos, goarch])
    content = wheel.parent / name
    shutil.copytree(ROOT / "docs", content / "docs")
    shutil.copy(ROOT / "README.md", content)
    with zipfile.ZipFile(wheel) as files:
        (script,) = (entry for entry in files.namelist() if ".data/scripts/" in entry)
        binary = content / Path(script).name
        binary.write_bytes(files.read(script))
        (notices,) = (entry for entry in files.namelist() if "/share/doc/" in entry)
        (content / Path(notices).name).write_bytes(files.read(notices))
    binary.chmod(0o755)
    kind = "zip" if goos == "windows" else "gztar"
    return Path(shutil.make_archive(str(folder / name), kind, wheel.parent, name))


def main() -> None:
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    for goos, goarch in product(["linux", "darwin", "windows"], ["amd64", "arm64"]):
        with tempfile.TemporaryDirectory() as folder:
            wheel = build_wheel(Path(folder), GOOS=goos, GOARCH=goarch)
            build_archive(wheel, goos, goarch)
            shutil.move(wheel, DIST)
    sums = "".join(
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n"
        for path in sorted(DIST.iterdir())
    )
    (DIST / "SHA256SUMS").write_text(sums)
    print(sums, end="")


if __name__ == "__main__":
    main()
