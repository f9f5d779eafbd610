package main

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/internal/store/spiketable"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memorySpikesCommand struct {
	question
	Activity string `short:"a" required:"" placeholder:"NAME" help:"The activity to ask about."`
}

func (*memorySpikesCommand) Help() string {
	return `The table goes to standard output. For the spikes of a whole run, launch it with spikes:=FILE.

Example:

  snnagent memory spikes agent.snn '#12' OK --activity NE | snnagent raster - --out raster.png`
}

func (c *memorySpikesCommand) Run() error {
	memory, features, err := c.read()
	if err != nil {
		return err
	}
	spikes, err := memory.Spikes(features, c.Activity)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	return c.print(spikeList{memory.Steps() + 1, spikes})
}

type spikeList struct {
	Step   uint64           `json:"step"`
	Spikes []snnagent.Spike `json:"spikes"`
}

func (l spikeList) String() string {
	var text strings.Builder
	_ = spiketable.Write(&text, l.Step, l.Spikes) // a builder cannot fail
	return spiketable.Header + text.String()
}

type memoryWeightsCommand struct{ savedMemory }

func (c *memoryWeightsCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	connections, err := memory.Connections()
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	return c.print(weights(connections))
}

type weights []snnagent.Connection

func (w weights) String() string {
	rows := [][]string{{"from_layer", "from_neuron", "from_label", "to_layer", "to_neuron", "compartment", "weight"}}
	for _, c := range w {
		rows = append(rows, []string{
			c.From.Layer, strconv.Itoa(c.From.Number), c.From.Label,
			c.To.Layer, strconv.Itoa(c.To.Number), strconv.Itoa(c.Compartment), strconv.Itoa(c.Weight),
		})
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // a builder cannot fail
	return text.String()
}

type memoryCompileCommand struct{ savedMemory }

func (*memoryCompileCommand) Help() string {
	return `With --json it writes every neuron. The Python package makes a NIR file of that:

  python -m snnagent.spiking agent.snn agent.nir`
}

func (c *memoryCompileCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	network, err := memory.ExportSpiking()
	if err != nil {
		return fmt.Errorf("cannot compile the memory %s: %w", c.File, err)
	}
	return c.print(compiled{network, summarise(network)})
}

type compiled struct {
	snnagent.SpikingNetwork
	Summary string `json:"summary"`
}

func (c compiled) String() string { return c.Summary }

func summarise(n snnagent.SpikingNetwork) string {
	neurons, synapses := 0, 0
	for _, layer := range n.Layers {
		for _, neuron := range layer {
			neurons, synapses = neurons+1, synapses+len(neuron.Sources)
		}
	}
	agreement := "Its agreement with predict is not measured, as the memory has no experiences to ask about."
	if n.Questions > 0 {
		agreement = fmt.Sprintf("It agrees with predict on %d of %d questions about stored situations.", n.Agreed, n.Questions)
	}
	return fmt.Sprintf("The network has %d inputs, %d neurons in %d layers, and %d synapses.\n%s\nIt leaves out:\n  %s\n",
		len(n.Labels)+len(n.Activities), neurons, len(n.Layers), synapses, agreement, strings.Join(n.LeftOut, "\n  "))
}
