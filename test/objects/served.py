"""Our agent as a learner, through `snnagent serve`."""

import json
import os
import shlex
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from client import Agent, AgentError

from .course import Course
from .learners import GaveUp
from .strips import Move, Problem, State, from_label, label, labels
from .walks import Experience


def activities(course: Course) -> list[str]:
    typed = course.world.variant == "own"
    return [
        label((action.name, *(f"?is_{kind}" if typed else "?" for kind in action.argument_types())))
        for action in course.domain.actions.values()
    ]


def learn_request(experience: Experience, tells_failure: bool) -> dict[str, Any]:
    request = {"before": labels(experience.before), "activity": label(experience.move)}
    return request | {"after": labels(experience.after)} | ({"failed": True} if tells_failure else {})


@contextmanager
def children_log_to(file: IO[str]) -> Iterator[None]:
    """The client's process takes our standard error for its own."""
    ours = os.dup(2)
    os.dup2(file.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(ours, 2)
        os.close(ours)


class Served:
    """`patience` is the most seconds for one trial."""

    def __init__(
        self, course: Course, program: str, patience: float, options: Sequence[str] = (), names: Sequence[str] = ()
    ) -> None:
        self.activities, self.options = names or activities(course), [f"--seed={course.seed}", *options]
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.program = program
        self.start()
        # With faults, a move that failed cannot be told from its two readings.
        self.tells_failures = course.world.variant == "faults"
        self.patience = patience
        self.requests: list[dict[str, Any]] = []
        self.warnings: set[str] = set()

    def start(self) -> None:
        with children_log_to(self.log):
            self.agent = Agent(self.activities, self.options, self.program)

    def ask(self, op: str, **keys: Any) -> dict[str, Any]:
        self.requests.append({"op": op, **keys})
        answer = self.agent.ask(op, **keys)
        self.warnings.update(answer.get("warnings", []))
        return answer

    def close(self) -> None:
        with self.log:
            try:
                self.agent.close()
            except AgentError as error:
                self.log.seek(0)
                lines = [line for line in self.log if not line.startswith(("[INFO]", "[WARN]"))]
                raise AgentError(f"{error}\n{''.join(lines)}") from None

    def learn(self, experience: Experience) -> None:
        self.ask("learn", **learn_request(experience, self.tells_failures and experience.failed))

    def explore(self, state: State) -> Move:
        return from_label(self.ask("act", situation=labels(state))["activity"])

    def predict(self, state: State, move: Move) -> State:
        answer = self.ask("predict", situation=labels(state), activity=label(move))
        return state if answer["fails"] else frozenset(map(from_label, answer["features"]))

    def begin(self, problem: Problem) -> None:
        self.ask("episode")
        self.goal, self.seconds = labels(problem.goal), 0.0

    def act(self, state: State) -> Move:
        situation, start = labels(state), time.perf_counter()
        activity = self.ask("act", situation=situation, goal=self.goal)["activity"]
        self.seconds += time.perf_counter() - start
        if self.seconds > self.patience:
            raise GaveUp("out of time")
        return from_label(activity)

    def laws(self) -> list[str]:
        return list(self.ask("laws")["laws"])

    def save_requests(self, folder: Path, name: str) -> None:
        """Writes them, and a script that sends them to a program again."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.jsonl").write_text("".join(json.dumps(request) + "\n" for request in self.requests))
        arguments = shlex.join([f"--activities={','.join(self.activities)}", *self.options])
        script = f'"${{1:-snnagent}}" serve {arguments} < "$(dirname "$0")/{name}.jsonl"\n'
        (folder / f"{name}.sh").write_text(script)
