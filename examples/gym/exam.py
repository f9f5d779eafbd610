"""The benchmark's protocol: how a learner is taught, questioned and sent to goals.

Every learner gets the same lessons, questions, starts and goals for one seed.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple, Protocol

from adapters import Situation
from planner import plan
from world import State, World, add_up

EPISODE_LENGTH = 50
CHECKPOINTS = (50, 200, 500, 1000, 2000, 5000)
QUESTIONS = 1000
GOALS = 200


class Prediction(NamedTuple):
    situation: Situation
    chance: float


class Predictor(Protocol):
    def predict(self, situation: Situation, activity: str) -> Prediction: ...


class Learner(Predictor, Protocol):
    def episode(self) -> None: ...
    def learn(self, before: Situation, activity: str, after: Situation) -> None: ...
    def act(self, situation: Situation, goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> str: ...
    def laws(self) -> list[str]: ...
    def close(self) -> None: ...


@dataclass
class Answers:
    experiences: int
    exact: float
    # For each answer, the chance that it was given and whether it came true in a draw.
    bets: list[tuple[float, bool]]


@dataclass
class Walks:
    reached: float
    # What a planner reaches that knows the true laws and the true state.
    reachable: float
    # The moves to the goals that were reached, over that planner's. It is None if none was reached.
    length: float | None


@dataclass
class Result:
    answers: list[Answers] = field(default_factory=list)
    walks: Walks | None = None
    laws: int = 0
    # The share of the last questions that the true laws answer exactly, from the same readings.
    answerable: float | None = None


def random_moves(
    world: World, learner: Learner, rng: Random, within: Callable[[Situation], bool] = lambda _: True
) -> Iterator[None]:
    """Teaches one experience each time that it is advanced. A move that would leave `within` is not made."""
    states = [state for state in world.states if within(world.situations[state])]
    while True:
        state = rng.choice(states)
        reading = world.read(state, rng)
        learner.episode()
        for _ in range(EPISODE_LENGTH):
            activity = world.random_activity(state, rng)
            after = world.step(state, activity, rng)
            if not within(world.situations[after]):
                continue
            state, before, reading = after, reading, world.read(after, rng)
            learner.learn(before, activity, reading)
            yield
            if state not in world.moves:
                break


def own_moves(world: World, learner: Learner, rng: Random) -> Iterator[None]:
    """Is like random_moves, but the learner chooses, on its way from a start to a goal."""
    while True:
        state = rng.choice(world.starts)
        goal, reading = world.goal(state, rng), world.read(state, rng)
        learner.episode()
        for _ in range(EPISODE_LENGTH):
            activity = learner.act(reading, goal, world.avoid)
            state = world.step(state, activity, rng)
            before, reading = reading, world.read(state, rng)
            learner.learn(before, activity, reading)
            yield
            if state not in world.moves or goal <= world.situations[state]:
                break


def teach(lessons: Iterator[None], count: int) -> None:
    for _ in range(count):
        next(lessons)


def question(world: World, learner: Predictor, experiences: int, seed: int) -> Answers:
    """Asks about fresh draws of a state and a move. Blinking labels in an answer are not held against it."""
    rng = Random(f"questions {seed} {experiences}")
    exact, bets = 0, []
    for _ in range(QUESTIONS):
        state = rng.choice(world.states)
        activity = world.random_activity(state, rng)
        answer, chance = learner.predict(world.read(state, rng), activity)
        answer = answer.difference(world.blinking)
        exact += answer in world.likeliest(state, activity)
        bets.append((chance, answer == world.situations[world.step(state, activity, rng)]))
    return Answers(experiences, exact / QUESTIONS, bets)


def send_to_goals(world: World, learner: Learner, seed: int, goals: int = GOALS) -> Walks:
    """Goes through the starts in a random order, with learning off."""
    rng = Random(f"goals {seed}")
    starts = itertools.cycle(rng.sample(world.starts, len(world.starts)))
    best_walk = TrueLaws(world).best_walk
    reached, reachable, moves, fewest = 0, 0.0, 0, 0.0
    for trial, start in zip(range(goals), starts, strict=False):
        goal = world.goal(start, rng)
        best_chance, best_length = best_walk(start, goal)
        reachable += best_chance
        length = walk(world, learner, start, goal, Random(f"walk {seed} {trial}"))
        if length is not None:
            reached += 1
            moves += length
            fewest += best_length
    return Walks(reached / goals, reachable / goals, moves / fewest if fewest else None)


def walk(world: World, learner: Learner, state: State, goal: Situation, rng: Random) -> int | None:
    """Returns the number of moves, or None if the goal did not truly hold in time."""
    learner.episode()
    for moves in range(1, world.move_limit + 1):
        state = world.step(state, learner.act(world.read(state, rng), goal, world.avoid), rng)
        if goal <= world.situations[state]:
            return moves
        if state not in world.moves:
            break
    return None


class TrueLaws:
    """The peers' planner, given the true laws and the true state. Where nothing slips, it makes the fewest moves."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._policies: dict[Situation, dict[State, str | None]] = {}
        self._walks: dict[tuple[State, Situation], tuple[float, float]] = {}

    def best_walk(self, start: State, goal: Situation) -> tuple[float, float]:
        """Returns the chance of reaching the goal in time, and the mean number of moves if so. Nothing is drawn."""
        if (start, goal) not in self._walks:
            self._walks[start, goal] = self._follow(start, goal)
        return self._walks[start, goal]

    def _follow(self, start: State, goal: Situation) -> tuple[float, float]:
        world = self._world

        def is_goal(state: State) -> bool:
            return goal <= world.situations[state]

        policy = self._policies.setdefault(goal, {})
        if start not in policy:
            policy.update(plan(start, lambda state: world.moves.get(state, {}), is_goal, len(world.situations)))
        arrived, total_moves = 0.0, 0.0
        whereabouts = {start: 1.0}
        for moves in range(1, world.move_limit + 1):
            whereabouts = add_up(
                (after, here * chance)
                for state, here in whereabouts.items()
                if (activity := policy[state])
                for after, chance in world.moves[state][activity].items()
            )
            now = sum(whereabouts.pop(state) for state in list(whereabouts) if is_goal(state))
            arrived += now
            total_moves += now * moves
        return arrived, total_moves / arrived if arrived else 0.0
