"""Typed STRIPS with chances: what a move does in a state."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from random import Random
from typing import NamedTuple

# A name and its arguments. A state has ("is_t", x) for each type t of each object x.
Atom = tuple[str, ...]
Move = tuple[str, ...]
State = frozenset[Atom]
Binding = dict[str, str]


@cache
def label(atom: Atom) -> str:
    return f"{atom[0]}({','.join(atom[1:])})" if atom[1:] else atom[0]


def labels(atoms: Iterable[Atom]) -> list[str]:
    return sorted(map(label, atoms))


@cache
def from_label(text: str) -> Atom:
    return tuple(text.removesuffix(")").replace("(", ",").split(","))


def ground(atom: Atom, binding: Binding) -> Atom:
    return tuple([binding.get(term, term) for term in atom])


class Literal(NamedTuple):
    atom: Atom
    holds: bool = True

    def __str__(self) -> str:
        return label(self.atom) if self.holds else f"not {label(self.atom)}"

    def is_met(self, state: State, binding: Binding) -> bool:
        atom = ground(self.atom, binding)
        return (atom[1] == atom[2] if atom[0] == "=" else atom in state) == self.holds


@lru_cache(maxsize=8)
def by_predicate(state: State) -> dict[str, list[Atom]]:
    """Sorted, so that a seed gives the same lessons in every process."""
    index = defaultdict(list)
    for atom in sorted(state):
        index[atom[0]].append(atom)
    return index


def matches(conditions: Sequence[Literal], state: State, binding: Binding) -> Iterator[Binding]:
    """Each extension of the binding that meets the conditions. Every variable must be in some positive one."""
    unbound = []
    for condition in conditions:
        if any(term[0] == "?" and term not in binding for term in condition.atom):
            unbound.append(condition)
        elif not condition.is_met(state, binding):
            return
    if not unbound:
        yield binding
        return
    index = by_predicate(state)
    patterns = [ground(atom, binding) for atom, holds in unbound if holds and atom[0] != "="]
    pattern = min(patterns, key=lambda p: len(index[p[0]]) / 10 ** sum(term[0] != "?" for term in p))
    for atom in index[pattern[0]]:
        more = {term: value for term, value in zip(pattern, atom, strict=True) if term[0] == "?"}
        if ground(pattern, more) == atom:
            yield from matches(unbound, state, binding | more)


class Outcome(NamedTuple):
    chance: float
    effects: tuple[Literal, ...]

    def apply(self, state: State, binding: Binding) -> State:
        removed = {ground(atom, binding) for atom, holds in self.effects if not holds}
        return state - removed | {ground(atom, binding) for atom, holds in self.effects if holds}


@dataclass(frozen=True)
class Action:
    name: str
    # Each parameter's type.
    parameters: dict[str, str]
    # The parameters that a move names. The state fixes the others.
    arguments: tuple[str, ...]
    conditions: tuple[Literal, ...]
    # The likeliest is first.
    outcomes: tuple[Outcome, ...]

    def typing(self) -> list[Literal]:
        return [Literal((f"is_{kind}", parameter)) for parameter, kind in self.parameters.items()]

    def argument_types(self) -> list[str]:
        return [self.parameters[argument] for argument in self.arguments]

    def bindings(self, state: State, given: Binding) -> Iterator[Binding]:
        return matches([*self.conditions, *self.typing()], state, given)

    def move(self, binding: Binding) -> Move:
        return (self.name, *(binding[argument] for argument in self.arguments))

    def text(self) -> str:
        """The action with its likeliest outcome, as the agent writes a law."""
        conditions, effects = (", ".join(map(str, part)) for part in (self.conditions, self.outcomes[0].effects))
        return f"[{conditions}] + {label((self.name, *self.arguments))} -> [{effects}]"


@dataclass(frozen=True)
class Domain:
    name: str
    # Each type's parent, each constant's type, and the types of each predicate's arguments.
    types: dict[str, str]
    constants: dict[str, str]
    predicates: dict[str, tuple[str, ...]]
    actions: dict[str, Action]

    def type_atoms(self, objects: dict[str, str]) -> State:
        atoms = set()
        for name, kind in (objects | self.constants).items():
            while kind != "object":
                atoms.add((f"is_{kind}", name))
                kind = self.types[kind]
        return frozenset(atoms)

    def outcomes(self, state: State, move: Move) -> list[tuple[float, State]]:
        """The next states with their chances, the likeliest first. A move that fails has none."""
        if not (action := self.actions.get(move[0])):
            return []
        bindings = list(action.bindings(state, dict(zip(action.arguments, move[1:], strict=True))))
        if len(bindings) > 1:
            raise ValueError(f"{self.name}: the state does not fix the other parameters of {label(move)}")
        return [(outcome.chance, outcome.apply(state, b)) for b in bindings for outcome in action.outcomes]

    def likeliest(self, state: State, move: Move) -> list[State]:
        """There are several only in a tie."""
        outcomes = self.outcomes(state, move)
        return [after for chance, after in outcomes if chance == outcomes[0][0]] or [state]

    def step(self, state: State, move: Move, random: Random, slip: float = 0) -> State | None:
        """Makes a move. None tells that it failed or slipped."""
        outcomes = self.outcomes(state, move)
        if not outcomes or random.random() < slip:
            return None
        return random.choices([after for _, after in outcomes], [chance for chance, _ in outcomes])[0]

    def moves(self, state: State) -> list[list[Move]]:
        """The moves that work, in a list for each action that has any."""
        found = ([action.move(b) for b in action.bindings(state, {})] for action in self.actions.values())
        return [moves for moves in found if moves]

    def is_well_typed(self, state: State, move: Move) -> bool:
        kinds = self.actions[move[0]].argument_types()
        return all((f"is_{kind}", name) in state for kind, name in zip(kinds, move[1:], strict=True))

    def is_stuck(self, state: State) -> bool:
        possible = ((action, b) for action in self.actions.values() for b in action.bindings(state, {}))
        return all(outcome.apply(state, b) == state for action, b in possible for outcome in action.outcomes)


@dataclass(frozen=True)
class Problem:
    name: str
    # Each object's type, without the domain's constants.
    objects: dict[str, str]
    start: State
    goal: State
