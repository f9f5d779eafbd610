package storage

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/bag"
)

func TestRecordingHasEveryStepOfEveryTopic(t *testing.T) {
	const steps = 500
	f := newFolder(t)
	f.run("launch steps:=500 record:=runs/010")
	var info bag.Info
	require.NoError(t, json.Unmarshal([]byte(f.run("bag info runs/010 --json")), &info))
	whole := 0
	for _, topic := range info.Topics {
		if strings.HasPrefix(topic.Type, "snn_agent_msgs/") && topic.Messages >= steps {
			whole++
		}
	}
	if got := len(f.experiences("runs/010")); got != steps || whole < 9 {
		t.Errorf("recorded %d steps, and %+v", got, info.Topics)
	}
	if lines := strings.Count(f.run("bag cat runs/010"), "\n"); uint64(lines) != info.Messages {
		t.Errorf("cat gave %d lines for %d messages", lines, info.Messages)
	}
	wantText(t, f.run("bag cat runs/010 -t features"), `"step":0,`, `"step":500,`)

	before := f.read("runs/010/010_0.mcap")
	f.expect(1, "launch record:=runs/010", "never overwritten")
	f.wantContent("runs/010/010_0.mcap", before)
}

func TestLearningFromABagGivesTheRunsMemory(t *testing.T) {
	for name, run := range map[string]struct{ parameters, launch, learn string }{
		"defaults":      {},
		"seed":          {launch: "seed:=7", learn: "--seed 7"},
		"evidence":      {launch: "plasticity:=evidence", learn: "-p plasticity:=evidence"},
		"another agent": {launch: "orchard", learn: "--params-file builtin:/config/orchard.yaml"},
		"flags": {
			parameters: "/**/semantic_memory: {ros__parameters: {action_neurons: 90}}",
			launch:     "params_file:=p.yaml", learn: "-p action_neurons:=90",
		},
		"file and namespace": {
			parameters: "/left/semantic_memory: {ros__parameters: {seed: 3, object_neurons: 50, save_interval: 5}}",
			launch:     "params_file:=p.yaml namespace:=left", learn: "--params-file p.yaml",
		},
		"without experiences": {
			parameters: "recorder: {ros__parameters: {topics: [features, proprioception, motor_activity]}}",
			launch:     "params_file:=p.yaml",
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			f.write("p.yaml", []byte(run.parameters))
			f.run("launch " + run.launch + " steps:=600 record:=bag memory:=live.snn")
			wantText(t, f.run("bag learn bag --memory learned.snn "+run.learn), "Learned 600 of the 600 steps")
			f.wantContent("learned.snn", f.read("live.snn"))
		})
	}
}

func TestFailedLearningLeavesTheMemoryAlone(t *testing.T) {
	f := newFolder(t)
	f.run("launch orchard steps:=20 record:=orchard")
	f.expect(1, "bag learn orchard --memory new.snn", "does not suit this memory's parameters")
	if _, err := os.Stat(f.path("new.snn")); err == nil {
		t.Error("a memory was made")
	}
	f.run("launch steps:=20 record:=sim memory:=old.snn")
	before := f.read("old.snn")
	f.expect(1, "bag learn orchard --memory old.snn", "no activity")
	f.expect(1, "bag learn sim --memory old.snn -p action_neurons:=90", `"action_neurons": 90 contradicts`)
	f.expect(2, "bag learn sim --memory old.snn -p action_neuron:=90", `did you mean "action_neurons"`)
	f.expect(2, "bag learn sim", "--memory")
	f.wantContent("old.snn", before)
}

func TestLearningFromABagOfAHouseGivesTheRunsMemory(t *testing.T) {
	f := newFolder(t)
	f.run("launch house record:=bag memory:=live.snn")
	wantText(t, f.run("bag learn bag --memory learned.snn --params-file builtin:/config/house.yaml"), "Steps lost or interrupted: 3.")
	f.wantContent("learned.snn", f.read("live.snn"))
}
