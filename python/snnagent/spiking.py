"""Writes the laws of a saved memory as a spiking network in NIR, which neuromorphic simulators and chips read.

    python -m snnagent.spiking agent.snn agent.nir

The network predicts, and does not learn. This module needs the extra `nir`.
"""

import argparse
import itertools
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _program
from ._arguments import strings
from ._program import AgentError, FilePath

try:
    import nir
    import numpy as np
    from numpy.typing import ArrayLike, NDArray
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(f"snnagent.spiking needs {missing.name}: pip install nir", name=missing.name) from None

__all__ = ["decode", "encode", "to_nir", "write_nir"]

# NIR stores every weight, also the zeros, and writing holds them twice in memory. These are 2 GB.
MOST_WEIGHTS = 500_000_000


def to_nir(memory: FilePath) -> nir.NIRGraph:
    """Compiles a saved memory to a chain of Linear and IF nodes. Its metadata has the names and the agreement."""
    network = json.loads(_program.run("memory", "compile", "--json", "--", memory))
    inputs = network["labels"] + network["activities"]
    sizes = [len(inputs), *map(len, network["layers"])]
    if (count := sum(a * b for a, b in itertools.pairwise(sizes))) > MOST_WEIGHTS:
        raise AgentError(f"NIR would need {count:,} weights for {memory}; snnagent memory compile --json is sparse")

    nodes = [nir.Input(np.array([len(inputs)]), metadata={"names": inputs})]
    for layer, sources in zip(network["layers"], sizes, strict=False):
        names, ones = [neuron.get("name", "") for neuron in layer], np.ones(len(layer), np.float32)
        nodes += [nir.Linear(_weights(layer, sources)), nir.IF(r=ones, v_threshold=ones, metadata={"names": names})]
    nodes.append(nir.Output(np.array([sizes[-1]]), metadata={"names": names}))
    graph = nir.NIRGraph.from_list(*nodes)
    graph.metadata = {key: value for key, value in network.items() if key != "layers"}
    graph.metadata["depth"] = len(network["layers"])
    return graph


def _weights(layer: list[dict[str, Any]], sources: int) -> NDArray[np.float32]:
    """Scales them so that every threshold is 1, as some simulators have only one for a layer.

    No potential can then come to rest on the threshold, where simulators differ.
    """
    weights = np.zeros((len(layer), sources), np.float32)
    for row, neuron in zip(weights, layer, strict=True):
        row[neuron["sources"]] = np.divide(neuron["weights"], neuron["threshold"] - 0.25)
    return weights


def write_nir(memory: FilePath, file: FilePath) -> str:
    """Writes `to_nir(memory)` to a file. Returns its size, its agreement with `predict`, and what it leaves out."""
    target = Path(file).expanduser()
    if target.suffix != ".nir":  # which also keeps a slip from overwriting the memory
        raise ValueError(f"the name of the NIR file must end in .nir, not {target.name}")
    graph = to_nir(memory)
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        with draft.open("w+b") as content:
            nir.write(content, graph)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    finally:
        draft.unlink(missing_ok=True)
    return str(graph.metadata["summary"])


def encode(graph: nir.NIRGraph, situation: Iterable[str], activity: str) -> NDArray[np.float32]:
    """Returns the volley that asks a question: 1 for each input that spikes. Give it once, to neurons at rest."""
    labels, activities = _names(graph, "labels"), _names(graph, "activities")
    holds = set(strings("situation", situation))
    if activity not in activities:
        raise ValueError(f"there is no activity {activity!r}; the network has {activities}")
    if unknown := sorted(holds.difference(labels)):
        _program.warn([f"the network has no input for {unknown}"])
    return np.array([label in holds for label in labels] + [name == activity for name in activities], np.float32)


def decode(graph: nir.NIRGraph, spikes: ArrayLike) -> frozenset[str] | None:
    """Returns the next situation, or None for Failure, given how often each output has fired."""
    *fired, fails = np.asarray(spikes) > 0
    features = frozenset(label for label, holds in zip(_names(graph, "labels"), fired, strict=True) if holds)
    return None if fails else features


def _names(graph: nir.NIRGraph, key: str) -> list[str]:
    """`nir.read` gives lists of text back as bytes."""
    return [name.decode() if isinstance(name, bytes) else name for name in graph.metadata[key]]


def _main() -> None:
    parser = argparse.ArgumentParser("python -m snnagent.spiking", description="Writes a memory's laws in NIR.")
    parser.add_argument("memory", help="a saved memory of evidence, without objects")
    parser.add_argument("file", help="the NIR file to write")
    arguments = parser.parse_args()
    try:
        print(write_nir(arguments.memory, arguments.file), end="")
    except (AgentError, OSError, ValueError) as error:
        sys.exit(f"snnagent: {error}")


if __name__ == "__main__":
    _main()
