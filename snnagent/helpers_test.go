package snnagent_test

import (
	"testing"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		if err != nil {
			tb.Helper()
			tb.Fatal(err)
		}
		return value
	}
}

func forEachRule(t *testing.T, test func(*testing.T, snnagent.Plasticity)) {
	for _, rule := range snnagent.Plasticities() {
		t.Run(string(rule), func(t *testing.T) {
			t.Parallel()
			test(t, rule)
		})
	}
}

func newMemory(tb testing.TB, rule snnagent.Plasticity, seed uint64) *snnagent.Memory {
	config := snnagent.DefaultConfig()
	config.Plasticity = rule
	return must(snnagent.NewMemory(config, seed))(tb)
}

func newAgent(tb testing.TB, rule snnagent.Plasticity, seed uint64) (*snnagent.Agent, *snnagent.Memory, *gridworld.World) {
	memory, world := newMemory(tb, rule, seed), gridworld.Paper().New(seed)
	return snnagent.NewAgent(memory, must(snnagent.NewDecider(snnagent.DefaultPolicy(), seed))(tb), world), memory, world
}

func live(tb testing.TB, agent *snnagent.Agent, steps int) {
	for range steps {
		if _, err := agent.Step(); err != nil {
			tb.Fatal(err)
		}
	}
}

func learn(tb testing.TB, memory *snnagent.Memory, experiences ...snnagent.Experience) {
	for _, e := range experiences {
		if err := memory.Learn(e); err != nil {
			tb.Fatal(err)
		}
	}
}

func bytesOf(tb testing.TB, memory *snnagent.Memory) string {
	return string(must(memory.MarshalBinary())(tb))
}
