"""Measures how often a NIR file, run by another's simulator, gives the answer of `predict`.

PYTHONPATH=python:examples/gym python test/spiking/agreement.py --simulator spyx taxi blocks doorkey
"""

import argparse
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import nir
import numpy as np
from adapters import DOOR_KEY, TAXI, lake
from classics import blocks
from simulators import SIMULATORS
from world import Sensors, World, from_minigrid, from_toy_text

from snnagent import Agent, AgentWarning, spiking

QUESTIONS = 1000
EPISODE_LENGTH = 50
WORLDS: dict[str, Callable[[], World]] = {
    "taxi": lambda: from_toy_text(TAXI, move_limit=0),
    "blocks": blocks,
    "doorkey": lambda: from_minigrid(DOOR_KEY, move_limit=0),
    "lake": lambda: from_toy_text(lake(), move_limit=0),
}


@dataclass
class Result:
    agreed: int
    # The questions in which predict foresees a change. A network that did nothing would pass the others.
    changes: int
    # The questions with a label that the memory has never met, for which the network has no input.
    unknown: int
    # What the export has measured by itself, of as many questions.
    claimed: int
    neurons: int
    most_spikes: int  # of one output in one question


def teach(world: World, agent: Agent, moves: int, rng: Random) -> None:
    while moves > 0:
        agent.episode()
        state = rng.choice(world.states)
        reading = world.read(state, rng)
        for _ in range(min(moves, EPISODE_LENGTH)):
            activity = world.random_activity(state, rng)
            state = world.step(state, activity, rng)
            before, reading, moves = reading, world.read(state, rng), moves - 1
            agent.learn(before, activity, reading)
            if state not in world.moves:
                break


def measure(world: World, simulator: str, folder: Path, moves: int = 5000, seed: int = 1) -> Result:
    """The questions are drawn from all states, whether the agent has met them or not."""
    rng, memory, file = Random(seed), folder / "agent.snn", folder / "agent.nir"
    with Agent(world.activities, memory=memory) as agent:
        teach(world, agent, moves, rng)
        states = rng.choices(world.states, k=QUESTIONS)
        questions = [(world.read(state, rng), world.random_activity(state, rng)) for state in states]
        expected = [None if (p := agent.predict(*question)).fails else frozenset(p.features) for question in questions]
    spiking.write_nir(memory, file)

    graph = nir.read(file)
    spikes = SIMULATORS[simulator](graph, np.array([spiking.encode(graph, *question) for question in questions]))
    known = {name.decode() for name in graph.metadata["labels"]}
    return Result(
        agreed=sum(spiking.decode(graph, row) == answer for row, answer in zip(spikes, expected, strict=True)),
        changes=sum(answer != situation for (situation, _), answer in zip(questions, expected, strict=True)),
        unknown=sum(not situation <= known for situation, _ in questions),
        claimed=int(graph.metadata["agreed"]),
        neurons=sum(len(node.r) for node in graph.nodes.values() if isinstance(node, nir.IF)),
        most_spikes=int(spikes.max()),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("worlds", nargs="+", choices=WORLDS)
    parser.add_argument("--simulator", choices=SIMULATORS, default="brian2")
    parser.add_argument("--moves", type=int, default=5000, help="random moves to learn from")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--missed", type=float, default=0, help="chance that the sensors miss a label")
    parser.add_argument("--false", type=float, default=0, help="chance that they read one that is absent")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", AgentWarning)  # Result.unknown counts what it would say
    for name in arguments.worlds:
        world = replace(WORLDS[name](), sensors=Sensors(arguments.missed, arguments.false))
        for seed in range(1, arguments.seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                print(name, seed, measure(world, arguments.simulator, Path(folder), arguments.moves, seed), flush=True)


if __name__ == "__main__":
    main()
