"""Installs the package as users do, each time into a new environment outside the clone."""

import os
import platform
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).parents[2]


class User:
    """Somebody with a new virtual environment, and neither Go nor snnagent on the PATH."""

    def __init__(self, home: Path) -> None:
        self.home, self.bin = home, home / "venv/bin"
        venv.create(home / "venv", symlinks=True)
        self.env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PATH": str(home)}

    def install(self, *arguments: str | Path, **variables: Any) -> None:
        pip = [sys.executable, "-m", "pip", "--python", self.bin / "python", "--disable-pip-version-check"]
        self.run(*pip, "install", *arguments, **variables)

    def run(self, *command: Any, folder: Path | None = None, **variables: str) -> str:
        env = self.env | variables
        done = subprocess.run(command, cwd=folder or self.home, env=env, capture_output=True, text=True)
        if done.returncode != 0:
            raise ChildProcessError(f"status {done.returncode}\n{done.stdout}{done.stderr}")
        return done.stdout

    def try_it(self, example: str, printed: list[str]) -> None:
        python, program = self.bin / "python", self.bin / "snnagent"
        for folder in (self.home, ROOT):  # the clone has a Go folder with the package's name
            assert self.run(python, "-c", example, folder=folder).splitlines() == printed != []
        assert "200 steps" in self.run(program, "launch", "steps:=200")
        version = self.run(python, "-c", "from importlib.metadata import version; print(version('snnagent'))").strip()
        assert self.run(program, "--version") == f"snnagent {version} (without ROS 2)\n"
        assert list(self.home.glob("venv/lib/*/site-packages/snnagent/py.typed"))


@pytest.fixture(scope="module")
def dist(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("dist")
    here = f"{sys.platform}-{'amd64' if platform.machine() == 'x86_64' else 'arm64'}"
    subprocess.run(["make", "dist", f"DIST={folder}", f"PLATFORMS={here}"], cwd=ROOT, check=True)
    return folder


def test_the_wheel_needs_no_go(dist: Path, tmp_path: Path, examples: Any) -> None:
    user = User(tmp_path)
    user.install("--no-index", "--find-links", dist, "snnagent")
    user.try_it(*examples("README.md")[0])

    [binary] = (file for file in dist.iterdir() if file.suffix != ".whl")
    assert user.run(binary, "--version") == user.run(user.bin / "snnagent", "--version")
    with pytest.raises(ChildProcessError, match="status 2"):
        user.run(user.bin / "snnagent", "lanch")
    command = [f"{user.bin}/snnagent", "serve", "--activities=a"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as server:
        assert server.stdin and server.stdout
        server.stdin.write(b'{"op":"episode"}\n')
        assert server.stdout.readline() == b"{}\n"
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0


def test_the_wheel_finds_its_program_in_a_target_folder(dist: Path, tmp_path: Path, examples: Any) -> None:
    user, (example, printed) = User(tmp_path), examples("README.md")[0]
    user.install("--target", "libs", *dist.glob("*.whl"))
    assert user.run(user.bin / "python", "-c", example, PYTHONPATH="libs").splitlines() == printed


def test_a_git_url_needs_go_only_to_install(tmp_path: Path, examples: Any) -> None:
    user, repository = User(tmp_path), tmp_path / "snnagent.git"
    (tmp_path / "git").symlink_to(str(shutil.which("git")))
    # A repository of its own has the changes that are not yet committed here.
    user.run("git", "init", "--bare", repository)
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}", "-c", "user.name=test", "-c", "user.email=test"]
    user.run(*git, "add", "--all")
    user.run(*git, "commit", "--no-gpg-sign", "--message=test")
    url = f"git+{repository.as_uri()}"

    (tmp_path / "go").write_text("#!/bin/sh\necho go version go1.18.1 linux/amd64\n")
    (tmp_path / "go").chmod(0o700)
    with pytest.raises(ChildProcessError, match=r"Go 1.21 or later must be on the PATH, and \S+ is Go 1.18"):
        user.install(url)
    user.install(url, PATH=f"{tmp_path}:{os.environ['PATH']}")
    (tmp_path / "go").unlink()
    user.try_it(*examples("README.md")[0])
    assert user.run(*git, "rev-parse", "HEAD")[:12] in user.run(user.bin / "snnagent", "--version")
