"""Lets the agent learn a Gymnasium environment by playing it, and shows the laws that it found."""

import argparse
import warnings
from collections.abc import Iterator
from typing import Any

from adapters import DOOR_KEY, TAXI, Adapter, lake
from snnagent.gym import AgentWrapper


def wrap(adapter: Adapter, **settings: Any) -> AgentWrapper:
    """An adapter's own labels tell how an episode ends."""
    return AgentWrapper(adapter.make(), adapter.labels, adapter.actions, terminal=None, **settings)


def play(env: AgentWrapper, adapter: Adapter, episodes: int, seed: int) -> Iterator[tuple[bool, int]]:
    """Yields, for each episode, whether its goal was reached and how many moves it had."""
    for episode in range(episodes):
        env.reset(seed=seed if episode == 0 else None)
        goal = adapter.goal(env.situation)
        moves, over = 0, False
        while not over:
            _, _, terminated, truncated, _ = env.step(env.act(goal, adapter.avoid))
            moves += 1
            over = terminated or truncated
        yield goal <= env.situation, moves


def main() -> None:
    adapters = {"taxi": TAXI, "lake": lake(), "doorkey": DOOR_KEY}
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to snnagent serve.")
    parser.add_argument("world", choices=adapters)
    parser.add_argument("--episodes", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args, options = parser.parse_known_args()
    warnings.filterwarnings("ignore", "the memory does not know")  # the goal, until it has been there

    adapter = adapters[args.world]
    with wrap(adapter, seed=args.seed, options=options) as env:
        for episode, (reached, moves) in enumerate(play(env, adapter, args.episodes, args.seed), start=1):
            print(f"episode {episode}: {'reached' if reached else 'missed'} the goal, {moves} moves")
        print("", *env.agent.laws(), sep="\n")


if __name__ == "__main__":
    main()
