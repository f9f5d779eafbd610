//go:build ros2

package ros2

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// hall is an empty floor with the default eight moves, and a situation for each cell.
type hall struct {
	width, height int
	// named gives each cell a label of its own, as on a robot, in place of its row and column.
	named bool
	x, y  int
}

var hallMoves = map[string][2]int{"N": {0, 1}, "NE": {1, 1}, "E": {1, 0}, "SE": {1, -1}, "S": {0, -1}, "SW": {-1, -1}, "W": {-1, 0}, "NW": {-1, 1}}

func (h *hall) at(x, y int) []string {
	if h.named {
		return []string{protocol.CellLabel(x, y)}
	}
	return []string{fmt.Sprint("col=", x), fmt.Sprint("row=", y)}
}

func (h *hall) Sense() []string { return h.at(h.x, h.y) }

func (h *hall) Move(activity string) (failed bool, err error) {
	x, y := h.x+hallMoves[activity][0], h.y+hallMoves[activity][1]
	if x < 0 || y < 0 || x >= h.width || y >= h.height {
		return true, nil
	}
	h.x, h.y = x, y
	return false, nil
}

// teach saves a memory that has tried every move in every cell, three times.
func (h *hall) teach(t testing.TB, rule snnagent.Plasticity) (file string) {
	config, cells := snnagent.DefaultConfig(), h.width*h.height
	config.Plasticity, config.Exclusive = rule, [][]string{{"col=*"}, {"row=*"}, {"cell_*"}}
	if h.named {
		config.FeatureNeurons, config.ObjectNeurons, config.ActionNeurons = cells+12, cells+100, 9*cells
	}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	activities := len(config.Activities)
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(3 * cells * activities) {
		h.x, h.y = i/activities%h.width, i/activities%cells/h.width
		e := snnagent.Experience{Before: h.Sense(), Activity: config.Activities[i%activities].Name}
		e.Failed, _ = h.Move(e.Activity)
		e.After = h.Sense()
		require.NoError(t, memory.Learn(e))
	}
	return saveMemory(t, memory)
}

func saveMemory(t testing.TB, memory *snnagent.Memory) (file string) {
	data, err := memory.MarshalBinary()
	require.NoError(t, err)
	file = filepath.Join(t.TempDir(), "agent.snn")
	require.NoError(t, os.WriteFile(file, data, 0o666))
	return file
}

// shuttle stands in for motor and perception, and sends the agent from corner to corner.
type shuttle struct {
	*probe
	hall               *hall
	features, performs func(transport.Message)
	activities         *inbox[msgs.MotorActivity]
	last               msgs.MotorActivity
	goal               []string
	reached            int
}

func newShuttle(t testing.TB, h *hall, memory string, decisionArgs ...string) *shuttle {
	p := newProbe(t)
	s := &shuttle{
		probe: p, hall: h, activities: listen[msgs.MotorActivity](p, protocol.MotorActivity), last: msgs.MotorActivity{Run: 1},
		features: p.advertise(protocol.Features, (&msgs.FeatureSet{}).ROSType()),
		performs: p.advertise(protocol.Proprioception, (&msgs.MotorActivity{}).ROSType()),
	}
	p.Start(rostest.Binary(t), runArguments("semantic_memory", "memory:="+memory, "save_interval:=3600")...)
	p.Start(rostest.Binary(t), append(runArguments("decision"), decisionArgs...)...)
	h.x, h.y = 0, 0
	s.setGoal(h.width-1, h.height-1)
	p.Until("the first move", func() bool {
		s.report() // again and again, as the first may precede the match
		return len(s.activities.messages) > 0
	})
	return s
}

func (s *shuttle) setGoal(x, y int) {
	s.goal = s.hall.at(x, y)
	call[msgs.SetGoalResponse](s.probe, protocol.SetGoal, &msgs.SetGoalRequest{Features: s.goal})
}

func (s *shuttle) report() {
	s.performs(&s.last)
	s.features(&msgs.FeatureSet{Run: 1, Step: s.last.Step, Features: s.hall.Sense()})
}

// step makes the move that was chosen, and returns the time from its features to the next move.
func (s *shuttle) step(meanwhile func()) time.Duration {
	latest := func() *msgs.MotorActivity { return s.activities.messages[len(s.activities.messages)-1] }
	s.last = *latest()
	if failed, _ := s.hall.Move(s.last.Features[0]); failed {
		s.last.Result = msgs.MotorActivityFailed
	}
	if label.HasAll(s.hall.Sense(), s.goal) {
		s.reached++
		s.setGoal(s.hall.width-1-s.hall.x, s.hall.height-1-s.hall.y)
	}
	start := time.Now()
	s.report()
	meanwhile()
	s.Until("the next move", func() bool { return latest().Step > s.last.Step })
	return time.Since(start)
}

func reportTimes(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, "max-ms")
}

// The time from features to motor_activity, with a goal and 500 known situations. The memory goes on learning.
func BenchmarkROS2Decision(b *testing.B) {
	for _, rule := range []snnagent.Plasticity{snnagent.Evidence, snnagent.Paper} {
		for _, labels := range []string{"rows", "cells"} {
			b.Run(string(rule)+"/"+labels, func(b *testing.B) {
				h := &hall{width: 25, height: 20, named: labels == "cells"}
				s := newShuttle(b, h, h.teach(b, rule))
				var times []time.Duration
				for b.Loop() {
					times = append(times, s.step(func() {}))
				}
				reportTimes(b, times)
				b.ReportMetric(float64(s.reached), "goals")
			})
		}
	}
}

// Twelve switches have 4,096 situations. The answer is over a megabyte, which DDS sends in many fragments.
func TestTheLargestDefaultSearchArrivesWhole(t *testing.T) {
	t.Parallel()
	const switches = 12
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	var situation []string
	for i := range switches {
		config.Activities, situation = append(config.Activities, snnagent.Activity{Name: fmt.Sprint("flip", i)}), append(situation, fmt.Sprint(i, "=off"))
	}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	for _, move := range rand.New(rand.NewPCG(1, 1)).Perm(60 * switches) {
		i, before := move%switches, slices.Clone(situation)
		situation[i] = strings.NewReplacer("off", "on", "on", "off").Replace(situation[i])
		require.NoError(t, memory.Learn(snnagent.Experience{Before: before, Activity: config.Activities[i].Name, After: situation}))
	}
	query := snnagent.Query{Reading: situation, Limit: 4096}
	want, err := memory.Imagine(query, nil)
	require.NoError(t, err)

	p := newProbe(t)
	p.Start(rostest.Binary(t), runArguments("semantic_memory", "memory:="+saveMemory(t, memory))...)
	got, err := protocol.Outlook(call[msgs.ImagineResponse](p, protocol.Imagine, protocol.ImagineRequest(query)))
	require.NoError(t, err)
	if len(got) < 1<<switches || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("the %d situations that came are not the library's %d", len(got), len(want))
	}
}
