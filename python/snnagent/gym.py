"""Lets the agent learn a Gymnasium environment, and play it. This needs the extra `gym`."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from typing import Any, SupportsFloat

import gymnasium
import numpy
from gymnasium import spaces

from ._agent import Agent
from ._arguments import strings
from ._program import AgentError

__all__ = ["AgentWrapper"]

MOST_ACTIVITIES = 256


class AgentWrapper(gymnasium.Wrapper[Any, Any, Any, Any], gymnasium.utils.RecordConstructorArgs):
    """An environment in which `agent` learns from every step, whoever chose the action. Closing it closes the agent.

    A discrete observation gets the labels that a table would give it: `5` for a number, `state_0=14` for a place in a
    tuple or a vector, and `door=1` for a key of a dict. The function `labels` may turn an observation into a set of
    labels, or into a dict such as {"row": 2}. `actions` names all the actions in order, or maps names to some of them.
    Where an episode terminates, the situation also has the label `terminal`, for a goal or to avoid, and the agent
    learns that no move leads on from there. With None it learns neither. Further keywords are those of Agent.
    """

    def __init__(
        self,
        env: gymnasium.Env[Any, Any],
        labels: Callable[[Any], object] | None = None,
        actions: Iterable[str] | Mapping[str, Any] | None = None,
        *,
        terminal: str | None = "terminated",
        **settings: Any,
    ) -> None:
        gymnasium.utils.RecordConstructorArgs.__init__(
            self, labels=labels, actions=actions, terminal=terminal, **settings
        )
        gymnasium.Wrapper.__init__(self, env)
        if labels is None:
            _check_discrete(env.observation_space)
        self._describe = labels or (lambda observation: observation)
        self._actions = dict(actions) if isinstance(actions, Mapping) else _name_actions(env.action_space, actions)
        self._activities = {frozenset(_labels(action)): name for name, action in self._actions.items()}
        if len(self._activities) < len(self._actions):
            raise ValueError(f"actions gives one action two names: {actions}")
        self._situation: frozenset[str] | None = None
        self._ended, self._terminal = False, terminal
        self._dead_ends: set[frozenset[str]] = set()
        self.agent = Agent(**{"activities": list(self._actions), **settings})

    @property
    def situation(self) -> frozenset[str]:
        """The labels of the last observation."""
        if self._situation is None:
            raise gymnasium.error.ResetNeeded("call reset() first")
        return self._situation

    def act(self, goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> Any:
        """Returns the agent's next action towards the goal, for `step`. An agent that waits raises AgentError."""
        choice = self.agent.act(self.situation, goal, avoid)
        if choice.activity is None:
            raise AgentError(f"the agent waits: {choice.why}")
        if choice.activity not in self._actions:
            raise AgentError(f"the agent chose {choice.activity!r}, which is not among the actions")
        return self._actions[choice.activity]

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        observation, info = self.env.reset(seed=seed, options=options)
        self._situation, self._ended = self._read(observation), False
        self.agent.episode()
        return observation, info

    def step(self, action: Any) -> tuple[Any, SupportsFloat, bool, bool, dict[str, Any]]:
        before, activity = self.situation, self._activities.get(frozenset(_labels(action)))
        if activity is None:
            raise ValueError(f"{action!r} is not among the agent's actions, {self._actions}")
        observation, reward, terminated, truncated, info = self.env.step(action)
        end = {self._terminal} if terminated and self._terminal else set()
        self._situation, was_reset, self._ended = self._read(observation) | end, self._ended, terminated or truncated
        if was_reset:  # by the environment itself, so the action was not the cause
            self.agent.episode()
        else:
            self.agent.learn(before, activity, self._situation)
        if end and self._situation not in self._dead_ends:
            # Or it would jump into the same hole for ever, to try the moves that it has never made there.
            self._dead_ends.add(self._situation)
            for name in self._actions:
                self.agent.learn(self._situation, name, failed=True)
        return observation, reward, terminated, truncated, info

    def close(self) -> None:
        try:
            self.agent.close()
        finally:
            super().close()

    def _read(self, observation: Any) -> frozenset[str]:
        if (description := self._describe(observation)) is None:
            raise TypeError(f"labels returned None for the observation {observation!r:.60}")
        return frozenset(_labels(description))


def _check_discrete(space: spaces.Space[Any]) -> None:
    if isinstance(space, spaces.Tuple | spaces.Dict):
        for part in space.values() if isinstance(space, spaces.Dict) else space:
            _check_discrete(part)
    elif not isinstance(space, spaces.Discrete | spaces.MultiDiscrete | spaces.MultiBinary):
        is_continuous = isinstance(space, spaces.Box) and numpy.issubdtype(space.dtype, numpy.floating)
        raise ValueError(
            f"the observation's {type(space).__name__} {'is continuous, and ' * is_continuous}has no labels of its "
            "own; give a function that finds some, such as labels=lambda observation: {'left': observation[0] < 0}"
        )


def _labels(value: Any, name: str = "") -> Iterator[str]:
    """Names a value's parts as `memory learn` does, so that one memory can learn from both."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        for key, part in value.items():
            yield from _labels(part, f"{name}.{key}" if name else str(key))
    elif isinstance(value, Iterable) and not isinstance(value, str):
        parts = list(value)
        is_set = isinstance(value, Set) or all(isinstance(part, str) for part in parts)
        for place, part in enumerate(parts):
            yield from _labels(part, name if is_set else f"{name or 'state'}_{place}")
    elif text := _text(value):
        yield f"{name}={text}" if name else text


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if numpy.isnan(value) else str(int(value)) if value.is_integer() else f"{value:.6g}"
    return "" if value is None else str(value).strip()


def _name_actions(space: spaces.Space[Any], names: Iterable[str] | None) -> dict[str, Any]:
    actions = list(itertools.islice(_all_actions(space), MOST_ACTIVITIES + 1))
    if len(actions) > MOST_ACTIVITIES:
        raise ValueError(f"{space} has over {MOST_ACTIVITIES} actions; map names to some of them with actions=")
    if names is None:
        return {_action_name(action): action for action in actions}
    names = strings("actions", names)
    if len(names) != len(actions) or len(set(names)) != len(names):
        raise ValueError(f"{space} has {len(actions)} actions, and each needs a name of its own, unlike {names}")
    return dict(zip(names, actions, strict=True))


def _action_name(action: Any) -> str:
    """Is a table's name for it: `2`, or `(0, 1)`."""
    parts = [label.rpartition("=")[2] for label in _labels(action)]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def _all_actions(space: spaces.Space[Any]) -> Iterable[Any]:
    if isinstance(space, spaces.Discrete):
        return range(space.start, space.start + space.n)
    if isinstance(space, spaces.Tuple):
        return itertools.product(*(itertools.islice(_all_actions(part), MOST_ACTIVITIES + 1) for part in space))
    if isinstance(space, spaces.Dict):
        return (dict(zip(space, parts, strict=True)) for parts in _all_actions(spaces.Tuple(space.values())))
    if isinstance(space, spaces.MultiBinary):
        return _all_actions(spaces.MultiDiscrete(numpy.full(space.shape, 2), dtype=numpy.int8))
    if isinstance(space, spaces.MultiDiscrete):
        return (
            space.start + numpy.array(steps, space.dtype).reshape(space.shape)
            for steps in itertools.product(*map(range, space.nvec.flat))
        )
    raise ValueError(
        f"the actions of {space} cannot be listed; name those that the agent may choose, "
        "such as actions={'left': [-1.0], 'right': [1.0]}"
    )
