package snnagent_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

func TestAMemoryThatLearnsAnothersExperiencesBecomesItsEqual(t *testing.T) {
	p := testworld.NewPupil(t, allFaults, 1)
	p.MarkFailures = true
	p.Teach(500)
	w := testobjects.House(1, "", 3, 3)
	withObjects := objectMemory(t, w.Declared...)
	for range 300 {
		e := snnagent.Experience{Before: w.Sense(), Activity: w.Draw()}
		if e.Failed, _ = w.Move(e.Activity); !e.Failed { // a reading after a failure is counted, and not kept
			e.After = w.Sense()
		}
		learn(t, withObjects, e)
	}
	for _, memory := range []*snnagent.Memory{p.Memory, withObjects} {
		other, last := must(snnagent.NewMemory(memory.Config(), 1))(t), 0
		for episode, e := range memory.Episodes() {
			if episode != last {
				other.BeginEpisode()
			}
			learn(t, other, e)
			last = episode
		}
		assert.Equal(t, bytesOf(t, memory), bytesOf(t, other))
	}
}

func TestNoExperienceHasTheLabelThatTookAnothersNeuron(t *testing.T) {
	config := objectConfig("press", "wait")
	config.FeatureNeurons = 128
	memory, lamps := must(snnagent.NewMemory(config, 1))(t), [...]string{"Dark", "Lit"}
	for step := range 600 {
		activity, lamp := config.Activities[step%2].Name, (step+1)/2
		learn(t, memory, moved(fmt.Sprint(lamps[lamp%2], " tick", step), activity, fmt.Sprint(lamps[(lamp+1-step%2)%2], " tick", step+1)))
	}
	experiences := slices.Collect(memory.Experiences())
	assert.Len(t, experiences, 600)
	for step, e := range experiences {
		assert.Subset(t, []string{"Dark", "Lit", fmt.Sprint("tick", step)}, e.Before)
	}
	assert.Len(t, experiences[599].Before, 2)
}
