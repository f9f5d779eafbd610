package snnagent_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestListeningToSpikesChangesNothing(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Paper, 3)
	twin, unheard, _ := newAgent(t, snnagent.Paper, 3)
	steps := 0
	require.NoError(t, memory.OnSpikes(func([]snnagent.Spike) { steps++ }))
	for range 500 {
		step := must(agent.Step())(t)
		require.Equal(t, must(twin.Step())(t), step)
		must(memory.Spikes(step.After, "SW"))(t)
	}
	require.Equal(t, 500, steps)
	require.Equal(t, bytesOf(t, unheard), bytesOf(t, memory))
}

func TestTheSpikesOfAStepAreItsPredictionAndThenItsOutcome(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Paper, 1)
	live(t, agent, 1000)
	var spikes []snnagent.Spike
	require.NoError(t, memory.OnSpikes(func(heard []snnagent.Spike) { spikes = heard }))
	grown := memory.Config()
	grown.FeatureNeurons++
	require.NoError(t, memory.Grow(grown))
	for range 100 {
		step := must(agent.Step())(t)
		var sensed, recalled, arrived []string
		var fails, failed bool
		for _, s := range spikes {
			_, ages := memory.Ages()
			switch {
			case s.Layer == "Failure":
				fails, failed = fails || !s.Learning, failed || s.Learning
			case s.Layer == "A" && s.Learning:
				require.Equal(t, 1, ages[s.Number])
			case s.Layer != "L" || s.Label == "":
			case s.Learning:
				arrived = append(arrived, s.Label)
			case s.Tick == 0:
				sensed = append(sensed, s.Label)
			default:
				recalled = append(recalled, s.Label)
			}
		}
		require.ElementsMatch(t, step.Before, sensed)
		require.ElementsMatch(t, step.Prediction.Features, recalled)
		require.Equal(t, [2]bool{step.Prediction.Fails, step.Failed}, [2]bool{fails, failed})
		if !failed {
			require.ElementsMatch(t, step.After, arrived)
		}
		require.Equal(t, "A", spikes[len(spikes)-1].Layer)
	}
}

func TestTheConnectionsHoldEverySynapse(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Paper, 1)
	live(t, agent, 300)
	sums, ofFeature := map[[2]int]int{}, map[snnagent.Neuron]map[string]int{}
	for _, c := range must(memory.Connections())(t) {
		sums[[2]int{c.Compartment, c.To.Number}] += c.Weight
		if ofFeature[c.To] == nil {
			ofFeature[c.To] = map[string]int{}
		}
		ofFeature[c.To][c.From.Label] = c.Weight
	}
	require.Len(t, sums, 100+3*400)
	for target, sum := range sums {
		require.Equal(t, []int{40, 30, 30, 30}[target[0]], sum)
	}
	for _, concept := range memory.Concepts() {
		for _, feature := range concept.Features {
			require.Greater(t, ofFeature[snnagent.Neuron{Layer: "O", Number: concept.Neurons[0]}][feature], 2)
		}
	}
}
