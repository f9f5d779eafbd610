package main

import (
	"fmt"
	"io"
	"os"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// BenchmarkEmbeddedLoop lives the same steps through the library and through
// the five nodes, by turns, and reports the share of the speed that is kept.
func BenchmarkEmbeddedLoop(b *testing.B) {
	const steps = 20_000
	for _, rule := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		b.Run(string(rule), func(b *testing.B) {
			var library, nodes time.Duration
			for b.Loop() {
				library += timed(b, func() error { return liveInLibrary(rule, steps) })
				nodes += timed(b, func() error { return liveInNodes(b, rule, steps) })
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.N*steps)/library.Seconds(), "library-steps/s")
			b.ReportMetric(float64(b.N*steps)/nodes.Seconds(), "nodes-steps/s")
			b.ReportMetric(library.Seconds()/nodes.Seconds(), "nodes/library")
		})
	}
}

func timed(b *testing.B, run func() error) time.Duration {
	start := time.Now()
	if err := run(); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

func liveInLibrary(rule snnagent.Plasticity, steps int) error {
	const seed = 1
	config := snnagent.DefaultConfig()
	config.Plasticity = rule
	memory, err := snnagent.NewMemory(config, seed)
	if err != nil {
		return err
	}
	decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), seed)
	if err != nil {
		return err
	}
	agent := snnagent.NewAgent(memory, decider, gridworld.Paper().New(seed))
	for range steps {
		if _, err := agent.Step(); err != nil {
			return err
		}
	}
	return nil
}

func liveInNodes(b *testing.B, rule snnagent.Plasticity, steps int) error {
	file, err := launch.Find("sim")
	if err != nil {
		return err
	}
	launched, err := launcher().Load(file, []string{fmt.Sprint("steps:=", steps), "plasticity:=" + string(rule)})
	if err != nil {
		return err
	}
	host := node.Host{Transport: bus.New(), Console: node.NewConsole(io.Discard, os.Stderr, false)}
	return host.Run(b.Context(), launch.Members(launched)...)
}
