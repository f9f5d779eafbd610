import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import nir
import numpy as np
import pytest
from agreement import QUESTIONS, WORLDS, measure
from simulators import brian2
from world import Sensors

from snnagent import Agent, AgentError, AgentWarning, spiking

# Brian2 calls pyparsing by its older names.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture
def door(tmp_path: Path) -> Path:
    memory = tmp_path / "door.snn"
    with Agent(["push", "öffnen"], memory=memory) as agent:
        agent.tell("[shut, not locked] + push -> [open, not shut]")
        agent.tell("[locked] + push -> Failure")
    return memory


@pytest.mark.parametrize("name", ["taxi", "blocks", "doorkey"])
def test_brian2_answers_as_predict_does(name: str, tmp_path: Path) -> None:
    result = measure(WORLDS[name](), "brian2", tmp_path)
    assert (result.agreed, result.claimed, result.most_spikes) == (QUESTIONS, QUESTIONS, 1)
    assert result.changes > QUESTIONS / 3


def test_with_faulty_sensors_the_export_knows_its_agreement(tmp_path: Path) -> None:
    result = measure(replace(WORLDS["taxi"](), sensors=Sensors(missed=0.05, false=0.01)), "brian2", tmp_path)
    assert result.agreed < QUESTIONS
    assert abs(result.claimed - result.agreed) < 60  # three standard errors of two samples
    assert "cleaning of readings" in nir.read(tmp_path / "agent.nir").metadata["summary"]


def test_the_file_has_the_names_and_predicts_failure(door: Path) -> None:
    file = door.with_suffix(".nir")
    said = subprocess.run([sys.executable, "-m", "snnagent.spiking", door, file], capture_output=True, text=True)
    assert "not measured" in said.stdout
    graph = nir.read(file)
    inputs, laws, outputs = ([n.decode() for n in graph.nodes[k].metadata["names"]] for k in ("input", "if", "output"))
    assert (set(inputs[:3]), inputs[3:], outputs) == (
        {"shut", "locked", "open"},
        ["push", "öffnen"],
        [*inputs[:3], "Failure"],
    )
    assert "[locked] + push -> Failure" in laws
    volleys = np.array([spiking.encode(graph, situation, "push") for situation in (["shut"], ["shut", "locked"])])
    assert [spiking.decode(graph, spikes) for spikes in brian2(graph, volleys)] == [{"open"}, None]


def test_a_bad_question_is_named(door: Path) -> None:
    graph = spiking.to_nir(door)
    with pytest.raises(ValueError, match="no activity 'pull'"):
        spiking.encode(graph, ["shut"], "pull")
    with pytest.warns(AgentWarning, match="no input for.*ajar"):
        spiking.encode(graph, ["ajar"], "push")


@pytest.mark.parametrize(
    ("activity", "plasticity", "cause"), [("go(?)", "evidence", "with variables"), ("go", "paper", "plasticity paper")]
)
def test_other_memories_are_refused(activity: str, plasticity: str, cause: str, tmp_path: Path) -> None:
    Agent([activity], memory=tmp_path / "other.snn", plasticity=plasticity).close()
    with pytest.raises(AgentError, match=cause):
        spiking.write_nir(tmp_path / "other.snn", tmp_path / "other.nir")
    assert not list(tmp_path.glob("*.nir*"))


def test_a_network_too_large_for_dense_weights_is_refused(door: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(spiking, "MOST_WEIGHTS", 10)
    with pytest.raises(AgentError, match="NIR would need"):
        spiking.to_nir(door)


def test_nothing_is_overwritten_by_a_slip(door: Path) -> None:
    with pytest.raises(ValueError, match="must end in .nir"):
        spiking.write_nir(door, door)
    with pytest.raises(FileNotFoundError, match="missing/door.nir"):
        spiking.write_nir(door, door.parent / "missing" / "door.nir")
