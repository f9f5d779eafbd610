//go:build ignore

// This program made version2/evidence, when it was run against release aecb988. For each life it
// writes the memory, what that release said of it, and the steps that came next. README.md has the command.
package main

import (
	"bytes"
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
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// account is what the release said of a memory.
type account struct {
	Steps      uint64             `json:"steps"`
	Config     snnagent.Config    `json:"config"`
	Vocabulary []string           `json:"vocabulary"`
	Notes      map[string]string  `json:"notes"`
	Concepts   []snnagent.Concept `json:"concepts"`
	Laws       []snnagent.Law     `json:"laws"`
	Answers    []answer           `json:"answers"`
	// Next are the steps that followed the save. The release predicted Foreseen of them exactly, as it learned them.
	Next     []step `json:"next"`
	Foreseen int    `json:"foreseen"`
}

type answer struct {
	Situation   []string              `json:"situation"`
	Predictions []snnagent.Prediction `json:"predictions"`
}

type step struct {
	snnagent.Experience
	Begins bool `json:",omitempty"` // an episode
}

// life is a source of steps, and the situations to ask about.
type life struct {
	next       func() step
	situations func() [][]string
}

var notes = map[string]string{"grid": `{"id":7,"frame":"map","x":0.25,"y":-1.5,"heading":0.5,"cell_size":0.5}`, "owner": "Küche"}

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
	keeping := func(experiences int) func(*snnagent.Config) {
		return func(c *snnagent.Config) { c.Evidence.Experiences = experiences }
	}
	faulty := gridworld.Paper()
	faulty.Miss, faulty.False = 0.05, 0.005
	slippery := gridworld.Paper()
	slippery.Slip = 0.1

	write("room", newMemory(keeping(4500)), inGrid(gridworld.Paper()), 2000)
	write("story", newMemory(keeping(4500)), inGrid(gridworld.Paper()), 5000)
	write("slips", newMemory(keeping(4500)), inGrid(slippery), 2000)
	write("recycled", newMemory(func(c *snnagent.Config) { c.FeatureNeurons = 16 }), inGrid(gridworld.Paper()), 1000)
	write("full", newMemory(func(c *snnagent.Config) { c.ObjectNeurons, c.ActionNeurons, c.Evidence.Experiences = 12, 30, 128 }), inGrid(gridworld.Paper()), 1500)

	memory, noisy := newMemory(keeping(4500)), inGrid(faulty)
	live(memory, noisy, 1500)
	for !bytes.Contains(must(memory.MarshalBinary()), []byte(`"fit":`)) {
		live(memory, noisy, 1)
	}
	write("faulty", memory, noisy, 0)

	for name, world := range map[string]testworld.World{
		"blinking":    testworld.Room(4, nil).With(testworld.Sensors{Blinking: 3}),
		"derived":     testworld.Lake(false, "....", ".H.H", "...H", "H..G"),
		"ice":         testworld.Lake(true, "....", ".H.H", "...H", "H..G"),
		"taxi":        testworld.Taxi(),
		"look-alikes": testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"),
	} {
		write(name, newMemory(doing(world.Activities...)), inTable(world), 2000)
	}
	write("cues", newMemory(doing("walk", "wait")), withCues(), 2000)

	var old bytes.Buffer
	must(old.ReadFrom(must(gzip.NewReader(must(os.Open("test/storage/testdata/version1/evidence/room.snn.gz"))))))
	write("migrated", must(snnagent.UnmarshalMemory(old.Bytes())), inGrid(gridworld.Paper()), 60)
}

func newMemory(change func(*snnagent.Config)) *snnagent.Memory {
	config := snnagent.DefaultConfig()
	config.Plasticity = snnagent.Evidence
	change(&config)
	return must(snnagent.NewMemory(config, 1))
}

func doing(activities ...string) func(*snnagent.Config) {
	return func(c *snnagent.Config) {
		c.Activities, c.Exclusive = nil, nil
		for _, name := range activities {
			c.Activities = append(c.Activities, snnagent.Activity{Name: name})
		}
	}
}

// inGrid follows an agent of its own, and asks about every box, visited or not. Failures are marked.
func inGrid(scenario *gridworld.Scenario) life {
	world := scenario.New(1)
	agent := snnagent.NewAgent(newMemory(func(*snnagent.Config) {}), must(snnagent.NewDecider(snnagent.DefaultPolicy(), 1)), world)
	return life{
		next: func() step {
			e := must(agent.Step()).Experience
			e.Before, e.After = slices.Clone(e.Before), slices.Clone(e.After)
			return step{Experience: e}
		},
		situations: func() (situations [][]string) {
			for _, box := range world.Boxes() {
				situations = append(situations, world.Features(box))
			}
			return situations
		},
	}
}

// inTable moves at random, in episodes, and asks about at most 100 states. No failure is marked.
func inTable(world testworld.World) life {
	rng := rand.New(rand.NewPCG(1, 1))
	state, moves := 0, 0
	var reading []string
	return life{
		next: func() (s step) {
			if s.Begins = moves%50 == 0 || world.States[state].Moves == nil; s.Begins {
				state, moves = world.Starts[rng.IntN(len(world.Starts))], 0
				reading = world.Read(state, rng)
			}
			activity := rng.IntN(len(world.Activities))
			s.Before, s.Activity = reading, world.Activities[activity]
			state, moves = world.Step(state, activity, rng), moves+1
			reading = world.Read(state, rng)
			s.After = reading
			return s
		},
		situations: func() (situations [][]string) {
			for _, i := range rng.Perm(len(world.States)) {
				if world.States[i].Moves != nil && len(situations) < 100 {
					situations = append(situations, world.Read(i, rng))
				}
			}
			return situations
		},
	}
}

// withCues is a ring of three places. Green and Loud blink, and Rain comes and goes slowly. Only Green matters: a walk fails without it.
func withCues() life {
	rng := rand.New(rand.NewPCG(1, 1))
	places, place, rain := strings.Fields("Hall Yard Shed"), 0, false
	read := func() []string {
		reading := slices.DeleteFunc(strings.Fields("Green Loud"), func(string) bool { return rng.IntN(2) == 0 })
		if rain = rain != (rng.IntN(8) == 0); rain {
			reading = append(reading, "Rain")
		}
		return append(reading, places[place])
	}
	reading := read()
	return life{
		next: func() (s step) {
			s.Before, s.Activity = reading, []string{"walk", "wait"}[rng.IntN(2)]
			s.Failed = s.Activity == "walk" && !slices.Contains(reading, "Green")
			if s.Activity == "walk" && !s.Failed {
				place = (place + 1) % len(places)
			}
			reading = read()
			s.After = reading
			return s
		},
		situations: func() (situations [][]string) {
			for i := range 100 {
				place = i % len(places)
				situations = append(situations, read())
			}
			return situations
		},
	}
}

func live(memory *snnagent.Memory, l life, count int) (steps []step, foreseen int) {
	for range count {
		s := l.next()
		if s.Begins {
			memory.BeginEpisode()
		}
		p := must(memory.Predict(s.Before, s.Activity))
		if p.Fails == s.Failed && (s.Failed || slices.Equal(steady(p.Features), steady(s.After))) {
			foreseen++
		}
		check(memory.Learn(s.Experience))
		steps = append(steps, s)
	}
	return steps, foreseen
}

// steady leaves out the labels that nothing can foresee.
func steady(labels []string) []string {
	return slices.DeleteFunc(slices.Sorted(slices.Values(labels)), func(label string) bool {
		return strings.HasPrefix(label, "blink-") || slices.Contains([]string{"Green", "Loud", "Rain"}, label)
	})
}

func write(name string, memory *snnagent.Memory, l life, steps int) {
	live(memory, l, steps)
	for name, text := range notes {
		check(memory.SetNote(name, text))
	}
	saved := must(memory.MarshalBinary())
	compress(name+".snn.gz", saved)

	memory = must(snnagent.UnmarshalMemory(saved))
	a := account{Steps: memory.Steps(), Config: memory.Config(), Vocabulary: memory.Vocabulary(), Notes: notes, Concepts: memory.Concepts(), Laws: memory.Laws()}
	distinct := map[string][]string{}
	for _, situation := range l.situations() {
		distinct[fmt.Sprintf("%q", situation)] = situation
	}
	for _, key := range slices.Sorted(maps.Keys(distinct)) {
		a.Answers = append(a.Answers, answer{distinct[key], must(memory.PredictAll(distinct[key], nil))})
	}
	a.Next, a.Foreseen = live(memory, l, 300)
	compress(name+".json.gz", must(json.Marshal(a)))
}

func compress(name string, data []byte) {
	file := must(os.Create(filepath.Join(os.Args[1], name)))
	writer := must(gzip.NewWriterLevel(file, gzip.BestCompression))
	must(writer.Write(data))
	check(writer.Close())
	check(file.Close())
}
