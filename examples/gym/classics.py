"""The benchmark's worlds that no package provides: blocks, mazes and the paper's first room."""

from collections.abc import Collection
from pathlib import Path
from random import Random

from adapters import Situation
from world import Outcomes, Sensors, State, World, add_up

Cell = tuple[int, int]  # x to the east, y to the north
DIRECTIONS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]


def neighbour(cell: Cell, direction: str) -> Cell:
    x, y = cell
    return x + ("E" in direction) - ("W" in direction), y + ("N" in direction) - ("S" in direction)


def blocks() -> World:
    """Five blocks. A state is what each stands on, and a goal is another state."""
    names = "abcde"
    activities = {f"move-{block}-{to}": (block, to) for block in names for to in [*names, "table"] if to != block}
    situations: dict[State, Situation] = {}
    moves: dict[State, dict[str, Outcomes]] = {}
    waiting = [("table",) * len(names)]
    for state in waiting:
        if state in moves:
            continue
        clear = [block for block in names if block not in state]
        stands = [f"on-{block}-{below}" for block, below in zip(names, state, strict=True)]
        situations[state] = frozenset(stands + [f"clear-{block}" for block in clear])
        moves[state] = {}
        for activity, (block, to) in activities.items():
            after = state
            if block in clear and to in [*clear, "table"]:
                after = tuple(to if name == block else below for name, below in zip(names, state, strict=True))
                waiting.append(after)
            moves[state][activity] = {after: 1.0}

    def goal(start: State, rng: Random) -> Situation:
        other = rng.choice([state for state in moves if state != start])
        return frozenset(label for label in situations[other] if label.startswith("on-"))

    return World(list(activities), situations, moves, list(moves), goal, move_limit=30, favour_legal=True)


def maze(path: Path) -> World:
    """A map of # for a wall, . for a free cell and F for food. The agent sees the eight cells around it."""
    kinds = {"#": "wall", ".": "free", "F": "food"}
    rows = path.read_text(encoding="utf-8-sig").split()
    if unknown := set("".join(rows)) - set(kinds):
        raise ValueError(f"{path}: a map has only # . and F, not {min(unknown)!r}")
    cells = {(x, -y): kinds[mark] for y, row in enumerate(rows) for x, mark in enumerate(row) if mark != "#"}
    if set(cells.values()) != {"free", "food"}:
        raise ValueError(f"{path}: a map needs a free cell and one with food")
    situations: dict[State, Situation] = {}
    moves: dict[State, dict[str, Outcomes]] = {}
    for cell, kind in cells.items():
        around = {direction: neighbour(cell, direction) for direction in DIRECTIONS}
        situations[cell] = frozenset(f"{direction}={cells.get(to, 'wall')}" for direction, to in around.items())
        if kind == "food":
            situations[cell] |= {"food"}
        else:
            moves[cell] = {direction: {to if to in cells else cell: 1.0} for direction, to in around.items()}
    return World(DIRECTIONS, situations, moves, list(moves), lambda *_: frozenset({"food"}), move_limit=30)


ROOM_SIZE = 5
INNER_CELLS = [(x, y) for x in range(1, ROOM_SIZE - 1) for y in range(1, ROOM_SIZE - 1)]


def room(sensors: Sensors, slip: float = 0.0, blocked: Collection[Cell] = ()) -> World:
    """The paper's first room. A move that slips goes 45 degrees to either side. No label tells of a blocked cell."""
    cells = [(x, y) for y in range(ROOM_SIZE) for x in range(ROOM_SIZE) if (x, y) not in blocked]
    names: dict[State, str] = {(x, y): f"#{y * ROOM_SIZE + x}" for x, y in cells}

    def labels(x: int, y: int) -> Situation:
        last = ROOM_SIZE - 1
        walls = {"NorthWall": y == last, "EastWall": x == last, "SouthWall": y == 0, "WestWall": x == 0}
        return frozenset([names[x, y], "KO" if (x + y) % 2 else "OK", *(wall for wall in walls if walls[wall])])

    def outcomes(cell: Cell, meant: int) -> Outcomes:
        turns = {0: 1 - slip, -1: slip / 2, 1: slip / 2}
        targets = [(neighbour(cell, DIRECTIONS[(meant + turn) % 8]), p) for turn, p in turns.items() if p > 0]
        return add_up((to if to in cells else cell, p) for to, p in targets)

    def goal(start: State, rng: Random) -> Situation:
        return frozenset({names[rng.choice([cell for cell in cells if cell != start])]})

    situations: dict[State, Situation] = {cell: labels(*cell) for cell in cells}
    moves: dict[State, dict[str, Outcomes]] = {
        cell: {name: outcomes(cell, i) for i, name in enumerate(DIRECTIONS)} for cell in cells
    }
    return World(DIRECTIONS, situations, moves, cells, goal, move_limit=12, sensors=sensors)
