"""Builds the Go program into the wheel, as its command `snnagent`. GOOS and GOARCH choose the platform."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).parent.parent
# The program is linked statically, so any C library will do. Go needs macOS 12.
PLATFORMS = {
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
}


def output(*command: str, folder: Path = ROOT) -> str:
    """Is empty if the command is missing or fails."""
    try:
        return subprocess.check_output(command, cwd=folder, text=True, stderr=subprocess.DEVNULL).strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def find_version() -> str:
    """The ROS 2 package's version, with the commit, by which pip tells a newer clone from the one that it installed."""
    release = ElementTree.parse(ROOT / "nodes/package.xml").findtext("version")
    commit = output("git", "--git-dir=.git", "rev-parse", "--short=12", "HEAD")
    return f"{release}+g{commit}" if commit else f"{release}"


def find_go() -> str:
    """From 1.21 on, Go fetches the version that go.mod asks for. A newer one often follows an old one on the PATH."""
    too_old = ""
    for go in filter(None, (shutil.which("go", path=folder) for folder in os.get_exec_path())):
        if found := re.search(r"go1\.(\d+)", output(go, "version", folder=Path(ROOT.anchor))):
            if int(found[1]) >= 21:
                return go
            too_old = f", and {go} is Go 1.{found[1]}"
    raise SystemExit(
        f"To build snnagent from source, Go 1.21 or later must be on the PATH{too_old}. "
        "Get it from https://go.dev/doc/install, or install a wheel from `make dist`, which needs no Go."
    )


class BuildProgram(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if os.name != "posix":
            raise SystemExit("The package snnagent runs on Linux and macOS. On Windows, install it in WSL.")
        go = find_go()
        self.folder = tempfile.TemporaryDirectory()
        program = str(Path(self.folder.name, "snnagent"))
        # Go's own version stamp fails the build in a clone that belongs to another user.
        flags = ["-buildvcs=false", f"-ldflags=-s -X main.revision={self.metadata.version}"]
        command = [go, "build", "-trimpath", *flags, "-o", program, "./cmd/snnagent"]
        if subprocess.call(command, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"}) != 0:
            raise SystemExit("Go could not build snnagent; its message is above.")
        system, processor = output(go, "env", "GOOS", "GOARCH").split()
        platform = PLATFORMS.get((system, processor)) or re.sub(r"\W", "_", sysconfig.get_platform())
        build_data.update(tag=f"py3-none-{platform}", pure_python=False, shared_scripts={program: "snnagent"})

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
