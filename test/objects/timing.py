"""The agent's speed beside the peers' and Fast Downward's. All times are the processor's, and are taken in turns."""

import json
import resource
import subprocess
import tempfile
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, TypeVar

from . import peers
from .course import LESSONS, Course
from .downward import search
from .learners import Attempt, Trial, attempt
from .pddl import write_domain, write_problem
from .served import Served, activities, learn_request
from .strips import Problem
from .tables import table
from .walks import Experience
from .worlds import rename

T = TypeVar("T")
# A short time is the least of so many.
REPEATS = 3


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """Counts the processes that it starts and waits for."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, result


def serve(program: str, course: Course, requests: list[dict[str, Any]], *options: str) -> float:
    """The time of a whole process. It gets all the requests at once, so that waking for each is not counted."""
    command = [program, "serve", f"--activities={','.join(activities(course))}", *options]
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    seconds, run = timed(lambda: subprocess.run(command, input=lines, capture_output=True, text=True))
    answers = [json.loads(line) for line in run.stdout.splitlines()]
    errors = [answer["error"] for answer in answers if "error" in answer]
    if errors or run.returncode != 0:
        raise SystemExit(f"{course.world}: {errors[0] if errors else run.stderr}")
    return seconds


def teaching(lessons: list[Experience]) -> list[dict[str, Any]]:
    """It ends by asking for the laws, so that no work can be put off."""
    requests: list[dict[str, Any]] = []
    for lesson in lessons:
        requests += [{"op": "episode"}] * lesson.begins_episode + [{"op": "learn", **learn_request(lesson, False)}]
    return [*requests, {"op": "laws"}]


def time_to_learn(program: str, course: Course, lessons: list[Experience]) -> float:
    requests = teaching(lessons)
    return min(serve(program, course, requests) for _ in range(REPEATS))


def crowded(course: Course, times: int) -> list[Experience]:
    """The lessons, among idle copies of the objects as they were when the episode began."""
    lessons = []
    for lesson in course.lessons:
        if lesson.begins_episode:
            objects = {name for atom in lesson.before for name in atom[1:]} - set(course.domain.constants)
            atoms = frozenset(atom for atom in lesson.before if objects & set(atom[1:]))
            scene = Problem("", dict.fromkeys(objects, ""), atoms, frozenset())
            copies = frozenset(atom for i in range(1, times) for atom in rename(scene, f"copy{i}_").start)
        lessons.append(lesson._replace(before=lesson.before | copies, after=lesson.after | copies))
    return lessons


def fastest_peer(python: str, course: Course) -> tuple[float, str]:
    """A peer is stopped once it is clearly slower than an earlier one."""
    best = float(peers.SECONDS), "none"
    for peer in peers.BATCH:
        [learned] = peers.learn(python, peer, [peers.told(course, LESSONS)], [], best[0] + 0.1)
        if learned.seconds:
            best = min(best, (float(learned.seconds), peer))
    return best


def ratio_rows(ratios: list[float], columns: int) -> list[list[str]]:
    summary = {"Geometric mean": geometric_mean(ratios), "Least": min(ratios), "Most": max(ratios)} if ratios else {}
    return [[name, *[""] * (columns - 2), f"{ratio:.1f}"] for name, ratio in summary.items()]


def learning_table(courses: list[Course], options: Namespace) -> str:
    rows, ratios = [], []
    for course in courses:
        ours = time_to_learn(options.snnagent, course, course.lessons)
        theirs, peer = fastest_peer(options.peers_python, course)
        ratios.append(theirs / ours)
        rows.append([course.world.title, f"{1000 * ours:,.0f}", peer, f"{1000 * theirs:,.0f}", f"{ratios[-1]:.1f}"])
    header = ["Domain", "Ours, ms", "The fastest peer", "Its time, ms", "Times as fast"]
    return table(header, rows + ratio_rows(ratios, len(header)))


def scaling_table(courses: list[Course], options: Namespace) -> str:
    rows, ratios = [], []
    for course in courses:
        sets = [[], course.lessons, crowded(course, 10)]
        start, few, many = (time_to_learn(options.snnagent, course, lessons) for lessons in sets)
        ratios.append((many - start) / (few - start))
        times = (f"{1e6 * (seconds - start) / LESSONS:,.0f}" for seconds in (few, many))
        rows.append([course.world.title, *times, f"{ratios[-1]:.1f}"])
    header = ["Domain", "A learn, µs", "With ten times the objects, µs", "Times as long"]
    return table(header, rows + ratio_rows(ratios, len(header)))


def walk_to_goal(course: Course, trial: Trial, memory: str, options: Namespace) -> Attempt:
    """A whole process: it loads the memory, and is asked for each move in turn."""
    agent = Served(course, options.snnagent, options.patience, [memory, "-p", "learning:=false"])
    with closing(agent):
        agent.start()
        return attempt(agent, course.domain, trial)


def race(course: Course, options: Namespace) -> list[tuple[float, int, float, int]]:
    """Our seconds and moves, and Fast Downward's, in each problem that we solve."""
    results = []
    with tempfile.TemporaryDirectory() as work:
        memory = f"--memory={Path(work, 'memory.snn')}"
        serve(options.snnagent, course, teaching(course.lessons), memory)
        for trial in course.trials:
            ours, made = timed(partial(walk_to_goal, course, trial, memory, options))
            if made.solved:
                texts = write_domain(course.domain), write_problem(trial.problem, course.domain)
                theirs, steps = timed(partial(search, *texts))
                results.append((ours, len(made.moves), theirs, len(steps or [])))
    return results


def planning_table(courses: list[Course], options: Namespace) -> str:
    rows, ratios = [], []
    for course in courses:
        results = race(course, options)
        cells = [""] * 4
        if results:
            ours, our_moves, theirs, their_moves = (sum(column) / len(results) for column in zip(*results, strict=True))
            ratios.append(theirs / ours)
            moves = f"{our_moves:.0f}, {their_moves:.0f}"
            cells = [moves, f"{1000 * ours:,.0f}", f"{1000 * theirs:,.0f}", f"{ratios[-1]:.1f}"]
        rows.append([course.world.title, f"{len(results)} of {len(course.trials)}", *cells])
    header = ["Domain", "We solve", "Moves, ours and its", "Ours, ms", "Fast Downward, ms", "Times as fast"]
    return table(header, rows + ratio_rows(ratios, len(header)))


TIMINGS = {
    "learn": (f"Learning {LESSONS} experiences", learning_table),
    "plan": ("Solving a problem", planning_table),
    "scale": ("Ten times the objects", scaling_table),
}
