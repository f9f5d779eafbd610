"""Reads and writes the benchmark's PDDL. Fast Downward's reader gives nested lists; its parser knows no chances."""

import re
from collections.abc import Iterable
from typing import Any

from fast_downward.translate.pddl_parser.lisp_parser import parse_nested_list

from .strips import Action, Atom, Domain, Literal, Outcome, Problem, State

Tree = list[Any]


def sections(text: str, key: str) -> list[Tree]:
    return [part[1:] for part in parse_nested_list(text.splitlines())[1:] if part[0] == key]


def section(text: str, key: str) -> Tree:
    return [item for part in sections(text, key) for item in part]


def read_typed(words: Tree) -> dict[str, str]:
    typed, kind = {}, "object"
    for i in reversed(range(len(words))):
        if i > 0 and words[i - 1] == "-":
            kind = words[i]
        elif words[i] != "-":
            typed[words[i]] = kind
    return dict(reversed(typed.items()))


def read_literals(tree: Tree) -> tuple[Literal, ...]:
    if not tree or tree[0] == "and":
        return tuple(literal for part in tree[1:] for literal in read_literals(part))
    atom = tree[1] if tree[0] == "not" else tree
    if not all(isinstance(term, str) for term in atom):
        raise ValueError(f"{tree} is no literal")
    return (Literal(tuple(atom), tree[0] != "not"),)


def read_outcomes(tree: Tree) -> list[Outcome]:
    if tree and tree[0] == "probabilistic":
        listed = [Outcome(float(p), read_literals(part)) for p, part in zip(tree[1::2], tree[2::2], strict=True)]
        rest = round(1 - sum(outcome.chance for outcome in listed), 9)
        return [*listed, Outcome(rest, ())] if rest else listed
    if tree and tree[0] == "and":
        outcomes = [Outcome(1, ())]
        for part in tree[1:]:
            more = read_outcomes(part)
            outcomes = [Outcome(a.chance * b.chance, a.effects + b.effects) for a in outcomes for b in more]
        return outcomes
    return [Outcome(1, read_literals(tree))]


def read_action(tree: Tree, activities: list[str]) -> Action:
    parts = dict(zip(tree[1::2], tree[2::2], strict=True))
    parameters = read_typed(parts[":parameters"])
    conditions = read_literals(parts.get(":precondition", []))
    outcomes = sorted(read_outcomes(parts.get(":effect", [])), key=lambda outcome: -outcome.chance)
    name, *arguments = next((c.atom for c in conditions if c.atom[0] in activities), (tree[0], *parameters))
    conditions = tuple(c for c in conditions if c.atom[0] not in activities)
    return Action(name, parameters, tuple(arguments), conditions, tuple(outcomes))


def read_domain(text: str) -> Domain:
    # PDDLGym lists, in a comment, predicates that stand for the agent's moves. Each action has one as a condition.
    activities = " ".join(re.findall(r"; \(:actions (.*)\)", text)).split()
    actions = [read_action(tree, activities) for tree in sections(text, ":action")]
    types = read_typed(section(text, ":types"))
    types = {parent: "object" for parent in types.values()} | types
    predicates = [tree for tree in section(text, ":predicates") if tree[0] not in activities]
    return Domain(
        name=section(text, "domain")[0],
        types={kind: parent for kind, parent in types.items() if kind != "object"},
        constants=read_typed(section(text, ":constants")),
        predicates={name: tuple(read_typed(words).values()) for name, *words in predicates},
        actions={action.name: action for action in actions},
    )


def read_problem(name: str, text: str, domain: Domain) -> Problem:
    objects = read_typed(section(text, ":objects"))
    start = frozenset(tuple(atom) for atom in section(text, ":init") if atom[0] in domain.predicates)
    goal = read_literals(section(text, ":goal")[0])
    if not all(literal.holds for literal in goal):
        raise ValueError(f"the goal of {name} has a negation")
    return Problem(name, objects, start | domain.type_atoms(objects), frozenset(literal.atom for literal in goal))


def write_atom(atom: Atom) -> str:
    return f"({' '.join(atom)})"


def write_state(state: State, domain: Domain) -> str:
    return " ".join(write_atom(atom) for atom in sorted(state) if atom[0] in domain.predicates)


def write_typed(typed: dict[str, str]) -> str:
    return " ".join(f"{name} - {kind}" for name, kind in typed.items())


def write_literals(literals: Iterable[Literal]) -> str:
    parts = (write_atom(atom) if holds else f"(not {write_atom(atom)})" for atom, holds in sorted(literals))
    return f"(and {' '.join(parts)})"


def write_domain(domain: Domain) -> str:
    """Each action has only its likeliest outcome."""
    lines = [f"(define (domain {domain.name})", "(:requirements :strips :typing)"]
    lines += [f"(:types {write_typed(domain.types)})"] if domain.types else []
    lines += [f"(:constants {write_typed(domain.constants)})"] if domain.constants else []
    lines.append("(:predicates")
    for name, kinds in domain.predicates.items():
        lines.append(f"  ({name} {write_typed({f'?x{i}': kind for i, kind in enumerate(kinds)})})")
    lines.append(")")
    for action in domain.actions.values():
        lines.append(f"(:action {action.name}")
        lines.append(f"  :parameters ({write_typed(action.parameters)})")
        lines.append(f"  :precondition {write_literals(action.conditions)}")
        lines.append(f"  :effect {write_literals(action.outcomes[0].effects)})")
    return "\n".join([*lines, ")\n"])


def write_problem(problem: Problem, domain: Domain) -> str:
    return (
        f"(define (problem problem) (:domain {domain.name})\n(:objects {write_typed(problem.objects)})\n"
        f"(:init {write_state(problem.start, domain)})\n(:goal (and {write_state(problem.goal, domain)})))\n"
    )
