"""The worlds of the planners' benchmark. They have no chance, and a state is a tuple of numbers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import combinations, product
from random import Random

State = tuple[int, ...]
COMPASS = {"north": (0, -1), "east": (1, 0), "south": (0, 1), "west": (-1, 0)}


def put(state: State, place: int, value: int) -> State:
    return (*state[:place], value, *state[place + 1 :])


class Puzzle(ABC):
    name: str
    activities: list[str]
    lesson_count, problem_count = 4000, 20
    # What the memory needs beyond its defaults.
    parameters: tuple[str, ...] = ()

    @abstractmethod
    def labels(self, state: State) -> list[str]: ...

    @abstractmethod
    def step(self, state: State, activity: str) -> State: ...

    @abstractmethod
    def any_state(self, random: Random) -> State: ...

    def lessons(self, random: Random) -> Iterator[tuple[State, str]]:
        for _ in range(self.lesson_count):
            yield self.any_state(random), random.choice(self.activities)

    def problem(self, random: Random) -> tuple[State, list[str]]:
        """A start and a goal."""
        return self.any_state(random), self.labels(self.any_state(random))


class Tiles(Puzzle):
    """A state has the tile in each cell. An activity moves the gap, which is tile 0."""

    name = "8-puzzle"
    activities = list(COMPASS)

    def labels(self, state: State) -> list[str]:
        return [f"cell{cell}={tile}" for cell, tile in enumerate(state)]

    def step(self, state: State, activity: str) -> State:
        gap, (dx, dy) = state.index(0), COMPASS[activity]
        x, y = gap % 3 + dx, gap // 3 + dy
        return put(put(state, gap, state[3 * y + x]), 3 * y + x, 0) if 0 <= x < 3 and 0 <= y < 3 else state

    def any_state(self, random: Random) -> State:
        while True:
            state = tuple(random.sample(range(9), 9))
            if sum(a > b > 0 for a, b in combinations(state, 2)) % 2 == 0:  # the other half cannot be solved
                return state

    def problem(self, random: Random) -> tuple[State, list[str]]:
        return self.any_state(random), self.labels(tuple(range(9)))


class Switches(Puzzle):
    def __init__(self, count: int) -> None:
        self.name, self.activities = f"{count} switches", [f"flip{i}" for i in range(count)]
        self.lesson_count = 60 * count
        if count > 60:
            self.problem_count = 3  # pyperplan takes long
            self.parameters = ("feature_neurons:=512", "action_neurons:=1000", "evidence.experiences:=16000")

    def labels(self, state: State) -> list[str]:
        return [f"{'lit' if lit else 'dark'}{i}" for i, lit in enumerate(state)]

    def step(self, state: State, activity: str) -> State:
        i = int(activity.removeprefix("flip"))
        return put(state, i, 1 - state[i])

    def any_state(self, random: Random) -> State:
        return tuple(random.randrange(2) for _ in self.activities)


class Dials(Puzzle):
    name = "4 dials of 20"
    activities = [f"{way}{i}" for i in range(4) for way in ("up", "down")]

    def labels(self, state: State) -> list[str]:
        return [f"dial{i}={value}" for i, value in enumerate(state)]

    def step(self, state: State, activity: str) -> State:
        i = int(activity[-1])
        return put(state, i, max(0, min(19, state[i] + (1 if activity.startswith("up") else -1))))

    def any_state(self, random: Random) -> State:
        return tuple(random.randrange(20) for _ in range(4))


class Floor(Puzzle):
    """Named cells. Every tenth column is a wall, with a door at one end and then at the other."""

    name = "Floor of 50 by 40"
    problem_count = 5
    activities = list(COMPASS)
    parameters = (
        "feature_neurons:=2048",
        "object_neurons:=2000",
        "action_neurons:=8000",
        "evidence.experiences:=16000",
    )
    cells = frozenset((x, y) for x, y in product(range(50), range(40)) if x % 10 != 5 or y == x // 10 % 2 * 39)

    def labels(self, state: State) -> list[str]:
        return [f"c{state[0]}_{state[1]}"]

    def step(self, state: State, activity: str) -> State:
        cell = state[0] + COMPASS[activity][0], state[1] + COMPASS[activity][1]
        return cell if cell in self.cells else state

    def any_state(self, random: Random) -> State:
        return random.choice(sorted(self.cells))

    def lessons(self, random: Random) -> Iterator[tuple[State, str]]:
        moves = list(product(sorted(self.cells), self.activities))
        yield from random.sample(moves, len(moves))


class Blocks(Puzzle):
    """A state has what each block stands on. An activity puts a block on another, or on the table."""

    name = "5 blocks"
    things = ("a", "b", "c", "d", "e", "table")
    table = 5

    def __init__(self) -> None:
        pairs = product(range(self.table), range(self.table + 1))
        self.moves = {f"move-{self.things[a]}-{self.things[b]}": (a, b) for a, b in pairs if a != b}
        self.activities = list(self.moves)

    def labels(self, state: State) -> list[str]:
        clear = [f"clear-{self.things[block]}" for block in range(self.table) if block not in state]
        return [f"on-{self.things[block]}-{self.things[below]}" for block, below in enumerate(state)] + clear

    def step(self, state: State, activity: str) -> State:
        block, to = self.moves[activity]
        return put(state, block, to) if block not in state and (to == self.table or to not in state) else state

    def any_state(self, random: Random) -> State:
        state: State = (self.table,) * self.table
        for _ in range(100):
            state = self.step(state, random.choice(self.activities))
        return state

    def problem(self, random: Random) -> tuple[State, list[str]]:
        return self.any_state(random), self.labels(self.any_state(random))[: self.table]


class Taxi(Puzzle):
    """Dietterich's. A state has the column, the row, where the passenger is, and the destination."""

    name = "Taxi"
    activities = [*COMPASS, "pickup", "dropoff"]
    places = ("red", "green", "yellow", "blue", "taxi")
    aboard = 4
    stands = ((0, 0), (4, 0), (0, 4), (3, 4))
    wall_east_of = ((1, 0), (1, 1), (0, 3), (0, 4), (2, 3), (2, 4))

    def labels(self, state: State) -> list[str]:
        x, y, passenger, destination = state
        return [f"col={x}", f"row={y}", f"passenger={self.places[passenger]}", f"to={self.places[destination]}"]

    def step(self, state: State, activity: str) -> State:
        x, y, passenger, destination = state
        stand = self.stands.index((x, y)) if (x, y) in self.stands else None
        if activity == "pickup":
            return put(state, 2, self.aboard) if stand == passenger else state
        if activity == "dropoff":
            return put(state, 2, stand) if stand is not None and passenger == self.aboard else state
        dx, dy = COMPASS[activity]
        blocked = not (0 <= x + dx < 5 and 0 <= y + dy < 5) or dx != 0 and (min(x, x + dx), y) in self.wall_east_of
        return state if blocked else (x + dx, y + dy, passenger, destination)

    def any_state(self, random: Random) -> State:
        passenger = random.randrange(5)
        return random.randrange(5), random.randrange(5), passenger, random.choice(sorted({0, 1, 2, 3} - {passenger}))

    def problem(self, random: Random) -> tuple[State, list[str]]:
        start = self.any_state(random)
        return start, [f"passenger={self.places[start[3]]}"]


PUZZLES = [Tiles(), Switches(20), Switches(120), Switches(250), Dials(), Floor(), Blocks(), Taxi()]
