"""What is asked of a learner once it has learned, and a learner that is a PDDL domain."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple, Protocol

from .downward import plan
from .strips import Domain, Move, Problem, State

# The most plans that a model may search for in one trial.
SEARCHES = 10


class GaveUp(Exception):
    """The learner makes no further move in this trial."""


class Learner(Protocol):
    def predict(self, state: State, move: Move) -> State: ...

    def begin(self, problem: Problem) -> None: ...

    def act(self, state: State) -> Move: ...

    def laws(self) -> list[str]: ...


class Trial(NamedTuple):
    problem: Problem
    most_moves: int
    dice: str
    slip: float


class Attempt(NamedTuple):
    solved: bool
    why_not: str
    # Each move, and whether it failed.
    moves: list[tuple[Move, bool]]


def attempt(learner: Learner, domain: Domain, trial: Trial) -> Attempt:
    state, moves = trial.problem.start, list[tuple[Move, bool]]()
    made: Counter[str] = Counter()
    learner.begin(trial.problem)
    while not trial.problem.goal <= state:
        if len(moves) == trial.most_moves:
            return Attempt(False, "out of moves", moves)
        if domain.is_stuck(state):
            return Attempt(False, "a dead end", moves)
        try:
            move = learner.act(state)
        except GaveUp as reason:
            return Attempt(False, str(reason), moves)
        # An activity's nth move has the same luck for every learner.
        made[move[0]] += 1
        after = domain.step(state, move, Random(f"{trial.dice} {move[0]} {made[move[0]]}"), trial.slip)
        moves.append((move, after is None))
        state = state if after is None else after
    return Attempt(True, "", moves)


class Model:
    """It follows a plan of Fast Downward's, and plans again in a state that no plan has foreseen."""

    def __init__(self, domain: Domain, cache: Path) -> None:
        self.domain, self.cache = domain, cache

    def predict(self, state: State, move: Move) -> State:
        return self.domain.likeliest(state, move)[0]

    def begin(self, problem: Problem) -> None:
        self.problem, self.searches = problem, 0
        self.policy: dict[State, Move] = {}

    def act(self, state: State) -> Move:
        if state not in self.policy:
            self.search(state)
        return self.policy[state]

    def search(self, state: State) -> None:
        self.searches += 1
        if self.searches > SEARCHES:
            raise GaveUp("too many surprises")
        if not (moves := plan(self.domain, replace(self.problem, start=state), self.cache)):
            raise GaveUp("no plan")
        for move in moves:
            self.policy[state] = move
            state = self.predict(state, move)

    def laws(self) -> list[str]:
        return [action.text() for action in self.domain.actions.values()]
