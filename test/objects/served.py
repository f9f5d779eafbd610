"""Our agent as a learner, through `snnagent serve`."""

import json
import shlex
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from snnagent import Agent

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


class Served:
    """`patience` is the most seconds for one trial. The agent runs from `start` to `close`."""

    def __init__(
        self, course: Course, program: str, patience: float, options: Sequence[str] = (), names: Sequence[str] = ()
    ) -> None:
        self.activities, self.options = names or activities(course), [f"--seed={course.seed}", *options]
        self.program = program
        self.agent: Agent | None = None
        # With faults, a move that failed cannot be told from its two readings.
        self.tells_failures = course.world.variant == "faults"
        self.patience = patience
        self.requests: list[dict[str, Any]] = []

    def start(self) -> None:
        self.agent = Agent(self.activities, options=self.options, program=self.program)

    def ask(self, op: str, **keys: Any) -> Any:
        """Calls the agent's method of that name, and keeps the request for a replay."""
        self.requests.append({"op": op, **keys})
        return getattr(self.agent, op)(**keys)

    def close(self) -> None:
        if self.agent:
            self.agent.close()

    def learn(self, experience: Experience) -> None:
        self.ask("learn", **learn_request(experience, self.tells_failures and experience.failed))

    def explore(self, state: State) -> Move:
        return from_label(self.ask("act", situation=labels(state)).activity)

    def predict(self, state: State, move: Move) -> State:
        answer = self.ask("predict", situation=labels(state), activity=label(move))
        return state if answer.fails else frozenset(map(from_label, answer.features))

    def begin(self, problem: Problem) -> None:
        self.ask("episode")
        self.goal, self.seconds = labels(problem.goal), 0.0

    def act(self, state: State) -> Move:
        situation, start = labels(state), time.perf_counter()
        activity = self.ask("act", situation=situation, goal=self.goal).activity
        self.seconds += time.perf_counter() - start
        if self.seconds > self.patience:
            raise GaveUp("out of time")
        return from_label(activity)

    def laws(self) -> list[str]:
        return list(self.ask("laws"))

    def save_requests(self, folder: Path, name: str) -> None:
        """Writes them, and a script that sends them to a program again."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.jsonl").write_text("".join(json.dumps(request) + "\n" for request in self.requests))
        arguments = shlex.join([f"--activities={','.join(self.activities)}", *self.options])
        script = f'"${{1:-snnagent}}" serve {arguments} < "$(dirname "$0")/{name}.jsonl"\n'
        (folder / f"{name}.sh").write_text(script)
