"""All that the agent needs to live in a Gymnasium environment: names for the actions, and labels for an observation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import gymnasium
from minigrid.core.constants import DIR_TO_VEC, IDX_TO_OBJECT, STATE_TO_IDX

Situation = frozenset[str]


@dataclass(frozen=True)
class Adapter:
    make: Callable[[], Any]
    actions: Mapping[str, int]
    labels: Callable[[Any], set[str]]
    # The goal of an episode, given its first situation.
    goal: Callable[[Situation], set[str]] = lambda _: {"tile=goal"}
    avoid: Situation = frozenset()


def taxi_labels(observation: int) -> set[str]:
    stands = ["red", "green", "yellow", "blue", "taxi"]
    rest, destination = divmod(observation, 4)
    rest, passenger = divmod(rest, 5)
    row, col = divmod(rest, 5)
    return {f"row={row}", f"col={col}", f"passenger={stands[passenger]}", f"destination={stands[destination]}"}


TAXI = Adapter(
    make=lambda: gymnasium.make("Taxi-v4"),
    actions={"south": 0, "north": 1, "east": 2, "west": 3, "pickup": 4, "dropoff": 5},
    labels=taxi_labels,
    goal=lambda start: {label.replace("destination", "passenger") for label in start if "destination" in label},
)


def lake(size: str = "4x4", slippery: bool = True) -> Adapter:
    def make() -> Any:
        return gymnasium.make("FrozenLake-v1", map_name=size, is_slippery=slippery, max_episode_steps=200)

    tiles = make().unwrapped.desc

    def labels(observation: int) -> set[str]:
        row, col = divmod(observation, len(tiles[0]))
        tile = {b"H": "hole", b"G": "goal"}.get(tiles[row][col], "ice")
        return {f"row={row}", f"col={col}", f"tile={tile}"}

    return Adapter(make, {"left": 0, "down": 1, "right": 2, "up": 3}, labels, avoid=frozenset({"tile=hole"}))


Tile = tuple[int, int, int]  # MiniGrid's code: kind, colour, state
DOOR_STATES = {code: name for name, code in STATE_TO_IDX.items()}


class Overview(NamedTuple):
    """A whole MiniGrid. Unlike the package's FullyObsWrapper, it also has the tile under the agent."""

    tiles: tuple[tuple[Tile, ...], ...]  # by x, then y
    position: tuple[int, int]
    direction: int
    carried: Tile | None


class SeenFromAbove(gymnasium.ObservationWrapper):
    def observation(self, _: Any) -> Overview:
        env = self.unwrapped
        tiles = tuple(tuple(tuple(tile) for tile in column) for column in env.grid.encode().tolist())
        x, y = env.agent_pos
        return Overview(tiles, (int(x), int(y)), int(env.agent_dir), env.carrying and env.carrying.encode())


def minigrid_labels(seen: Overview) -> set[str]:
    x, y = seen.position
    dx, dy = DIR_TO_VEC[seen.direction]
    labels = {
        f"x={x}",
        f"y={y}",
        f"facing={['east', 'south', 'west', 'north'][seen.direction]}",
        f"tile={IDX_TO_OBJECT[seen.tiles[x][y][0]]}",
        f"ahead={IDX_TO_OBJECT[seen.tiles[x + dx][y + dy][0]]}",
    }
    if seen.carried:
        labels.add(f"{IDX_TO_OBJECT[seen.carried[0]]}=held")
    for x, column in enumerate(seen.tiles):
        for y, (kind, _, state) in enumerate(column):
            match IDX_TO_OBJECT[kind]:
                case "door":
                    labels |= {f"door={DOOR_STATES[state]}", f"door-at={x}-{y}"}
                case "key" | "ball" as thing:
                    labels.add(f"{thing}={x}-{y}")
                case "lava":
                    labels.add(f"lava-{x}-{y}")
    return labels


DOOR_KEY = Adapter(
    make=lambda: SeenFromAbove(gymnasium.make("MiniGrid-DoorKey-5x5-v0")),
    actions={"left": 0, "right": 1, "forward": 2, "pickup": 3, "toggle": 5},
    labels=minigrid_labels,
)
