"""Scores a learner on a course's questions and problems."""

from dataclasses import dataclass, field
from itertools import groupby

from .course import Course, Question
from .learners import Attempt, Learner, Trial, attempt
from .strips import State, label, labels
from .worlds import World

# How much of what went wrong is noted: the answers of each activity, and the moves of an attempt.
WRONG_ANSWERS, MOVES = 2, 12


@dataclass
class Score:
    world: World
    seed: int
    learner: str
    solvable: int
    # The shares of exact answers after each number of experiences.
    changes: dict[int, float] = field(default_factory=dict)
    failures: dict[int, float] = field(default_factory=dict)
    # None if it never came to the problems.
    solved: int | None = None
    # Of the flaws in a told domain: those that the lessons show, those that are named, and what is named besides.
    flaws: int = 0
    shown: int = 0
    named: int = 0
    false: int = 0
    error: str = ""
    notes: list[str] = field(default_factory=list)


def stages(world: World) -> tuple[int, ...]:
    """After how many experiences the questions are asked. The problems follow the last."""
    return {"plain": (20, 100, 500), "own": (200,), "told": (0,), "flawed": (200,)}.get(world.variant, (100, 500))


def difference(before: State, after: State) -> str:
    if before and not after:
        return "no idea"
    return ", ".join(labels(after - before) + [f"not {text}" for text in labels(before - after)]) or "no change"


def describe_answer(question: Question, answer: State) -> str:
    state, move, answers = question
    near = labels(atom for atom in state if set(atom[1:]) <= set(move[1:]))
    said, true = difference(state, answer), difference(state, answers[0])
    return f"  {label(move)} in [{', '.join(near)}, ...]\n    said: {said}\n    true: {true}"


def describe_attempt(trial: Trial, made: Attempt) -> str:
    moves = [label(move) + "!" * failed for move, failed in made.moves]
    first = next((i for i, (_, failed) in enumerate(made.moves) if failed), 0)
    start = max(0, first - MOVES // 2)
    shown = " ".join(moves[start : start + MOVES])
    return f"unsolved {trial.problem.name}: {made.why_not} after {len(moves)} moves; from {start} (! failed): {shown}"


def ask(learner: Learner, questions: list[Question], notes: list[str]) -> float:
    answers = [(question, learner.predict(question.state, question.move)) for question in questions]
    wrong = sorted((pair for pair in answers if pair[1] not in pair[0].answers), key=lambda pair: pair[0].move)
    for name, group in groupby(wrong, lambda pair: pair[0].move[0]):
        pairs = list(group)
        notes.append(f"{len(pairs)} wrong for {name}, such as")
        notes.extend(describe_answer(*pair) for pair in pairs[:WRONG_ANSWERS])
    return 1 - len(wrong) / len(questions)


def examine(learner: Learner, course: Course, stage: int, score: Score) -> None:
    score.notes += [f"--- after {stage} experiences", *learner.laws()]
    score.changes[stage] = ask(learner, course.changes, score.notes)
    score.failures[stage] = ask(learner, course.failures, score.notes)
    if stage != stages(course.world)[-1]:
        return
    attempts = [(trial, attempt(learner, course.domain, trial)) for trial in course.trials]
    score.notes += [describe_attempt(trial, made) for trial, made in attempts if not made.solved]
    # With luck a learner solves more than the true laws do.
    score.solved = min(sum(made.solved for _, made in attempts), course.solvable)
