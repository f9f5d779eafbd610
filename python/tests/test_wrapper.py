"""The Gymnasium wrapper."""

from typing import Any

import gymnasium
import numpy
import pytest
from gymnasium.spaces import Box, Dict, Discrete, MultiBinary, MultiDiscrete, Space, Tuple
from gymnasium.utils.env_checker import check_env
from snnagent.gym import AgentWrapper

from snnagent import AgentError

TWO = Discrete(2)


class Still(gymnasium.Env[Any, Any]):
    """It always gives the same observation."""

    def __init__(self, space: Space[Any] = TWO, observation: Any = 0, actions: Space[Any] = TWO) -> None:
        self.observation_space, self.observation, self.action_space = space, observation, actions

    def reset(self, **_: Any) -> tuple[Any, dict[str, Any]]:
        return self.observation, {}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        assert action in self.action_space
        return self.observation, 0, False, False, {}


def corridor() -> gymnasium.Env[Any, Any]:
    return gymnasium.make("FrozenLake-v1", desc=["SFG"], is_slippery=False)


@pytest.mark.parametrize(
    ("space", "observation", "labels"),
    [
        (Discrete(9), numpy.int64(5), {"5"}),
        (Tuple([Discrete(32), TWO]), (14, False), {"state_0=14", "state_1=false"}),
        (MultiDiscrete([3, 3]), numpy.array([2, 0]), {"state_0=2", "state_1=0"}),
        (MultiBinary([1, 2]), numpy.array([[0, 1]], numpy.int8), {"state_0_0=0", "state_0_1=1"}),
        (
            Dict(pos=MultiDiscrete([3, 3]), arm=Dict(up=TWO)),
            {"pos": numpy.array([1, 2]), "arm": {"up": 1}},
            {"pos_0=1", "pos_1=2", "arm.up=1"},
        ),
    ],
)
def test_a_discrete_observation_has_labels(space: Space[Any], observation: Any, labels: set[str]) -> None:
    with AgentWrapper(Still(space, observation)) as env:
        assert env.reset()[0] is observation
        assert env.situation == labels


@pytest.mark.parametrize("space", [Box(0, 1), Dict(arm=Tuple([TWO, Box(0, 1)]))])
def test_a_continuous_observation_needs_a_function(space: Space[Any]) -> None:
    with pytest.raises(ValueError, match="continuous.*labels="):
        AgentWrapper(Still(space))


@pytest.mark.parametrize("description", [{"left=true"}, ["left=true"], "left=true", {"left": numpy.bool_(True)}])
def test_a_function_gives_labels_or_values(description: Any) -> None:
    with AgentWrapper(Still(Box(0, 1)), labels=lambda _: description) as env:
        env.reset()
        assert env.situation == {"left=true"}


def test_a_function_that_returns_nothing_is_refused() -> None:
    with AgentWrapper(Still(), labels=lambda _: None) as env, pytest.raises(TypeError, match="returned None"):
        env.reset()


@pytest.mark.parametrize(
    ("space", "actions", "names"),
    [
        (Discrete(3, start=-1), None, {"-1", "0", "1"}),
        (TWO, ["off", "on"], {"off", "on"}),
        (Discrete(9), {"on": 7}, {"on"}),
        (MultiDiscrete([1, 2], start=[4, 0]), None, {"(4, 0)", "(4, 1)"}),
        (MultiBinary(1), None, {"0", "1"}),
        (Tuple([TWO, Discrete(1)]), None, {"(0, 0)", "(1, 0)"}),
        (Dict(arm=TWO, grip=Discrete(1)), None, {"(0, 0)", "(1, 0)"}),
        (Box(-1, 1), {"left": numpy.float32([-0.1]), "right": numpy.float32([0.1])}, {"left", "right"}),
    ],
)
def test_each_action_is_an_activity(space: Space[Any], actions: Any, names: set[str]) -> None:
    with AgentWrapper(Still(actions=space), actions=actions) as env:
        env.reset()
        for _ in range(50):
            env.step(env.act())
        assert all(env.agent.predict(["0"], name).chance > 0.5 for name in names)


@pytest.mark.parametrize(
    ("space", "actions", "cause"),
    [
        (Box(-1, 1), None, "cannot be listed"),
        (MultiBinary(100), None, "over 256"),
        (TWO, ["on"], "has 2 actions"),
        (TWO, ["on", "on"], "a name of its own"),
        (TWO, {"on": 1, "up": 1}, "two names"),
    ],
)
def test_actions_that_are_no_activities_are_refused(space: Space[Any], actions: Any, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        AgentWrapper(Still(actions=space), actions=actions)


def test_it_learns_from_the_callers_actions_and_then_plans() -> None:
    with AgentWrapper(corridor(), actions={"left": 0, "right": 2}, explore=False) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.act()
        env.reset(seed=1)
        with pytest.raises(AgentError, match="waits"):
            env.act()
        with pytest.raises(ValueError, match="1 is not among"):
            env.step(1)
        for action in (0, numpy.int64(2), 0, 2, 2):
            env.step(action)
        env.reset()
        assert [env.step(env.act(goal=["2"]))[:3] for _ in range(2)] == [(1, 0, False), (2, 1, True)]
    with pytest.raises(AgentError, match="is closed"):
        env.agent.laws()


@pytest.mark.filterwarnings("ignore:the memory does not know")
@pytest.mark.parametrize("labels", [None, lambda cell: {"row": cell // 3, "column": cell % 3}])
def test_holes_do_not_keep_it_from_finding_the_goal(labels: Any) -> None:
    lake = gymnasium.make("FrozenLake-v1", desc=["SFH", "HFF", "FHF", "FFG"], is_slippery=False)
    with AgentWrapper(lake, labels) as env:
        for _ in range(60):
            env.reset()
            while not any(env.step(env.act(["row=3", "column=2"] if labels else ["11"]))[2:4]):
                pass
        assert env.situation - {"row=3", "column=2", "11"} == {"terminated"}


def test_the_label_of_the_end_can_be_left_out() -> None:
    with AgentWrapper(corridor(), terminal=None) as env:
        env.reset()
        assert [env.step(2)[2] for _ in range(2)] == [False, True]
        assert env.situation == {"2"} and not env.agent.predict(["2"], "0").fails


def test_an_automatic_reset_is_not_learned() -> None:
    with AgentWrapper(gymnasium.wrappers.Autoreset(corridor()), terminal=None) as env:
        env.reset(seed=1)
        assert [env.step(2)[0] for _ in range(9)] == [1, 2, 0] * 3
        assert env.agent.plan(["0"], ["2"]) and not env.agent.plan(["2"], ["0"])


@pytest.mark.filterwarnings("ignore:.*different from the unwrapped")
def test_gymnasium_takes_it_for_an_environment() -> None:
    with AgentWrapper(corridor(), seed=2) as env:
        check_env(env, skip_render_check=True)
