package snnagent_test

import (
	"fmt"
	"log"

	"github.com/snn-agent/snn-ros/snnagent"
)

// A memory is told how to pick things up, but not that a cupboard must be open. It finds that out
// with a cup, and then plans for an apple in a fridge, neither of which it has met.
func ExampleMemory_Tell() {
	config := snnagent.DefaultConfig()
	config.Plasticity = snnagent.Evidence
	config.Activities = []snnagent.Activity{{Name: "pick(?)"}, {Name: "open(?)"}}
	memory, err := snnagent.NewMemory(config, 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := memory.Tell("[lies(?x,?p)] + pick(?x) -> [holding(?x), not lies(?x,?p)]"); err != nil {
		log.Fatal(err)
	}

	shut, open := []string{"lies(cup,larder)", "shut(larder)"}, []string{"lies(cup,larder)"}
	for range 3 {
		for _, experience := range []snnagent.Experience{
			{Before: shut, Activity: "pick(cup)", Failed: true},
			{Before: shut, Activity: "open(larder)", After: open},
			{Before: open, Activity: "pick(cup)", After: []string{"holding(cup)"}},
		} {
			if err := memory.Learn(experience); err != nil {
				log.Fatal(err)
			}
		}
	}

	plan, err := memory.Plan([]string{"lies(apple,fridge)", "shut(fridge)"}, []string{"holding(apple)"}, snnagent.DefaultPolicy())
	if err != nil {
		log.Fatal(err)
	}
	for _, move := range plan.Moves {
		fmt.Println(move.Activity)
	}
	for _, departure := range memory.Diff() {
		fmt.Println(departure)
	}
	// Output:
	// open(fridge)
	// pick(apple)
	// `pick` also needs `not shut(?p)`: it failed 3 of 3 times without
}
