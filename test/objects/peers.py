"""SAM, OffLAM, NOLAM and OLAM: what they are told, and the domains that they learn."""

import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from .course import Course
from .pddl import read_domain, write_atom, write_domain, write_problem, write_state
from .strips import Domain
from .worlds import MISSED

ADAPTER, PINS = Path(__file__).with_name("adapter.py"), Path(__file__).with_name("requirements-peers.txt")
BATCH = ("SAM", "OffLAM", "NOLAM")
# The variants that each can take. All assume that every object of an action is one of its arguments.
PEERS = {**dict.fromkeys(BATCH, ("plain", "slip", "faults", "fifty")), "OLAM": ("own",)}
SECONDS = 100

# The names and texts of the files that a peer learns from.
Files = dict[str, str]


class Learned(NamedTuple):
    pddl: str
    seconds: str
    error: str


def traces(course: Course, count: int) -> list[str]:
    """The moves that truly succeeded. A trace goes on while each begins where the last ended."""
    lines: list[list[str]] = []
    last = None
    for before, move, after, failed, _ in course.lessons[:count]:
        if not failed:
            if before != last:
                lines.append(["(:trajectory", f"(:state {write_state(before, course.domain)})"])
            lines[-1] += [f"(:action {write_atom(move)})", f"(:state {write_state(after, course.domain)})"]
            last = after
    return ["\n\n".join([*trace, ")"]) for trace in lines]


def told(course: Course, count: int) -> Files:
    files = {"true.pddl": write_domain(course.domain)}
    if course.world.variant != "own":
        return files | {f"{i:03}.trace": trace for i, trace in enumerate(traces(course, count))}
    problems = [write_problem(problem, course.domain) for problem in reversed(course.learning_problems)]
    return files | {f"{i}.problem": p for i, p in enumerate(problems)}


def flags(peer: str, course: Course, count: int) -> list[str]:
    if peer == "OLAM":
        return [f"--moves={count}"]
    return [f"--noise={MISSED}"] if peer == "NOLAM" and course.world.variant == "faults" else []


def learn(python: str, peer: str, tasks: list[Files], flags: list[str], seconds: float = SECONDS) -> list[Learned]:
    with tempfile.TemporaryDirectory() as work:
        folders = [Path(work, str(i)) for i in range(len(tasks))]
        for folder, files in zip(folders, tasks, strict=True):
            folder.mkdir()
            for name, text in files.items():
                (folder / name).write_text(text)
        # -P keeps our modules from hiding theirs.
        command = [python, "-P", str(ADAPTER), peer, *map(str, folders), f"--seconds={seconds}", *flags]
        settings = {"PYTHONPATH": "", "PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "TMPDIR": work}
        run = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
        if run.returncode != 0:
            raise RuntimeError(f"{peer} could not be run: {run.stderr[-500:]}")
        paths = ([folder / name for name in ("learned.pddl", "seconds", "error")] for folder in folders)
        return [Learned(*(path.read_text() if path.exists() else "" for path in some)) for some in paths]


def learned_domain(pddl: str, true: Domain) -> Domain:
    """A peer's actions, with the types and predicates that it was told."""
    actions = {}
    for name, action in sorted(read_domain(pddl).actions.items()):
        literals = (*action.conditions, *action.outcomes[0].effects)
        if unknown := {literal.atom[0] for literal in literals} - {*true.predicates, "="}:
            raise ValueError(f"the learned action {name} has the unknown predicates {sorted(unknown)}")
        # An action with no effect predicts what no action does, and would only cost the planner time.
        if action.outcomes[0].effects:
            kinds = true.actions[name].parameters.values()
            actions[name] = replace(action, parameters=dict(zip(action.parameters, kinds, strict=True)))
    return replace(true, actions=actions)
