"""Lets the agent explore one of pyrobosim's houses, and then gives it chores there and in another house."""

import argparse
import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random
from statistics import mean

from chores import KINDS, Chore, NoRoom
from house import ACTIVITIES, House

from snnagent import Agent

HOME, AWAY = "test_world", "roscon_2024_workshop_world"


@dataclass
class Results:
    # For each house and kind of chore, the moves a thing of each chore, or None if it was not done.
    chores: dict[tuple[str, str], list[float | None]] = field(default_factory=lambda: defaultdict(list))
    # The moves to fetch a known apple, and a new one.
    apples: list[tuple[float | None, float | None]] = field(default_factory=list)


def move(agent: Agent, house: House, goal: Sequence[str] = (), avoid: Sequence[str] = ()) -> None:
    """The agent chooses, the robot acts, and the agent learns what came of it."""
    before = house.situation()
    if activity := agent.act(before, goal, avoid).activity:  # there is none if the agent waits
        worked = house.perform(activity)
        agent.learn(before, activity, house.situation(), failed=not worked)


def explore(agent: Agent, house: House, moves: int) -> None:
    agent.episode()
    for _ in range(moves):
        move(agent, house)


def attempt(agent: Agent, house: House, chore: Chore, patience: int) -> float | None:
    """The moves a thing that a chore took, or None if `patience` moves a thing were too few."""
    agent.episode()
    for moves in range(1, patience * chore.things + 1):
        move(agent, house, chore.goal)
        if chore.done(house):
            return moves / chore.things
    return None


def work(agent: Agent, name: str, seed: int, slip: float, chores: int, patience: int, results: Results) -> None:
    """Gives chores of each kind, one after another. Before each, somebody opens some places and shuts others."""
    rng = Random(seed)
    house = House(name, seed, slip)
    for kind, draw in list(KINDS.items()) * chores:
        while True:
            try:
                chore = draw(house, rng)
                break
            except NoRoom:
                house = House(name, rng.getrandbits(32), slip)
        for furniture in house.world.locations:
            rng.choice([house.world.open_location, house.world.close_location])(furniture)
        results.chores[name, kind].append(attempt(agent, house, chore, patience))


def fetch_apple(agent: Agent, seed: int, slip: float, patience: int, new: bool) -> float | None:
    """Has an apple brought from the shut trash can to the table. One seed gives both apples the same luck."""
    house = House(HOME, seed, slip)
    apple = house.world.get_object_by_name("fuji")
    if new:
        house.world.remove_object(apple)
        apple = house.world.add_object(name="braeburn", category="apple", parent=house.places["trash"])
    return attempt(agent, house, Chore([f"lies({apple.name},table0)"]), patience)


def live(agent: Agent, seed: int, slip: float, moves: int, chores: int, results: Results) -> list[str]:
    """Adds one agent's life to the results, and returns the laws that it had before its first chore."""
    patience = 15 if slip else 12
    explore(agent, House(HOME, seed, slip), moves)
    laws = agent.laws()
    new = fetch_apple(agent, seed, slip, patience, new=True)
    results.apples.append((fetch_apple(agent, seed, slip, patience, new=False), new))
    for name in (HOME, AWAY):
        work(agent, name, seed, slip, chores, patience, results)
    return laws


def summary(attempts: Sequence[float | None]) -> str:
    done = [moves for moves in attempts if moves is not None]
    return f"{len(done)} of {len(attempts)} | " + (f"{mean(done):.1f}" if done else "-")


def report(results: Results) -> None:
    print("| House | Chore | Done | Moves a thing |\n|---|---|---|---|")
    for (name, kind), attempts in results.chores.items():
        print(f"| {name} | {kind} | {summary(attempts)} |")
    for kind, apples in zip(["a known apple", "a new apple"], zip(*results.apples, strict=True), strict=True):
        print(f"| {HOME} | {kind} | {summary(apples)} |")


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to snnagent serve.")
    parser.add_argument("--seeds", type=count, default=1, help="how many agents to run (default: 1)")
    parser.add_argument("--moves", type=count, default=300, help="moves of exploration (default: 300)")
    parser.add_argument("--chores", type=count, default=5, help="chores of each kind in each house (default: 5)")
    args, options = parser.parse_known_args()
    logging.disable(logging.WARNING)  # pyrobosim logs every action.

    for title, slip in {"With actions that work": 0.0, "Where one action in five fails": 0.2}.items():
        results = Results()
        for seed in range(1, args.seeds + 1):
            with Agent(ACTIVITIES, seed=seed, options=options) as agent:
                laws = live(agent, seed, slip, args.moves, args.chores, results)
            if seed == 1:
                print(f"{title}, the laws after {args.moves} moves:\n", *laws, "", sep="\n", flush=True)
        report(results)
        print()


if __name__ == "__main__":
    main()
