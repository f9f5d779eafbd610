"""All that a learner is taught and asked in one world with one seed."""

from dataclasses import dataclass, replace
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

from .cache import cached
from .downward import plan
from .learners import Model, Trial, attempt
from .strips import Domain, Move, Problem, State
from .walks import Experience, misread, walk
from .worlds import World

LESSONS, QUESTIONS, PROBLEMS = 500, 100, 5
# Where chance can make a problem unsolvable, the problems are tried again, with other dice.
CHANCY_TRIALS = 20
# A change to any of these modules outdates the cached courses.
SOURCES = ("course", "downward", "learners", "pddl", "short", "strips", "walks", "worlds")


class Question(NamedTuple):
    state: State
    move: Move
    # The likeliest next state, or several in a tie.
    answers: list[State]


@dataclass(frozen=True)
class Course:
    world: World
    seed: int
    domain: Domain
    learning_problems: list[Problem]
    lessons: list[Experience]
    # The questions on moves that change something, and on moves that fail.
    changes: list[Question]
    failures: list[Question]
    trials: list[Trial]
    # How many of the trials the true laws solve.
    solvable: int


def solve(domain: Domain, problems: list[Problem], count: int, cache: Path) -> list[tuple[Problem, list[State]]]:
    """The first problems that Fast Downward solves, each with the states in which its plan makes a move."""
    solved: list[tuple[Problem, list[State]]] = []
    for problem in problems:
        if len(solved) < count and (moves := plan(domain, problem, cache)):
            path = [problem.start]
            for move in moves:
                path.append(domain.likeliest(path[-1], move)[0])
            if not problem.goal <= path.pop():
                raise ValueError(f"{domain.name}: Fast Downward's plan for {problem.name} does not work")
            solved.append((problem, path))
    if not solved:
        raise ValueError(f"{domain.name}: Fast Downward solves no problem")
    return solved


def make_lessons(world: World, domain: Domain, paths: list[list[State]], seed: int) -> list[Experience]:
    lessons = list(islice(walk(domain, paths, Random(f"lessons {seed}"), world.slip), LESSONS))
    if world.variant != "faults":
        return lessons
    random = Random(f"faults {seed}")
    return [
        lesson._replace(before=misread(domain, lesson.before, random), after=misread(domain, lesson.after, random))
        for lesson in lessons
    ]


def make_questions(
    world: World, domain: Domain, paths: list[list[State]], seed: int
) -> tuple[list[Question], list[Question]]:
    changes: list[Question] = []
    failures: list[Question] = []
    experiences = walk(domain, paths, Random(f"questions {seed}"))
    while min(len(changes), len(failures)) < QUESTIONS:
        state, move, _, failed, _ = next(experiences)
        question = Question(state, move, domain.likeliest(state, move))
        if state not in question.answers:
            changes.append(question)
        # A learner that is told the types is not asked about moves that ignore them.
        elif failed and (world.variant != "own" or domain.is_well_typed(state, move)):
            failures.append(question)
    return changes[:QUESTIONS], failures[:QUESTIONS]


def make_course(world: World, seed: int, cache: Path) -> Course:
    domain = world.domain()
    learning = world.learning_problems(domain)
    lessons = make_lessons(world, domain, [path for _, path in solve(domain, learning, len(learning), cache)], seed)
    solved = solve(domain, world.solving_problems(domain), PROBLEMS, cache)
    changes, failures = make_questions(world, domain, [path for _, path in solved], seed)
    chosen = islice(cycle(solved), CHANCY_TRIALS if world.variant == "chancy" else len(solved))
    trials = [Trial(p, 4 * len(path) + 20, f"dice {seed} {i}", world.slip) for i, (p, path) in enumerate(chosen)]
    solvable = sum(attempt(Model(domain, cache), domain, trial).solved for trial in trials)
    return Course(world, seed, domain, learning, lessons, changes, failures, trials, solvable)


def load_course(world: World, seed: int, cache: Path) -> Course:
    if world.variant in ("told", "flawed"):
        return replace(load_course(World(world.name, "plain"), seed, cache), world=world)
    sources = [Path(__file__).with_name(f"{name}.py").read_text() for name in SOURCES]
    return cached(cache, "courses", (world, seed, sources), lambda: make_course(world, seed, cache))
