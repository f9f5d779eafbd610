"""What happens when the agent's process, or its caller, is interrupted or dies."""

import contextlib
import faulthandler
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from snnagent import Agent, AgentError, AgentWarning

LAW = "[dark] + press -> [lit, not dark]"


@pytest.fixture(autouse=True)
def a_hang_ends_the_tests() -> Iterator[None]:
    faulthandler.dump_traceback_later(120, exit=True)
    yield
    faulthandler.cancel_dump_traceback_later()


def is_gone(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def script(folder: Path, text: str) -> Path:
    file = folder / "program"
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o700)
    return file


@contextlib.contextmanager
def stopped(agent: Agent) -> Iterator[None]:
    os.kill(agent.pid, signal.SIGSTOP)
    os.waitid(os.P_PID, agent.pid, os.WSTOPPED)
    try:
        yield
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.kill(agent.pid, signal.SIGCONT)


@contextlib.contextmanager
def soon(handler: object) -> Iterator[None]:
    """Calls a signal's handler in the middle of what follows."""
    signal.signal(signal.SIGALRM, handler)  # type: ignore[arg-type]
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def test_an_agent_that_dies_in_a_request_fails_it_and_all_later_ones(lamp: Agent) -> None:
    with stopped(lamp), soon(lambda *_: os.kill(lamp.pid, signal.SIGKILL)), pytest.raises(AgentError, match="signal 9"):
        lamp.laws()
    assert is_gone(lamp.pid)
    with pytest.raises(AgentError, match="signal 9"):
        lamp.episode()


def test_a_death_that_no_request_met_is_reported_at_the_end() -> None:
    with pytest.raises(AgentError, match="signal 9"), Agent(["press"]) as agent:
        os.kill(agent.pid, signal.SIGKILL)


def test_a_memory_that_cannot_be_saved_is_an_exception(tmp_path: Path) -> None:
    (tmp_path / "folder").mkdir()
    with pytest.raises(AgentError, match="a.snn"), Agent(["press"], memory=tmp_path / "folder/a.snn") as agent:
        agent.learn(["dark"], "press", ["lit"])
        shutil.rmtree(tmp_path / "folder")
        (tmp_path / "folder").touch()


def test_a_crash_is_quoted(tmp_path: Path) -> None:
    with pytest.raises(AgentError, match="status 3\nout of order$"):
        Agent(["press"], program=script(tmp_path, "echo out of order >&2; exit 3"))


def test_a_long_log_blocks_nothing(tmp_path: Path) -> None:
    log = "yes '[INFO] [1.0] [serve]: hello' | head -n 50000; echo '[ERROR] [1.0] [serve]: the end'"
    with pytest.warns(AgentWarning, match="^the end$"):
        Agent(["press"], program=script(tmp_path, f'({log}) >&2; exec snnagent "$@"')).close()


@pytest.mark.parametrize("padding", [0, 1 << 20], ids=["while it waits", "while it writes"])
def test_after_ctrl_c_each_request_gets_its_own_answer(lamp: Agent, padding: int) -> None:
    with stopped(lamp):
        for _ in range(2):  # the second comes while it catches up
            with soon(signal.default_int_handler), pytest.raises(KeyboardInterrupt):
                lamp.predict(["dark", *["x"] * padding], "wait")
    assert lamp.predict(["dark"], "press").features == ["lit"]
    assert lamp.laws() == [LAW]


def test_a_signal_handler_may_close_it_in_a_request(lamp: Agent) -> None:
    def close(*_: object) -> None:
        os.kill(lamp.pid, signal.SIGCONT)
        lamp.close()

    with stopped(lamp), soon(close), pytest.raises(AgentError, match="is closed"):
        lamp.laws()


def test_threads_get_their_own_answers(lamp: Agent) -> None:
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda activity: "lit" in lamp.predict(["dark"], activity).features, ["press", "wait"] * 500)
        assert list(answers) == [True, False] * 500


def test_an_agent_that_is_closed_or_dropped_leaves_no_process(tmp_path: Path) -> None:
    closed, dropped = Agent(["press"]), Agent(["press"], memory=tmp_path / "a.snn")
    dropped.learn(["dark"], "press", ["lit"])
    pids = closed.pid, dropped.pid
    closed.close()
    closed.close()
    del dropped
    assert all(map(is_gone, pids)) and (tmp_path / "a.snn").exists()
    with pytest.raises(AgentError, match="is closed"):
        closed.laws()


CALLER = """
import os, signal, sys, snnagent
agent = snnagent.Agent(["press"], memory=sys.argv[1])
agent.learn(["dark"], "press", ["lit"])
"""
CTRL_C = """
try:
    os.killpg(0, signal.SIGINT)
    signal.pause()
except KeyboardInterrupt:
    for _ in range(1000):
        agent.laws()
"""
# The first child ends as a program does. The second holds the agent's input open until its parent has ended.
FORKS = """
if os.fork() == 0:
    try:
        agent.laws()
    except snnagent.AgentError:
        sys.exit(0)
    sys.exit(1)
assert os.wait()[1] == 0
agent.laws()
end, held = os.pipe()
if os.fork() == 0:
    os.close(held)
    os.read(end, 1)
    os._exit(0)
"""


@pytest.mark.parametrize(
    ("ending", "status"),
    [("", 0), ("os.kill(os.getpid(), signal.SIGKILL)", -9), (CTRL_C, 0), (FORKS, 0)],
    ids=["exit", "kill", "Ctrl-C", "forks"],
)
def test_it_lives_as_long_as_its_caller_and_then_saves(tmp_path: Path, ending: str, status: int) -> None:
    command = [sys.executable, "-c", CALLER + ending, tmp_path / "a.snn"]
    caller = subprocess.run(command, start_new_session=True, stderr=subprocess.PIPE, timeout=60)  # type: ignore[arg-type]
    assert (caller.returncode, caller.stderr) == (status, b"")
    deadline = time.monotonic() + 60
    while True:
        try:
            with Agent(memory=tmp_path / "a.snn") as agent:  # the file's lock is free once the process has ended
                assert agent.laws() == [LAW]
                break
        except AgentError:
            assert time.monotonic() < deadline
