"""The variants in which the agent is told a domain: the true one, or one with a flaw in each action."""

import json
import subprocess
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from snnagent import AgentError

from .course import Course
from .exam import Score
from .pddl import write_domain
from .served import Served
from .strips import Action, Domain, Literal, Move, Problem, State
from .walks import Experience
from .worlds import AMLGYM


class Flaw(NamedTuple):
    """What an action lacks, in the words of `memory diff`."""

    activity: str
    kind: str
    item: str


def spoil(action: Action, random: Random) -> tuple[Action, Flaw]:
    [outcome] = action.outcomes
    choices = [("needs_more", c) for c in action.conditions] + [("does_more", e) for e in outcome.effects]
    kind, lost = random.choice(choices)

    def without(literals: tuple[Literal, ...]) -> tuple[Literal, ...]:
        return tuple(literal for literal in literals if literal != lost)

    if kind == "needs_more":
        action = replace(action, conditions=without(action.conditions))
    else:
        action = replace(action, outcomes=(outcome._replace(effects=without(outcome.effects)),))
    return action, Flaw(action.name, kind, str(lost))


def flawed(course: Course) -> tuple[Domain, list[Flaw]]:
    random = Random(f"flaws {course.world.name} {course.seed}")
    spoilt = [spoil(action, random) for action in course.domain.actions.values()]
    return replace(course.domain, actions={action.name: action for action, _ in spoilt}), [flaw for _, flaw in spoilt]


def ask_memory(program: str, *arguments: str | Path) -> Any:
    done = subprocess.run([program, "memory", *arguments, "--json"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise AgentError(done.stderr)
    return json.loads(done.stdout)


class Told(Served):
    """Its memory begins with a domain. With a flawed one, it goes on learning in the problems."""

    def __init__(self, course: Course, program: str, patience: float, folder: Path) -> None:
        self.course, self.memory = course, folder / "memory.snn"
        self.is_flawed = course.world.variant == "flawed"
        self.domain_file = AMLGYM / "domains" / f"{course.world.name}.pddl"
        if self.is_flawed:
            self.domain_file = folder / "domain.pddl"
            self.domain_file.write_text(write_domain(flawed(course)[0]))
        told = ask_memory(program, "tell", self.memory, "--pddl", self.domain_file, f"--seed={course.seed}")
        super().__init__(course, program, patience, [f"--memory={self.memory}"], told["activities"])

    def begin(self, problem: Problem) -> None:
        super().begin(problem)
        self.last: tuple[State, Move] | None = None

    def act(self, state: State) -> Move:
        if self.is_flawed and self.last:
            before, move = self.last
            self.learn(Experience(before, move, state, state == before, False))
        self.last = state, super().act(state)
        return self.last[1]

    def score_diff(self, lessons: list[Experience], score: Score) -> None:
        """A flaw shows if the flawed action gets some lesson wrong."""
        domain, flaws = flawed(self.course)
        wrong = {each.move[0] for each in lessons if each.after not in domain.likeliest(each.before, each.move)}
        self.close()  # which saves the memory
        self.start()
        departures = ask_memory(self.program, "diff", self.memory)["departures"]
        said = [Flaw(each["activity"], each["kind"], each.get("item", "")) for each in departures]
        score.flaws, score.shown = len(flaws), len(wrong)
        score.named, score.false = len(set(said) & set(flaws)), sum(flaw not in flaws for flaw in said)
        score.notes += [f"not named: {' '.join(f)}" for f in flaws if f.activity in wrong and f not in said]
        score.notes += [f"falsely named: {' '.join(flaw)}" for flaw in said if flaw not in flaws]

    def save_requests(self, folder: Path, name: str) -> None:
        """Its script first tells a new memory."""
        folder.mkdir(parents=True, exist_ok=True)
        folder = folder.resolve()
        (folder / f"{name}.pddl").write_text(self.domain_file.read_text())
        self.options = [f"--memory={folder / name}.snn"]
        super().save_requests(folder, name)
        script = folder / f"{name}.sh"
        tell = '"${1:-snnagent}" memory tell "${0%.sh}.snn" --pddl "${0%.sh}.pddl"'
        script.write_text(f'rm -f "${{0%.sh}}.snn"\n{tell} --seed={self.course.seed} >&2\n{script.read_text()}')
