"""Finds and runs the program `snnagent`, and turns what it logs into exceptions and warnings."""

import contextlib
import importlib.metadata
import inspect
import os
import re
import shutil
import signal
import subprocess
import warnings
from collections.abc import Iterable
from pathlib import Path

FilePath = str | os.PathLike[str]

PACKAGE = Path(__file__).parent
LOG_LINE = re.compile(r"\[(?P<level>[A-Z]+)\] \[[\d.]+\] \[\S+\]: (?P<text>.*)|snnagent: warning: (?P<warning>.*)")
# A crash prints the stack of every goroutine.
MOST_LINES = 30


class AgentError(Exception):
    """The agent refused a request, could not start, or has ended."""


class AgentWarning(UserWarning):
    """The agent goes on, but something may be amiss, such as a full memory or an unknown label in a goal."""


def find() -> str:
    """Returns the program that was installed with this package, or else the one on the PATH."""
    folders = [str(PACKAGE.parent / "bin"), *os.get_exec_path()]  # the first is that of pip's --target
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        files = importlib.metadata.files("snnagent") or []
        folders[:0] = [os.path.dirname(file.locate()) for file in files if file.name == "snnagent"]
    if program := shutil.which("snnagent", path=os.pathsep.join(folders)):
        return program
    raise AgentError("the program snnagent is neither installed with this package nor on the PATH")


def run(*arguments: FilePath) -> str:
    """Runs a command of the program to its end, and returns its output."""
    done = subprocess.run([find(), *arguments], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    warned, others = read_log(done.stderr)
    warn(warned)
    if done.returncode != 0:
        raise AgentError(explain(done.returncode, others))
    return done.stdout


def read_log(text: str) -> tuple[list[str], list[str]]:
    """Returns the warnings, and the lines that are not the log's, such as the program's last words."""
    warned: list[str] = []
    others = []
    for line in text.splitlines():
        if not (match := LOG_LINE.fullmatch(line)):
            others.append(line)
        elif match["level"] not in ("DEBUG", "INFO"):
            warned.append(match["text"] or match["warning"])
    return warned, others


def explain(status: int, last_words: list[str]) -> str:
    """Says why the program has ended: in its own words, unless it crashed or was killed."""
    if last_words and last_words[0].startswith("snnagent: "):
        return "\n".join(last_words).removeprefix("snnagent: ")
    how = f"on signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"with status {status}"
    return "\n".join([f"the agent has ended {how}", *last_words[:MOST_LINES]])


def warn(texts: Iterable[str]) -> None:
    """Gives each warning once, as coming from the line that called this package."""
    for text in dict.fromkeys(texts):
        frame, level = inspect.currentframe(), 1
        while frame and Path(frame.f_code.co_filename).parent == PACKAGE:
            frame, level = frame.f_back, level + 1
        warnings.warn(text, AgentWarning, stacklevel=level)
