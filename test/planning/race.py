"""Sets the agent's planner beside pyperplan and Fast Downward, on the same problems.

Each world is taught by random moves, and the floor by each of its moves once. The planners take turns, each as a whole
process. Ours loads the memory and is asked for every move; the others read its PDDL, whose export is not timed.
A problem is solved if the plan reaches the goal in the true world. docs/measurements.md has the figures.
"""

import argparse
import json
import resource
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from statistics import mean

from puzzles import PUZZLES, Puzzle, State

from snnagent import Agent, AgentError

FAST_DOWNWARD = Path(sysconfig.get_path("purelib"), "up_fast_downward", "downward", "fast-downward.py")
# Its translator's search for invariants is made for actions with parameters, and on ours can take many seconds.
TRANSLATOR = ["--translate-options", "--invariant-generation-max-candidates", "0"]
SEARCH = ["--search-options", "--search", "let(h,ff(),lazy_greedy([h],preferred=[h]))"]
# The most processor seconds for one process, and the most moves for one of the agent's walks.
TIME_LIMIT, MOVE_LIMIT = 120, 1000


def limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (TIME_LIMIT, TIME_LIMIT))


def processor_time() -> float:
    """That of all the processes that this one has started and waited for, and of theirs."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def teach(program: str, puzzle: Puzzle, memory: Path, random: Random) -> None:
    options = [f"--param={parameter}" for parameter in puzzle.parameters]
    with Agent(puzzle.activities, memory=memory, options=options, program=program) as agent:
        for state, activity in puzzle.lessons(random):
            agent.learn(puzzle.labels(state), activity, puzzle.labels(puzzle.step(state, activity)))


class Problem:
    """A start and a goal, exported to a folder of their own. Each planner returns the activities of its plan."""

    def __init__(self, program: str, puzzle: Puzzle, memory: Path, folder: Path, random: Random) -> None:
        self.puzzle, self.folder = puzzle, folder
        self.start_agent = partial(Agent, memory=memory, learning=False, program=program)
        self.start, self.goal = puzzle.problem(random)
        while self.is_goal(self.start):
            self.start, self.goal = puzzle.problem(random)
        task = [f"--start={','.join(puzzle.labels(self.start))}", f"--goal={','.join(self.goal)}", "--avoid="]
        export = json.loads(subprocess.check_output([program, "memory", "pddl", str(memory), "--json", *task]))
        self.activities: dict[str, str] = export["activities"]
        folder.mkdir()
        for part in ("domain", "problem"):
            (folder / f"{part}.pddl").write_text(export[part])

    def is_goal(self, state: State) -> bool:
        return set(self.goal) <= set(self.puzzle.labels(state))

    def works(self, plan: list[str]) -> bool:
        state = self.start
        for activity in plan:
            state = self.puzzle.step(state, activity)
        return self.is_goal(state)

    def load(self) -> list[str]:
        """The agent starts, and ends with no request."""
        self.start_agent().close()
        return []

    def agent(self) -> list[str]:
        """The agent is asked for each move in turn."""
        plan: list[str] = []
        state = self.start
        try:
            with self.start_agent() as agent:
                resource.prlimit(agent.pid, resource.RLIMIT_CPU, (TIME_LIMIT, TIME_LIMIT))
                while not self.is_goal(state) and len(plan) < MOVE_LIMIT:
                    plan.append(str(agent.act(self.puzzle.labels(state), self.goal).activity))
                    state = self.puzzle.step(state, plan[-1])
        except AgentError as error:
            print(f"{self.puzzle.name}: {error}", file=sys.stderr)
        return plan

    def pyperplan(self) -> list[str]:
        arguments = ["-m", "pyperplan", "--search", "gbf", "--heuristic", "hff", "domain.pddl", "problem.pddl"]
        return self.run_python(arguments, "problem.pddl.soln")

    def fast_downward(self) -> list[str]:
        return self.run_python([str(FAST_DOWNWARD), "domain.pddl", "problem.pddl", *TRANSLATOR, *SEARCH], "sas_plan")

    def run_python(self, arguments: list[str], solution: str) -> list[str]:
        command = [sys.executable, *arguments]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, preexec_fn=limit_time)
        if not (self.folder / solution).exists():
            print(f"{self.puzzle.name}: no {solution}, status {run.returncode}", run.stderr[-500:], file=sys.stderr)
            return []
        lines = (self.folder / solution).read_text().splitlines()
        return [self.activities[line.strip("() ")] for line in lines if line.startswith("(")]


@dataclass
class Result:
    seconds: float
    # None if there is no plan, or if it does not reach the goal in the true world.
    moves: int | None


def measure(problem: Problem, planner: Callable[[Problem], list[str]]) -> Result:
    before = processor_time()
    plan = planner(problem)
    return Result(processor_time() - before, len(plan) if problem.works(plan) else None)


PLANNERS = (Problem.agent, Problem.pyperplan, Problem.fast_downward)
HEADER = """\
| World | Actions | Problems | Ours, ms | Of that, loading | pyperplan, ms | Fast Downward, ms | Solved | Moves | Moves beside Fast Downward's |
|---|---|---|---|---|---|---|---|---|---|"""  # noqa: E501


def race(problems: list[Problem]) -> bool:
    """Prints a row of the table, and tells whether all the plans work. The planners take turns."""
    rounds = [[measure(problem, planner) for planner in (Problem.load, *PLANNERS)] for problem in problems]
    loads, *columns = zip(*rounds, strict=True)
    loading, ours, *peers = (1000 * mean(result.seconds for result in column) for column in (loads, *columns))
    solved = [sum(result.moves is not None for result in column) for column in columns]
    common = [[result.moves or 0 for result in row[1:]] for row in rounds if all(r.moves for r in row[1:])]
    moves = [mean(column) for column in zip(*common, strict=True)]
    cells = [
        problems[0].puzzle.name,
        f"{len(problems[0].activities):,}",
        str(len(problems)),
        f"{ours:,.0f}",
        f"{loading:,.0f}",
        *(f"{peer:,.0f} ({peer / ours:.1f}×)" for peer in peers),
        ", ".join(map(str, solved)),
        ", ".join(f"{length:.1f}" for length in moves),
        f"{moves[0] / moves[-1]:.2f}" if moves else "",
    ]
    print("|", " | ".join(cells), "|", flush=True)
    return min(solved) == len(problems)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("worlds", nargs="*", help="parts of the names of worlds; all unless given")
    parser.add_argument("--snnagent", default="snnagent", help="the program")
    parser.add_argument("--problems", type=int, help="for each world; 20 unless set, or fewer in the largest")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--memories", type=Path, help="a folder in which to keep the memories, and to find them again")
    options = parser.parse_args()
    puzzles = [p for p in PUZZLES if any(part in p.name for part in options.worlds or [""])]
    if not puzzles:
        parser.error(f"the worlds are {[p.name for p in PUZZLES]}")
    if options.problems is not None and options.problems < 1:
        parser.error("--problems must be at least 1")

    print(HEADER, flush=True)
    unsolved = []
    for puzzle in puzzles:
        with tempfile.TemporaryDirectory() as work:
            memory = Path(options.memories or work, f"{puzzle.name}, seed {options.seed}.snn")
            if not memory.exists():
                memory.parent.mkdir(parents=True, exist_ok=True)
                teach(options.snnagent, puzzle, memory, Random(f"lessons {options.seed}"))
            random = Random(f"problems {options.seed}")
            folders = [Path(work, str(i)) for i in range(options.problems or puzzle.problem_count)]
            if not race([Problem(options.snnagent, puzzle, memory, folder, random) for folder in folders]):
                unsolved.append(puzzle.name)
    if unsolved:
        sys.exit(f"some plans are missing or do not work in: {', '.join(unsolved)}")


if __name__ == "__main__":
    main()
