"""The requests, their answers, and the agent's settings."""

import re
import subprocess
import warnings
from pathlib import Path
from typing import Any

import numpy
import pytest

from snnagent import Agent, AgentError, AgentWarning, Choice, Completion, Plan, Prediction

LAW = "[dark] + press -> [lit, not dark]"


def test_each_request_of_serve_has_its_method() -> None:
    ops = set(re.findall(r'"op":"(\w+)"', subprocess.check_output(["snnagent", "serve", "--help"], text=True)))
    assert {name for name in vars(Agent) if not name.startswith("_")} == ops | {"close", "pid"}


def test_answers_are_typed(lamp: Agent) -> None:
    assert lamp.laws() == [LAW]
    assert lamp.predict({"dark"}, "press") == Prediction(False, ["lit"], [0.75], 0.5)
    assert lamp.act(("dark",), ["lit"]) == Choice("press", "planning")
    assert lamp.plan(iter(["dark"]), ["lit"]) == Plan(True, ["press"], 0.5)
    assert lamp.complete(["lit"]) == Completion(["lit"], [1])
    assert lamp.plan(["lit"], ["lit"])
    no_way = lamp.plan(["lit"], ["dark"])
    assert not no_way and "no way" in no_way.why


def test_a_failed_move_needs_no_situation_after_it(lamp: Agent) -> None:
    for _ in range(3):
        lamp.learn(["lit"], "press", failed=numpy.bool_(True))
    assert lamp.predict(["lit"], "press").fails
    with pytest.raises(AgentError, match='"after" is missing'):
        lamp.learn(["lit"], "press")


def test_it_can_be_held_back(lamp: Agent) -> None:
    lamp.set(explore=False)
    assert lamp.act(["dark"], ["lit"]).activity == "press"
    lamp.set(never=["[dark] + press"])
    waiting = lamp.act(["dark"], ["lit"])
    assert (waiting.activity, waiting.mode) == (None, "waiting") and waiting.why
    lamp.set(never=[], goal_moves=1)
    assert [lamp.act(["dark"], ["lit"]).activity for _ in range(2)][1] is None
    lamp.episode()
    assert lamp.act(["dark"], ["lit"]).activity == "press"


def test_it_is_told_corrected_and_made_to_forget() -> None:
    with Agent(["press"]) as agent:
        agent.tell(LAW)
        assert agent.laws() == [LAW] and agent.diff() == []
        for _ in range(10):
            agent.learn(["dark", "power"], "press", ["lit", "power"])
            agent.learn(["dark"], "press", failed=True)
        [departure] = agent.diff()
        assert (departure.kind, departure.item, departure.count, departure.of) == ("needs_more", "power", 10, 10)
        agent.forget("press")
        assert agent.laws() == []


def test_a_refusal_is_an_exception_and_the_agent_goes_on(lamp: Agent) -> None:
    with pytest.raises(AgentError, match='did you mean "press"'):
        lamp.predict(["dark"], "pres")
    assert lamp.laws() == [LAW]


@pytest.mark.parametrize("situation", ["dark", b"dark", {"dark": False}, [3], [["dark"]], 3])
def test_what_is_no_list_of_labels_is_refused(lamp: Agent, situation: Any) -> None:
    with pytest.raises(TypeError, match="before must"):
        lamp.learn(situation, "press", ["lit"])
    with pytest.raises(TypeError, match="activities must"):
        Agent(situation)


def test_any_name_and_label_come_back_as_they_were() -> None:
    names = ["a,b", "open(", "shut)", "back\\", "c\\,d", "-x", "yes", "007", "#1", 'say "hé" 🙂', "at(1,2)"]
    with Agent(names) as agent:
        for name in names:
            agent.learn(["start"], name, [name])
        assert [agent.plan(["start"], [name]).activities for name in names] == [[name] for name in names]


def test_activities_may_take_objects() -> None:
    with Agent(["stack(?,?)"]) as agent:
        agent.learn(["holding(a)", "clear(b)"], "stack(a,b)", ["on(a,b)"])
        assert agent.plan(["holding(cup)", "clear(tray)"], ["on(cup,tray)"]).activities == ["stack(cup,tray)"]


def test_keywords_are_parameters() -> None:
    def route(**settings: Any) -> list[str]:
        with Agent(["fly", "walk"], **settings) as agent:
            for _ in range(10):
                agent.learn(["#0"], "fly", ["#2"])
                agent.learn(["#0"], "walk", ["#1"])
                agent.learn(["#1"], "walk", ["#2"])
            return agent.plan(["#0"], ["#2"]).activities

    assert route(seed=numpy.int64(2), costs=None) == ["fly"]
    assert route(costs={"fly": 9.5}) == route(options=["-p", "costs:=fly=9.5"]) == ["walk", "walk"]
    assert route(never={"[#0] + fly"}, **{"evidence.experiences": 100}) == ["walk", "walk"]


@pytest.mark.parametrize(
    ("activities", "settings", "cause"),
    [
        (None, {}, "a new memory needs"),
        (["a"], {"sed": 2}, 'did you mean "seed"'),
        (["a"], {"plasticity": "papre"}, "paper"),
        (["a"], {"memory": ""}, "must name a file"),
        (["a"], {"program": "/no/such/program"}, "cannot start /no/such/program"),
    ],
)
def test_wrong_settings_are_refused_at_once(activities: Any, settings: dict[str, Any], cause: str) -> None:
    with pytest.raises(AgentError, match=cause):
        Agent(activities, **settings)


def test_the_memory_is_saved_even_after_an_exception_and_has_one_writer(tmp_path: Path) -> None:
    memory = tmp_path / "my lamp: #1.snn"
    with pytest.raises(KeyError), Agent(["press"], memory=memory) as agent:
        agent.learn(["dark"], "press", ["lit"])
        with pytest.raises(AgentError, match="another agent is using it"):
            Agent(["press"], memory=memory)
        raise KeyError
    with Agent(memory=memory, learning=False) as agent:
        assert agent.laws() == [LAW]


def test_a_warning_in_an_answer_points_at_the_caller(lamp: Agent) -> None:
    with pytest.warns(AgentWarning, match='does not know "lti"') as warned:
        lamp.act(["dark"], ["lti"])
    assert [warning.filename for warning in warned] == [__file__]


def test_a_warning_in_the_log_reaches_the_caller() -> None:
    with pytest.warns(AgentWarning, match='"costs" has no effect'):
        Agent(["a"], plasticity="paper", costs={"a": 2}).close()


def test_a_warning_in_both_comes_once() -> None:
    with warnings.catch_warnings(record=True) as warned, Agent(["go"], feature_neurons=8) as agent:
        warnings.simplefilter("always")
        for cell in range(20):
            agent.learn([f"#{cell}"], "go", [f"#{cell + 1}"])
        assert sum("feature_neurons" in str(warning.message) for warning in warned) == 1
