"""Runs a NIR graph in simulators that others wrote. Each takes a volley a row, and counts each output's spikes.

Only Brian2 is in requirements.txt. It has no reader of NIR, so it gets the nodes one by one. The others have their own.
"""

from collections.abc import Callable
from typing import TypeAlias

import nir
import numpy as np
from numpy.typing import NDArray

Rows: TypeAlias = NDArray[np.float32]


def steps(graph: nir.NIRGraph) -> int:
    """Allows each layer a step's delay, and goes on for as long again, in case a neuron should fire twice."""
    return 2 * sum(isinstance(node, nir.IF) for node in graph.nodes.values()) + 2


def over_time(graph: nir.NIRGraph, volleys: Rows) -> Rows:
    spikes = np.zeros((steps(graph), *volleys.shape), np.float32)
    spikes[0] = volleys
    return spikes


def brian2(graph: nir.NIRGraph, volleys: Rows) -> Rows:
    """Each question has its own copy of the neurons."""
    import brian2 as b2

    b2.prefs.codegen.target = "numpy"
    copies, following = len(volleys), dict(graph.edges)
    firing = np.flatnonzero(volleys)
    group = b2.SpikeGeneratorGroup(volleys.size, firing, np.zeros(len(firing)) * b2.ms)
    network, name = b2.Network(group), following["input"]
    while name != "output":
        weight, neurons = graph.nodes[name].weight, graph.nodes[following[name]]
        source = group
        group = b2.NeuronGroup(
            copies * len(weight), "v: 1\nr: 1\nv_thr: 1\nv_reset: 1", threshold="v > v_thr", reset="v = v_reset"
        )
        group.r, group.v_thr, group.v_reset = (
            np.tile(values, copies) for values in (neurons.r, neurons.v_threshold, neurons.v_reset)
        )
        post, pre = np.nonzero(weight)
        copy = np.arange(copies)[:, None]
        synapses = b2.Synapses(source, group, "w: 1", on_pre="v_post += r_post * w")
        synapses.connect(i=(copy * weight.shape[1] + pre).ravel(), j=(copy * len(weight) + post).ravel())
        synapses.w = np.tile(weight[post, pre], copies)
        network.add(group, synapses)
        name = following[following[name]]
    monitor = b2.SpikeMonitor(group, record=False)
    network.add(monitor)
    network.run(steps(graph) * b2.defaultclock.dt, namespace={})
    return np.asarray(monitor.count, np.float32).reshape(copies, -1)


def spyx(graph: nir.NIRGraph, volleys: Rows) -> Rows:
    from spyx.nir import from_nir

    _, spikes = from_nir(graph, over_time(graph, volleys))
    return np.asarray(spikes.sum(axis=0))


def snntorch(graph: nir.NIRGraph, volleys: Rows) -> Rows:
    import torch
    from snntorch.import_nir import import_from_nir

    network = import_from_nir(graph)
    for module in network.modules():  # snnTorch 1.0 leaves this off for IF nodes, and then cannot chain them
        module.init_hidden = True
    with torch.no_grad():
        return np.asarray(sum(network(spikes)[0] for spikes in torch.from_numpy(over_time(graph, volleys))))


SIMULATORS: dict[str, Callable[[nir.NIRGraph, Rows], Rows]] = {"brian2": brian2, "spyx": spyx, "snntorch": snntorch}
