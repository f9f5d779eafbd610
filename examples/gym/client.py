"""A client of `snnagent serve`. It needs only Python, so it can be copied into any project."""

import json
import subprocess
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

Situation = frozenset[str]


class Prediction(NamedTuple):
    situation: Situation
    chance: float


class AgentError(Exception):
    """The agent refused a request, or has ended."""


class Agent:
    """One `snnagent serve` process. Close it, so that it saves its memory if it has a file."""

    def __init__(self, activities: Sequence[str], options: Sequence[str] = (), program: str = "snnagent") -> None:
        names = ",".join(name.replace(",", r"\,") for name in activities)
        command = [program, "serve", f"--activities={names}", *options]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=-1)

    def ask(self, op: str, **keys: Any) -> dict[str, Any]:
        """Sends any request, and returns its answer."""
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(json.dumps({"op": op, **keys}).encode() + b"\n")
            self._process.stdin.flush()
            line = self._process.stdout.readline()
        except BrokenPipeError:
            line = b""
        if not line:
            raise AgentError(f"snnagent serve ended with status {self._process.wait()}")
        answer: dict[str, Any] = json.loads(line)
        if "error" in answer:
            raise AgentError(answer["error"])
        return answer

    def begin_episode(self) -> None:
        self.ask("episode")

    def learn(self, before: Situation, activity: str, after: Situation) -> None:
        self.ask("learn", before=sorted(before), activity=activity, after=sorted(after))

    def predict(self, situation: Situation, activity: str) -> Prediction:
        answer = self.ask("predict", situation=sorted(situation), activity=activity)
        return Prediction(situation if answer["fails"] else frozenset(answer["features"]), answer["chance"])

    def act(self, situation: Situation, goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> str:
        return str(self.ask("act", situation=sorted(situation), goal=sorted(goal), avoid=sorted(avoid))["activity"])

    def laws(self) -> list[str]:
        return list(self.ask("laws")["laws"])

    def close(self) -> None:
        """Ends the input, and waits until the memory is saved."""
        self._process.communicate()
        if self._process.returncode != 0:
            raise AgentError(f"snnagent serve ended with status {self._process.returncode}")
