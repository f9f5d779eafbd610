"""The benchmark's own tests. They need neither the peers nor much time."""

import os
import subprocess
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import pytest

from .course import load_course
from .exam import Score, examine
from .learners import Model
from .pddl import sections
from .runs import run
from .tables import cells
from .timing import crowded
from .told import ask_memory
from .worlds import AMLGYM, PLAIN, World

SNNAGENT = "snnagent"
FERRY = World("ferry", "plain")


@pytest.fixture(scope="module")
def cache(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("cache")


def settings(cache: Path, program: str = SNNAGENT, requests: Path | None = None) -> Namespace:
    return Namespace(cache=cache, snnagent=program, patience=600, requests=requests)


@pytest.mark.parametrize("name", PLAIN)
def test_moves_do_what_they_did_in_amlgyms_own_trace(name: str) -> None:
    world = World(name, "plain")
    domain = world.domain()
    types = domain.type_atoms(world.learning_problems(domain)[0].objects)
    text = next((AMLGYM / "trajectories/learning" / name).glob("0_*")).read_text()
    states = [frozenset(map(tuple, atoms)) | types for atoms in sections(text, ":state")]
    moves = [tuple(move) for [move] in sections(text, ":action")]
    assert moves
    for before, move, after in zip(states[:-1], moves, states[1:], strict=True):
        assert domain.outcomes(before, move) == [(1, after)]


def test_a_chancy_move_has_each_outcome() -> None:
    world = World("tireworld", "chancy")
    domain = world.domain()
    start = world.learning_problems(domain)[0].start
    moved = start - {("vehicle-at", "l-1-1")} | {("vehicle-at", "l-1-2")}
    assert domain.outcomes(start, ("movecar", "l-1-2")) == [(0.8, moved - {("not-flattire",)}), (0.2, moved)]


def test_half_the_lessons_fail_and_a_fifth_of_the_rest_slip(cache: Path) -> None:
    course = load_course(World("ferry", "slip"), 1, cache)
    sound = [lesson for lesson in course.lessons if course.domain.outcomes(lesson.before, lesson.move)]
    assert len(sound) / len(course.lessons) == pytest.approx(0.5, abs=0.07)
    assert sum(lesson.failed for lesson in sound) / len(sound) == pytest.approx(0.2, abs=0.07)


def test_faults_miss_atoms_and_add_some(cache: Path) -> None:
    true, faulty = (load_course(world, 1, cache).lessons for world in (FERRY, World("ferry", "faults")))
    pairs = [(a.before, b.before) for a, b in zip(true, faulty, strict=True)]
    assert sum(len(a - b) for a, b in pairs) / sum(len(a) for a, _ in pairs) == pytest.approx(0.02, abs=0.005)
    assert any(b - a for a, b in pairs)


def test_no_question_names_an_object_of_the_lessons(cache: Path) -> None:
    course = load_course(FERRY, 1, cache)
    taught = {name for lesson in course.lessons for atom in lesson.before for name in atom[1:]}
    asked = {name for question in course.changes + course.failures for atom in question.state for name in atom[1:]}
    assert taught and asked and not taught & asked


def test_a_crowded_lesson_has_ten_times_the_objects(cache: Path) -> None:
    course = load_course(FERRY, 1, cache)
    few, many = ({n for atom in some[-1].after for n in atom[1:]} for some in (course.lessons, crowded(course, 10)))
    assert len(many) == 10 * len(few)


@pytest.mark.parametrize("variant", ["slip", "short"])
def test_the_true_laws_score_in_full(variant: str, cache: Path) -> None:
    score = run(World("ferry", variant), 1, "oracle", settings(cache))
    assert cells([score])[2:] == ["100.0 / 100.0", "100.0 / 100.0", "100.0", "5 of 5", ""]


def test_a_missing_condition_costs_failures_and_problems(cache: Path) -> None:
    course = load_course(FERRY, 1, cache)
    board = course.domain.actions["board"]
    lax = replace(board, conditions=tuple(c for c in board.conditions if c.atom[0] != "at_ferry"))
    score = Score(FERRY, 1, "lax", course.solvable)
    examine(Model(replace(course.domain, actions=course.domain.actions | {"board": lax}), cache), course, 500, score)
    assert score.changes[500] == 1 and score.failures[500] < 1 and score.solved == 0


def test_the_agent_learns_the_ferry_and_its_requests_can_be_replayed(cache: Path, tmp_path: Path) -> None:
    score = run(FERRY, 1, "snnagent", settings(cache, requests=tmp_path))
    assert (score.error, score.changes[500], score.failures[500], score.solved) == ("", 1, 1, 5)
    answers = subprocess.check_output(["sh", tmp_path / "ferry-plain-1.sh", SNNAGENT], text=True).splitlines()
    assert len(answers) == len((tmp_path / "ferry-plain-1.jsonl").read_text().splitlines())
    assert '"activity":"debark(' in answers[-1]


def test_an_agent_that_ends_scores_nothing_and_is_quoted(cache: Path, tmp_path: Path) -> None:
    program = tmp_path / "broken"
    program.write_text("#!/bin/sh\necho out of order >&2\nexit 3\n")
    os.chmod(program, 0o700)
    score = run(FERRY, 1, "snnagent", settings(cache, str(program)))
    assert "status 3\nout of order" in score.error
    assert cells([score])[2:] == ["0.0 / 0.0 / 0.0", "0.0 / 0.0 / 0.0", "0.0", "0 of 5", "1"]


@pytest.mark.parametrize("name", PLAIN)
def test_each_domain_is_told_as_it_is(name: str, tmp_path: Path) -> None:
    told = ask_memory(SNNAGENT, "tell", tmp_path / "m.snn", "--pddl", AMLGYM / "domains" / f"{name}.pddl")
    actions = World(name, "told").domain().actions.values()
    for law, action in zip(told["laws"], actions, strict=True):
        conditions = law[1 : law.index("]")].split(", ")
        assert set(conditions) == {str(c) for c in (*action.conditions, *action.typing())}


def test_told_the_ferry_it_needs_no_lesson(cache: Path) -> None:
    score = run(World("ferry", "told"), 1, "snnagent", settings(cache))
    assert (score.error, score.changes[0], score.failures[0], score.solved) == ("", 1, 1, 5)


def test_told_a_flawed_ferry_it_names_the_flaws(cache: Path) -> None:
    score = run(World("ferry", "flawed"), 1, "snnagent", settings(cache))
    assert (score.error, score.flaws, score.false, score.changes[200], score.solved) == ("", 3, 0, 1, 5)
    assert score.named == score.shown > 0
