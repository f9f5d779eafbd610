"""Learning from DataFrames."""

import subprocess
from pathlib import Path
from typing import Any

import gymnasium
import numpy
import pandas
import polars
import pytest
from gymnasium.spaces import Discrete, MultiDiscrete
from snnagent.gym import AgentWrapper
from test_wrapper import Still

from snnagent import Agent, AgentError, AgentWarning, learn_table

DOOR = {"door": ["shut", "open"], "action": ["push", "pull"], "next_door": ["open", "shut"]}
SITUATIONS = [["door=shut"], ["door=open"]]


def outcome(memory: Path, situation: Any, activity: str) -> set[str]:
    with Agent(memory=memory) as agent:
        return set(agent.predict(situation, activity).features)


@pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame])
@pytest.mark.parametrize(
    ("data", "flags"),
    [
        (DOOR, {}),
        ({"before": SITUATIONS, "activity": DOOR["action"], "after": SITUATIONS[::-1]}, {}),
        ({"door": ["shut", "open", "shut"], "action": ["push", "pull", None]}, {"steps": True}),
        (DOOR | {"action": [7, 8], "did": DOOR["action"]}, {"columns": {"action": "did"}}),
    ],
)
def test_each_shape_is_learned(tmp_path: Path, kind: Any, data: dict[str, Any], flags: dict[str, Any]) -> None:
    report = learn_table(kind(data), tmp_path / "a.snn", **flags)
    assert report.experiences == 2 and report.reading
    assert outcome(tmp_path / "a.snn", ["door=shut"], "push") == {"door=open"}


def test_a_file_and_its_dataframe_give_one_memory(tmp_path: Path) -> None:
    file = tmp_path / "log.csv"
    file.write_text('state,action,next_state,done\n"(0, 1)",2,"(1, 1)",False\n"(1, 1)",0,"(1, 0)",True\n')
    subprocess.run(["snnagent", "memory", "learn", str(tmp_path / "a.snn"), f"--from={file}"], check=True)
    learn_table(pandas.read_csv(file), tmp_path / "b.snn")
    assert (tmp_path / "a.snn").read_bytes() == (tmp_path / "b.snn").read_bytes()


def test_a_named_index_is_a_column_and_a_gap_is_no_label(tmp_path: Path) -> None:
    data = {"episode": [1, 1, 2, 2], "x": [1, 2, 5, 6], "key": [1, None, 1, 1], "action": ["go"] * 4}
    with pytest.warns(AgentWarning, match="DataFrame.jsonl:2: key has no value"):
        report = learn_table(pandas.DataFrame(data).set_index("episode"), tmp_path / "a.snn", steps=True)
    assert (report.rows, report.experiences, report.episodes) == (4, 2, 2)
    assert outcome(tmp_path / "a.snn", ["x=1", "key=1"], "go") == {"x=2"}


def test_nan_is_a_gap_in_polars_too(tmp_path: Path) -> None:
    with pytest.warns(AgentWarning, match="key has no value"):
        learn_table(
            polars.DataFrame({"x": [1, 2], "key": [1.0, numpy.nan], "action": "go"}), tmp_path / "a", steps=True
        )


def test_a_saved_memory_can_be_scored_and_left_as_it_is(tmp_path: Path) -> None:
    memory = tmp_path / "-a.snn"
    assert learn_table(pandas.DataFrame(DOOR), memory, activities=["push", "pull", "knock"], seed=2).exact == 0
    saved = memory.read_bytes()
    assert learn_table(pandas.DataFrame(DOOR), memory, learning=False).exact == 100
    assert memory.read_bytes() == saved


def test_the_programs_errors_and_warnings_reach_the_caller(tmp_path: Path) -> None:
    with pytest.raises(AgentError, match='"pull"'):
        learn_table(pandas.DataFrame(DOOR), tmp_path / "a.snn", activities=["push"])
    assert not (tmp_path / "a.snn").exists()
    with pytest.raises(TypeError, match="not a dict"):
        learn_table(DOOR, tmp_path / "a.snn")
    with pytest.raises(ValueError, match="one name of its own"):
        learn_table(pandas.DataFrame([[1, 2]], columns=["state", "state"]), tmp_path / "a.snn")
    cells = pandas.DataFrame({"state": range(20), "action": "go", "next_state": range(1, 21)})
    with pytest.warns(AgentWarning, match="feature_neurons"):
        learn_table(cells, tmp_path / "a.snn", feature_neurons=8)


@pytest.mark.parametrize(
    "observation",
    [
        numpy.int64(5),
        numpy.array(5),
        frozenset({"Shut", "Hall"}),
        (14, 10, False),
        numpy.array([[0, 1], [2, 3]]),
        numpy.float32([0.1, -0.0, 2, 1e-7, -numpy.inf]),
        {"door": " shut", "pos": numpy.array([1, 2]), "arm": {"up": True}, "bag": ["key", "cup"]},
    ],
)
@pytest.mark.parametrize("actions", [Discrete(3), MultiDiscrete([2, 2]), MultiDiscrete([3])])
def test_the_wrapper_names_all_as_a_table_does(tmp_path: Path, observation: Any, actions: gymnasium.Space[Any]) -> None:
    action, memory = actions.sample(), tmp_path / "a.snn"
    rows = [{"obs": observation, "action": action, "next_obs": observation}] * 3
    learn_table(pandas.DataFrame(rows), memory)
    still = Still(observation=observation, actions=actions)
    with AgentWrapper(still, lambda seen: seen, memory=memory, activities=None) as env:
        env.reset()
        assert set(env.agent.complete(env.situation).features) == env.situation != set()
        env.step(action)  # the memory has only the activity that the table named
