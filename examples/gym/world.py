"""A world as the benchmark's examiner knows it: every state, and the true chances of every move."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from adapters import Adapter, Overview, Situation
from minigrid.core.grid import Grid
from minigrid.core.world_object import WorldObj

State = Hashable
Outcomes = Mapping[Any, float]  # the chance of each next state


@dataclass(frozen=True)
class Sensors:
    missed: float = 0.0  # the chance that a label that holds is not read
    false: float = 0.0  # the chance that a label that does not hold is read
    blinking: int = 0  # further labels, each read half of the time


@dataclass
class World:
    activities: Sequence[str]
    situations: Mapping[State, Situation]
    # By state and activity. A state in which an episode ends has none.
    moves: Mapping[State, Mapping[str, Outcomes]]
    starts: Sequence[State]
    goal: Callable[[State, Random], Situation]  # for a start
    move_limit: int
    avoid: Situation = frozenset()
    sensors: Sensors = field(default_factory=Sensors)
    # Makes half of the random moves legal ones, in a world where few are.
    favour_legal: bool = False

    def __post_init__(self) -> None:
        self.states = list(self.moves)
        self.labels = sorted(frozenset[str]().union(*self.situations.values()))
        self.blinking = [f"blink-{i}" for i in range(self.sensors.blinking)]

    def read(self, state: State, rng: Random) -> Situation:
        """Returns what the sensors report. Each reading has faults of its own."""
        true, sensors = self.situations[state], self.sensors
        if sensors == Sensors():
            return true
        seen = [
            label for label in self.labels if rng.random() < (1 - sensors.missed if label in true else sensors.false)
        ]
        return frozenset(seen + [label for label in self.blinking if rng.random() < 0.5])

    def random_activity(self, state: State, rng: Random) -> str:
        if not self.favour_legal:
            return rng.choice(self.activities)
        legal = rng.random() < 0.5
        return rng.choice([name for name, outcomes in self.moves[state].items() if (state not in outcomes) == legal])

    def step(self, state: State, activity: str, rng: Random) -> State:
        outcomes = self.moves[state][activity]
        after: State = rng.choices(list(outcomes), list(outcomes.values()))[0]
        return after

    def likeliest(self, state: State, activity: str) -> list[Situation]:
        """Returns the likeliest next situation, or all that tie."""
        chances = add_up((self.situations[after], p) for after, p in self.moves[state][activity].items())
        return [situation for situation, p in chances.items() if p > max(chances.values()) - 1e-9]


def add_up(outcomes: Iterable[tuple[Any, float]]) -> dict[Any, float]:
    chances: dict[Any, float] = {}
    for outcome, chance in outcomes:
        chances[outcome] = chances.get(outcome, 0.0) + chance
    return chances


Transitions = Callable[[Any, int], Sequence[tuple[float, Any, bool]]]  # chance, next state, whether it is an end


def survey(adapter: Adapter, starts: Sequence[State], transitions: Transitions, move_limit: int) -> World:
    """Tries every action in every state that can be reached from the starts."""
    situations = {start: frozenset(adapter.labels(start)) for start in starts}
    moves: dict[State, dict[str, Outcomes]] = {}
    waiting = list(starts)
    for state in waiting:
        moves[state] = {}
        for activity, action in adapter.actions.items():
            outcomes = transitions(state, action)
            moves[state][activity] = add_up((after, chance) for chance, after, _ in outcomes)
            for _, after, is_end in outcomes:
                if after not in situations:
                    situations[after] = frozenset(adapter.labels(after))
                    if not is_end:
                        waiting.append(after)

    def goal(start: State, _: Random) -> Situation:
        return frozenset(adapter.goal(situations[start]))

    return World(list(adapter.actions), situations, moves, starts, goal, move_limit, adapter.avoid)


def from_toy_text(adapter: Adapter, move_limit: int) -> World:
    """Reads the table from which a toy-text environment draws its own steps."""
    env = adapter.make().unwrapped

    def transitions(state: int, action: int) -> list[tuple[float, int, bool]]:
        return [(chance, int(after), is_end) for chance, after, _, is_end in env.P[state][action]]

    return survey(adapter, env.initial_state_distrib.nonzero()[0].tolist(), transitions, move_limit)


# Enough to meet every layout of a small MiniGrid: DoorKey-5x5 has 48 starts.
RESETS = 600


def from_minigrid(adapter: Adapter, move_limit: int) -> World:
    """Puts the environment into each state in turn, and steps it."""
    env = adapter.make()
    # One start stands for all that have its labels, and so differ only in their colours.
    drawn = [env.reset(seed=seed)[0] for seed in range(RESETS)]
    starts = sorted({frozenset(adapter.labels(start)): start for start in drawn}.values())

    def transitions(state: Overview, action: int) -> list[tuple[float, Overview, bool]]:
        inner = env.unwrapped
        inner.grid = Grid(len(state.tiles), len(state.tiles[0]))
        for x, column in enumerate(state.tiles):
            for y, tile in enumerate(column):
                inner.grid.set(x, y, WorldObj.decode(*tile))
        inner.agent_pos, inner.agent_dir = state.position, state.direction
        inner.carrying = state.carried and WorldObj.decode(*state.carried)
        after, _, is_end, _, _ = env.step(action)
        # A task knows its target by identity, which decoding loses.
        labels = frozenset(adapter.labels(after))
        return [(1.0, after, is_end or adapter.goal(labels) <= labels)]

    return survey(adapter, starts, transitions, move_limit)
