"""Lets the agent learn a Gymnasium environment by playing it, and shows the laws that it found."""

import argparse
import contextlib
from collections.abc import Iterator

from adapters import DOOR_KEY, TAXI, Adapter, lake
from client import Agent


def play(adapter: Adapter, agent: Agent, episodes: int, seed: int) -> Iterator[tuple[bool, int]]:
    """Yields, for each episode, whether its goal was reached and how many moves it had."""
    env = adapter.make()
    for episode in range(episodes):
        observation, _ = env.reset(seed=seed if episode == 0 else None)
        situation = frozenset(adapter.labels(observation))
        goal = adapter.goal(situation)
        agent.begin_episode()
        moves, over = 0, False
        while not over:
            activity = agent.act(situation, goal, adapter.avoid)
            observation, _, terminated, truncated, _ = env.step(adapter.actions[activity])
            before, situation = situation, frozenset(adapter.labels(observation))
            agent.learn(before, activity, situation)
            moves += 1
            over = terminated or truncated
        yield goal <= situation, moves


def main() -> None:
    adapters = {"taxi": TAXI, "lake": lake(), "doorkey": DOOR_KEY}
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to snnagent serve.")
    parser.add_argument("world", choices=adapters)
    parser.add_argument("--episodes", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args, options = parser.parse_known_args()

    adapter = adapters[args.world]
    with contextlib.closing(Agent(list(adapter.actions), [f"--seed={args.seed}", *options])) as agent:
        for episode, (reached, moves) in enumerate(play(adapter, agent, args.episodes, args.seed), start=1):
            print(f"episode {episode}: {'reached' if reached else 'missed'} the goal, {moves} moves")
        print("", *agent.laws(), sep="\n")


if __name__ == "__main__":
    main()
