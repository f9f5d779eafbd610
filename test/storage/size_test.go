package storage

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
)

// rooms is a table that leads through so many.
func rooms(count int) []byte {
	table := []byte("before,activity,after\n")
	for room := range count {
		table = fmt.Appendf(table, "room %d,N,room %d\n", room, room+1)
	}
	return table
}

func TestOnlyANewEvidenceMemoryOutsideTheSimulatorIsLarge(t *testing.T) {
	const large, papers = 8192, 400
	f := newFolder(t)
	f.write("rooms.csv", rooms(3))
	f.write("robot.yaml", []byte("recorder: {ros__parameters: {topics: [experience]}}"))
	f.run("launch steps:=5 record:=bag params_file:=robot.yaml")
	for _, c := range []struct {
		command, file string
		neurons       int
	}{
		{"serve --activities N --memory ", "served.snn", large},
		{"memory learn --from rooms.csv ", "table.snn", large},
		{"bag learn bag -p plasticity:=evidence --memory ", "bag.snn", large},
		{"serve --activities N --plasticity paper --memory ", "paper.snn", papers},
		{"launch steps:=5 plasticity:=evidence memory:=", "sim.snn", papers},
		{"memory learn --from rooms.csv -p action_neurons:=50 ", "given.snn", 50},
		// A saved memory keeps its own.
		{"launch steps:=5 plasticity:=evidence memory:=", "bag.snn", large},
		{"serve --plasticity evidence --memory ", "sim.snn", papers},
	} {
		f.run(c.command + c.file)
		memory, err := memoryfile.Read(f.path(c.file))
		require.NoError(t, err)
		assert.Equal(t, c.neurons, memory.Config().ActionNeurons, c.command+c.file)
	}
}

func TestTheReportsOfLearningNameTheLimitThatBit(t *testing.T) {
	f := newFolder(t)
	f.write("rooms.csv", rooms(30))
	f.run("launch steps:=200 record:=bag")
	for i, command := range []string{"memory learn --from rooms.csv %s.snn", "bag learn bag --memory %s.snn"} {
		run := func(name, flags string) string { return f.run(fmt.Sprintf(command, fmt.Sprint(name, i)) + flags) }
		assert.NotContains(t, strings.ToLower(run("roomy", "")), "warning")
		wantText(t, run("text", " -p feature_neurons:=16"), "\nWarning: the memory is full, so it forgets labels; raise feature_neurons (now 16)")
		var report struct {
			Learned  int      `json:"learned"`
			Warnings []string `json:"warnings"`
		}
		require.NoError(t, json.Unmarshal([]byte(run("json", " -p feature_neurons:=16 --json")), &report))
		assert.Positive(t, report.Learned)
		assert.Len(t, report.Warnings, 1)
	}
}
