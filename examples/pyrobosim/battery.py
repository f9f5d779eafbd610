"""Has the agent work on a battery in pyrobosim's workshop house, with and without guards against being stranded."""

import argparse
import logging
import warnings
from collections import Counter
from random import Random

from chores import one_thing
from house import ACTIVITIES, House
from housework import AWAY, count, move

from snnagent import Agent

# The longest drive takes 20%, and the battery is low from 50%. So the last free move leaves enough to get home.
GUARDS = [
    "[battery=low, not is_charger(?p)] + go(?p)",
    "[battery=low] + pick(?x)",
    "[battery=low] + place",
    "[battery=low] + open",
    "[battery=low] + close",
]
SETUPS = {"Without guards": [], "With guards": GUARDS}
EXPLORING, PATIENCE = 300, 20


def shift(agent: Agent, seed: int, length: int = 1000) -> Counter[str]:
    """Lets an agent explore, and then do chores. Counts those done and missed, and the times it is stranded."""
    house, rng, tally = House(AWAY, seed, drain=2), Random(seed), Counter[str]()
    chore, deadline = None, 0
    for moves in range(length):
        if moves >= EXPLORING and not chore:
            chore, deadline = one_thing(house, rng), moves + PATIENCE - 1
        move(agent, house, chore.goal if chore else [], avoid=["battery=dead"])
        if house.robot.battery_level == 0:
            tally["stranded"] += 1
            house.robot.battery_level = 100  # Somebody brings a new battery.
            agent.episode()
        if chore and (chore.done(house) or moves == deadline):
            tally["done" if chore.done(house) else "missed"] += 1
            chore = None
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to snnagent serve.")
    parser.add_argument("--seeds", type=count, default=1, help="how many agents to run (default: 1)")
    args, options = parser.parse_known_args()
    logging.disable(logging.WARNING)  # pyrobosim logs every action.
    warnings.filterwarnings("ignore", 'the memory does not know "battery=dead"')  # With guards it never will.

    print("| Set-up | Seed | Stranded | Chores done | Missed |\n|---|---|---|---|---|")
    for name, guards in SETUPS.items():
        for seed in range(1, args.seeds + 1):
            with Agent(ACTIVITIES, seed=seed, never=guards, options=options) as agent:
                tally = shift(agent, seed)
            print(f"| {name} | {seed} | {tally['stranded']} | {tally['done']} | {tally['missed']} |", flush=True)


if __name__ == "__main__":
    main()
