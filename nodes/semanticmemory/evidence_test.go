package semanticmemory

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// pupil teaches the rule evidence the move N, each time in a run of its own.
type pupil struct {
	bench
	run uint32
}

func withPupil(t *testing.T, test func(*testing.T, *pupil)) {
	withBench(t, func(t *testing.T, b bench) { test(t, &pupil{b, 7}) }, "-p", "plasticity:=evidence")
}

// predict puts the agent in a situation, and returns what the decision node is told of N.
func (p *pupil) predict(situation string) msgs.Prediction {
	p.situations.Drain()
	p.run++
	p.step(p.run, 0, "", strings.Fields(situation)...)
	return p.situations.Next().Predictions[0]
}

func (p *pupil) teach(times int, before, after string) {
	for range times {
		p.predict(before)
		p.step(p.run, 1, "N", strings.Fields(after)...)
	}
}

func (p *pupil) wantPredicted(before, after string) {
	p.t.Helper()
	if got := p.predict(before).Features; !slices.Equal(label.Set(got), label.Set(strings.Fields(after))) {
		p.t.Errorf("from %s it predicts %v, want %s", before, got, after)
	}
}

func TestAnOutcomeOfManyLabelsIsPredictedWhole(t *testing.T) {
	withPupil(t, func(_ *testing.T, p *pupil) {
		var labels []string
		for i := range 40 {
			labels = append(labels, fmt.Sprint("label", i))
		}
		p.teach(5, "A", strings.Join(labels, " "))
		p.wantPredicted("A", strings.Join(labels, " "))
	})
}

func TestAMissedLabelDoesNotDullTheNextSurprise(t *testing.T) {
	withPupil(t, func(_ *testing.T, p *pupil) {
		for round := range 20 {
			after := "OK Lamp"
			if round%5 == 4 {
				after = "OK"
			}
			for place := range 10 {
				p.teach(1, fmt.Sprint("Floor place", place), after)
			}
			for place := range 10 {
				p.teach(1, fmt.Sprint("Ice place", 10+place), "KO")
			}
		}
		p.wantPredicted("Floor place0", "OK Lamp")
		p.teach(1, "Floor place20", "KO")
		p.wantPredicted("Floor place20", "KO")
		p.wantPredicted("Floor place0", "OK Lamp")
	})
}

func TestASituationWithANewLabelIsUnfamiliar(t *testing.T) {
	withPupil(t, func(t *testing.T, p *pupil) {
		p.teach(4, "A", "B")
		if tried, untried := p.predict("A").Familiarity, p.predict("A Smoke").Familiarity; tried == 0 || untried != 0 {
			t.Errorf("the familiarity is %v, and %v with smoke", tried, untried)
		}
	})
}

// The second move starts where the first ended, so only the node can tell that it does not follow on it.
func TestABreakInTheStepsBeginsAnEpisode(t *testing.T) {
	inLibrary := func(broken bool) []byte {
		config := snnagent.DefaultConfig()
		config.Plasticity = snnagent.Evidence
		memory, err := snnagent.NewMemory(config, 1)
		require.NoError(t, err)
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"porch"}, Activity: "N", After: []string{"hall"}}))
		if broken {
			memory.BeginEpisode()
		}
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"hall"}, Activity: "E", After: []string{"kitchen"}}))
		data, err := memory.MarshalBinary()
		require.NoError(t, err)
		return data
	}
	if bytes.Equal(inLibrary(true), inLibrary(false)) {
		t.Fatal("an episode leaves no mark on this memory")
	}

	for name, between := range map[string]func(bench) (last protocol.Tick){
		"nothing": func(bench) protocol.Tick { return protocol.Tick{Run: 7, Step: 1} },
		"a new run": func(b bench) protocol.Tick {
			b.step(8, 0, "", "hall")
			return protocol.Tick{Run: 8}
		},
		"a gap": func(b bench) protocol.Tick {
			b.step(7, 5, "S", "hall")
			return protocol.Tick{Run: 7, Step: 5}
		},
		"an interrupted move": func(b bench) protocol.Tick {
			b.perform(7, 2, "S", msgs.MotorActivityInterrupted)
			b.see(7, 2, "hall")
			return protocol.Tick{Run: 7, Step: 2}
		},
		"a step that is not learned": func(b bench) protocol.Tick {
			require.NoError(b.t, nodetest.Set(b.Graph, "semantic_memory", "learning", false))
			b.step(7, 2, "S", "hall")
			require.NoError(b.t, nodetest.Set(b.Graph, "semantic_memory", "learning", true))
			return protocol.Tick{Run: 7, Step: 2}
		},
	} {
		file, want := filepath.Join(t.TempDir(), "agent.snn"), inLibrary(name != "nothing")
		withBench(t, func(t *testing.T, b bench) {
			b.step(7, 1, "N", "hall")
			last := between(b)
			b.step(last.Run, last.Step+1, "E", "kitchen")
			b.Call(protocol.SaveMemory, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
			if got, err := os.ReadFile(file); err != nil || !bytes.Equal(got, want) {
				t.Errorf("with %s between the moves, the memory is not the library's: %v", name, err)
			}
		}, "-p", "plasticity:=evidence", "-p", "paper_sizes:=true", "-p", "memory:="+file)
	}
}
