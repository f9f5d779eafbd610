"""The moves that lessons and questions are made of, and what a faulty sensor reads."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from random import Random
from typing import NamedTuple

from .strips import Domain, Literal, Move, State, by_predicate
from .worlds import IMAGINED, MISSED

EPISODE = 10
# How often to look for a failing move of one kind in a state.
TRIES = 50


class Experience(NamedTuple):
    before: State
    move: Move
    after: State
    failed: bool
    begins_episode: bool


def objects_of(kind: str, domain: Domain, state: State) -> list[str]:
    kinds = domain.types if kind == "object" else [kind]
    return sorted({atom[1] for kind in kinds for atom in by_predicate(state)[f"is_{kind}"]})


def near_miss(domain: Domain, state: State, random: Random) -> Move | None:
    action = random.choice(list(domain.actions.values()))
    conditions = list(action.conditions)
    missed = conditions.pop(random.randrange(len(conditions)))
    flawed = replace(action, conditions=(*conditions, Literal(missed.atom, not missed.holds)))
    bindings = list(flawed.bindings(state, {}))
    return action.move(random.choice(bindings)) if bindings else None


def well_typed(domain: Domain, state: State, random: Random) -> Move | None:
    action = random.choice(list(domain.actions.values()))
    choices = [objects_of(kind, domain, state) for kind in action.argument_types()]
    return (action.name, *map(random.choice, choices)) if all(choices) else None


def any_objects(domain: Domain, state: State, random: Random) -> Move | None:
    action = random.choice(list(domain.actions.values()))
    return (action.name, *(random.choice(objects_of("object", domain, state)) for _ in action.arguments))


def failing_move(domain: Domain, state: State, random: Random) -> Move | None:
    draw = random.choice([near_miss, near_miss, well_typed, any_objects])
    moves = (draw(domain, state, random) for _ in range(TRIES))
    return next((move for move in moves if move and not domain.outcomes(state, move)), None)


def working_move(domain: Domain, state: State, random: Random) -> Move | None:
    moves = domain.moves(state)
    return random.choice(random.choice(moves)) if moves else None


def walk(domain: Domain, paths: list[list[State]], random: Random, slip: float = 0) -> Iterator[Experience]:
    """Episodes that start on one of the paths. Half the moves fail, so an episode ends early at a dead end."""
    draw = working_move
    while True:
        state = random.choice(random.choice(paths))
        for number in range(EPISODE):
            if not (move := draw(domain, state, random)):
                break
            after = domain.step(state, move, random, slip)
            yield Experience(state, move, state if after is None else after, after is None, number == 0)
            state = state if after is None else after
            draw = random.choice([working_move, failing_move])


def misread(domain: Domain, state: State, random: Random) -> State:
    seen = {atom for atom in sorted(state) if random.random() >= MISSED}
    for name, kinds in domain.predicates.items():
        atoms = product([name], *(objects_of(kind, domain, state) for kind in kinds))
        seen |= {atom for atom in atoms if random.random() < IMAGINED and atom not in state}
    return frozenset(seen)
