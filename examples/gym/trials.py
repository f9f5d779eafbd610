"""The rows of the benchmark: a world each, and what happens to the learner in it."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import classics
from adapters import DOOR_KEY, TAXI, lake
from exam import CHECKPOINTS, Learner, Result, own_moves, question, random_moves, send_to_goals, teach
from guesser import Guesser
from world import Sensors, World, from_minigrid, from_toy_text

Life = Callable[[World, Learner, int], Result]


def learn_from_random_moves(world: World, learner: Learner, seed: int) -> Result:
    lessons = random_moves(world, learner, Random(f"lessons {seed}"))
    result, taught = Result(), 0
    for experiences in CHECKPOINTS:
        teach(lessons, experiences - taught)
        taught = experiences
        result.answers.append(question(world, learner, experiences, seed))
    result.answerable = question(world, Guesser(world), taught, seed).exact
    result.walks = send_to_goals(world, learner, seed)
    return result


def stay_in_two_rows(world: World, learner: Learner, seed: int) -> Result:
    rng = Random(f"lessons {seed}")
    teach(random_moves(world, learner, rng), 5000)
    teach(random_moves(world, learner, rng, within=lambda here: "row=0" in here or "row=1" in here), 12000)
    return Result([question(world, learner, 17000, seed)])


def block_three_cells(world: World, learner: Learner, seed: int) -> Result:
    rng = Random(f"lessons {seed}")
    teach(random_moves(world, learner, rng), 5000)
    changed = classics.room(world.sensors, blocked=rng.sample(classics.INNER_CELLS, 3))
    teach(random_moves(changed, learner, rng), 600)
    return Result([question(changed, learner, 5600, seed)])


def learn_from_own_moves(count: int) -> Life:
    def life(world: World, learner: Learner, seed: int) -> Result:
        teach(own_moves(world, learner, Random(f"lessons {seed}")), count)
        return Result([question(world, learner, count, seed)], send_to_goals(world, learner, seed))

    return life


@dataclass(frozen=True)
class Trial:
    group: str
    title: str
    world: Callable[[], World]
    life: Life = learn_from_random_moves


@functools.cache
def taxi() -> World:
    return from_toy_text(TAXI, move_limit=50)


@functools.cache
def door_key() -> World:
    return from_minigrid(DOOR_KEY, move_limit=50)


def unreliable(world: Callable[[], World]) -> Callable[[], World]:
    return lambda: replace(world(), sensors=Sensors(missed=0.05, false=0.01))


def trials(mazes: list[Path]) -> dict[str, Trial]:
    room = classics.room
    return {
        "taxi": Trial("worlds", "Taxi", taxi),
        "blocks": Trial("worlds", "Five blocks", classics.blocks),
        "doorkey": Trial("worlds", "DoorKey-5x5", door_key),
        "lake": Trial("worlds", "Slippery lake", lambda: from_toy_text(lake(), move_limit=200)),
        **{path.stem: Trial("worlds", f"Maze {path.stem}", functools.partial(classics.maze, path)) for path in mazes},
        "room-missed": Trial("faults", "Room, 10% missed", lambda: room(Sensors(missed=0.1))),
        "room-false": Trial("faults", "Room, 5% false", lambda: room(Sensors(false=0.05))),
        "room-blinking": Trial("faults", "Room, 20 blinking", lambda: room(Sensors(blinking=20))),
        "room-all": Trial("faults", "Room, all faults", lambda: room(Sensors(0.05, 0.02, 10), slip=1 / 3)),
        "taxi-missed": Trial("faults", "Taxi, 2% missed", lambda: replace(taxi(), sensors=Sensors(missed=0.02))),
        "taxi-faulty": Trial("faults", "Taxi, 5% missed, 1% false", unreliable(taxi)),
        "blocks-faulty": Trial("faults", "Five blocks, 5% missed, 1% false", unreliable(classics.blocks)),
        "doorkey-faulty": Trial("faults", "DoorKey-5x5, 5% missed, 1% false", unreliable(door_key)),
        "keep": Trial(
            "lives",
            "Dry 8x8 lake, after 12,000 steps in two rows",
            lambda: from_toy_text(lake("8x8", slippery=False), move_limit=200),
            stay_in_two_rows,
        ),
        "revise": Trial("lives", "Room, 600 steps after a change", lambda: room(Sensors()), block_three_cells),
        "own-taxi": Trial("lives", "Taxi, from 2,000 own moves", taxi, learn_from_own_moves(2000)),
        "own-doorkey": Trial("lives", "DoorKey-5x5, from 1,000 own moves", door_key, learn_from_own_moves(1000)),
    }
