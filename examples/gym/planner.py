"""Value iteration, which gives the peers their moves and the examiner the fewest moves."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
from world import Outcomes

# Near enough to 1 that a safe path beats a short one, as it must on the lake.
DISCOUNT = 0.99
# Above the 501 states of the blocks, the largest world. Only a wrong model imagines more.
SEARCH_LIMIT = 1000
PRECISION = 1e-7


def plan(
    start: Hashable,
    moves: Callable[[Any], Mapping[str, Outcomes]],
    is_goal: Callable[[Any], bool],
    limit: int = SEARCH_LIMIT,
) -> dict[Any, str | None]:
    """Returns the best activity in each state that is imagined from start, or None where no path is known."""
    states, numbers = [start], {start: 0}
    options: list[tuple[int, str]] = []  # a state's number and an activity
    edges: list[tuple[int, int, float]] = []  # an option's number, the next state's, and the chance
    for number, state in enumerate(states):
        if number == limit:
            break
        if number > 0 and is_goal(state):
            continue
        for activity, outcomes in moves(state).items():
            if len(outcomes) == 1 and state in outcomes:
                continue
            for after, chance in outcomes.items():
                if after not in numbers:
                    numbers[after] = len(states)
                    states.append(after)
                edges.append((len(options), numbers[after], chance))
            options.append((number, activity))

    policy: dict[Any, str | None] = dict.fromkeys(states[:limit])
    goals = np.array([float(is_goal(state)) for state in states])
    if not edges or not goals.any():
        return policy
    option_of, target, chances = (np.array(column) for column in zip(*edges, strict=True))
    source = np.array([number for number, _ in options])
    values, previous = goals, np.zeros(len(states))
    while (values - previous).max() > PRECISION:
        prospects = DISCOUNT * np.bincount(option_of, chances * values[target])
        values, previous = goals.copy(), values
        np.maximum.at(values, source, prospects)
    for option in np.flatnonzero((prospects > 0) & (prospects == values[source]))[::-1]:
        number, activity = options[option]
        policy[states[number]] = activity
    return policy
