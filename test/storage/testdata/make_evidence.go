//go:build ignore

// This program made version1/evidence, when it was run against release 30e6a0c.
// For each life it writes the memory, and what that release predicted with it.
package main

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// answer is what the release predicted in one situation, for every activity.
type answer struct {
	Situation   []string              `json:"situation"`
	Predictions []snnagent.Prediction `json:"predictions"`
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	load := func(path string) *gridworld.Scenario { return must(gridworld.Load(path, os.ReadFile)) }
	missing := gridworld.Paper()
	missing.Miss = 0.1
	hall := must(gridworld.Load("hall.yaml", func(string) ([]byte, error) {
		return []byte(`{name: hall, start: {x: 0, y: 0}, rooms: [{name: hall, x: 0..9, y: 0..9}], features: [{label: "#{n}"}]}`), nil
	}))
	sized := func(objects, actions int) func(*snnagent.Config) {
		return func(c *snnagent.Config) { c.ObjectNeurons, c.ActionNeurons = objects, actions }
	}

	inWorld("room", gridworld.Paper(), 2048, sized(100, 400))
	inWorld("story", gridworld.Paper(), 7048, sized(100, 400))
	inWorld("missed", missing, 2000, sized(100, 400))
	inWorld("tiny", gridworld.Paper(), 1000, sized(12, 30))
	inWorld("few-labels", gridworld.Paper(), 1000, func(c *snnagent.Config) { c.FeatureNeurons = 16 })
	inWorld("maze", load("config/worlds/maze.yaml"), 2000, sized(100, 400))
	inWorld("hall-full", hall, 10000, sized(100, 400))
	inWorld("hall-large", hall, 20000, sized(200, 1200))
	inWorld("orchard", load("config/worlds/orchard.yaml"), 3000, func(c *snnagent.Config) {
		c.ObjectNeurons, c.Exclusive = 150, [][]string{{"Fruit", "Mud"}, {"row *"}}
		c.Activities = nil
		for i, name := range []string{"Up", "Right", "Down", "Left"} {
			c.Activities = append(c.Activities, snnagent.Activity{Name: name, Shared: []string{[]string{"Vertical", "Horizontal"}[i%2]}})
		}
	})
	withCues()
}

func newMemory(change func(*snnagent.Config)) *snnagent.Memory {
	config := snnagent.DefaultConfig()
	config.Plasticity = snnagent.Evidence
	change(&config)
	return must(snnagent.NewMemory(config, 1))
}

// inWorld asks about every box, visited or not.
func inWorld(name string, scenario *gridworld.Scenario, steps int, change func(*snnagent.Config)) {
	memory, world := newMemory(change), scenario.New(1)
	agent := snnagent.NewAgent(memory, must(snnagent.NewDecider(snnagent.DefaultPolicy(), 1)), world)
	for range steps {
		must(agent.Step())
	}
	var situations [][]string
	for _, box := range world.Boxes() {
		situations = append(situations, world.Features(box))
	}
	write(name, memory, situations)
}

// withCues has no places: each situation is a fresh draw of cues, and only laws can predict.
func withCues() {
	memory := newMemory(func(c *snnagent.Config) {
		c.Activities, c.Exclusive = []snnagent.Activity{{Name: "push"}, {Name: "pull"}}, nil
	})
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() []string {
		return slices.DeleteFunc(strings.Fields("Key Dark Locked Warm Wet Red Tall Loud"), func(string) bool { return rng.IntN(2) == 0 })
	}
	for range 1500 {
		e := snnagent.Experience{Before: draw(), Activity: []string{"push", "pull"}[rng.IntN(2)], After: []string{"Hall"}}
		e.Failed = e.Activity == "pull" && slices.Contains(e.Before, "Locked")
		if e.Activity == "push" && slices.Contains(e.Before, "Key") && !slices.Contains(e.Before, "Dark") {
			e.After = append(e.After, "Open")
		}
		check(memory.Learn(e))
	}
	var situations [][]string
	for range 100 {
		situations = append(situations, draw())
	}
	write("cues", memory, situations)
}

func write(name string, memory *snnagent.Memory, situations [][]string) {
	distinct := map[string][]string{}
	for _, situation := range situations {
		distinct[fmt.Sprintf("%q", situation)] = situation
	}
	var answers []answer
	for _, key := range slices.Sorted(maps.Keys(distinct)) {
		answers = append(answers, answer{distinct[key], must(memory.PredictAll(distinct[key], nil))})
	}
	compress(name+".snn.gz", must(memory.MarshalBinary()))
	compress(name+".json.gz", must(json.Marshal(answers)))
}

func compress(name string, data []byte) {
	file := must(os.Create(filepath.Join(os.Args[1], name)))
	writer := gzip.NewWriter(file)
	must(writer.Write(data))
	check(writer.Close())
	check(file.Close())
}
