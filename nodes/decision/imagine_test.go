package decision

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// ring is a place from which both moves of the corridor lead to p9.
func ring() *msgs.ImagineResponse {
	toGoal := snnagent.Prospect{Branches: []snnagent.Branch{{To: 1, Chance: 1}}}
	return protocol.ImagineResponse([]snnagent.Imagined{
		{ID: 1, Features: []string{"p0"}, Chance: 1, Moves: []snnagent.Prospect{toGoal, toGoal}}, {ID: 2, Features: []string{"p9"}},
	})
}

func (r *rig) serveImagine(imagine func(*msgs.ImagineRequest) *msgs.ImagineResponse) {
	r.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
		node.Advertise[*msgs.MemoryInfo](n, protocol.MemoryInfo, protocol.Latched)
		node.Serve(n, protocol.Imagine, imagine)
		node.Serve(n, protocol.ListLabels, func(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse { return &msgs.ListLabelsResponse{} })
		return nil
	}})
}

func TestThePlanTakesTheCheaperMove(t *testing.T) {
	for costs, want := range map[string]string{"Back=2": "On", "Back = 2, On = 2.5": "Back", `["On=0.5"]`: "On"} {
		withRig(t, func(_ *testing.T, r *rig) {
			r.serveImagine(func(*msgs.ImagineRequest) *msgs.ImagineResponse { return ring() })
			r.wantMove(corridor(0, 0), want)
		}, "goal:=p9", "costs:="+costs)
	}
}

func TestTheSearchLimitReachesTheMemoryAndCanChange(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		var limits []uint32
		r.serveImagine(func(request *msgs.ImagineRequest) *msgs.ImagineResponse {
			limits = append(limits, request.Limit)
			return ring()
		})
		r.answers(corridor(0, 0))
		require.NoError(t, nodetest.Set(r.Graph, "decision", "search_limit", 0))
		r.answers(corridor(1, 0))
		if want := []uint32{7, 4096}; !slices.Equal(limits, want) {
			t.Errorf("the limits were %v, want %v", limits, want)
		}
	}, "goal:=p9", "search_limit:=7")
}

func TestAFailedMoveIsTriedAgainOnlyAfterRetryAfter(t *testing.T) {
	shutDoor := snnagent.Prospect{Failure: 1, Cases: 1, Tries: 4, Idle: 50}
	wellKnown := snnagent.Prospect{Branches: []snnagent.Branch{{Chance: 1}}, Cases: 1, Tries: 16, Idle: 1}
	for steps, want := range map[string]string{"0": "On", "50": "Back", "51": "On"} {
		withRig(t, func(_ *testing.T, r *rig) {
			r.serveImagine(func(*msgs.ImagineRequest) *msgs.ImagineResponse {
				return protocol.ImagineResponse([]snnagent.Imagined{{ID: 1, Features: []string{"p0"}, Chance: 1, Moves: []snnagent.Prospect{shutDoor, wellKnown}}})
			})
			r.wantMove(corridor(0, 0), want)
		}, "curiosity:=true", "exploration_share:=1", "retry_after:="+steps)
	}
}

func TestACostForNoActivityStopsTheNodeBeforeItMoves(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.wantMove(corridor(0, 0), "")
		if err := r.decision.Wait(); err == nil || !strings.Contains(err.Error(), `"costs": there is no activity "Bak"; did you mean "Back"`) {
			t.Errorf("it ended with %v", err)
		}
	}, "costs:=Bak=2")
}

func TestCostsThatCannotBeWeighedAreWarnedOf(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startMemory(func() {})
		r.wantMove(corridor(0, 0), "On")
		r.wantLog(protocol.CostsIgnored)
	}, "goal:=p2", "costs:=On=2")
}

func TestNothingIsExpectedOfAnInterruptedMoveOrOfAnotherRun(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		var expected []int
		r.serveImagine(func(request *msgs.ImagineRequest) *msgs.ImagineResponse {
			expected = append(expected, len(request.ExpectedChances))
			return ring()
		})
		interrupt := func() {
			r.Publish(protocol.Proprioception, &msgs.MotorActivity{Run: 1, Step: 2, Result: msgs.MotorActivityInterrupted})
			synctest.Wait()
		}
		r.answers(corridor(0, 0))
		r.answers(corridor(1, 0))
		interrupt()
		r.answers(corridor(2, 0))
		interrupt() // a repeat
		r.answers(corridor(3, 0))
		otherRun := corridor(4, 0)
		otherRun.Run = 2
		r.answers(otherRun)
		if want := []int{0, 1, 0, 1, 0}; !slices.Equal(expected, want) {
			t.Errorf("it expected %v situations, want %v", expected, want)
		}
	}, "goal:=p9")
}

func TestAMemoryThatImaginesSlowlyGetsMoreTime(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.serveImagine(func(*msgs.ImagineRequest) *msgs.ImagineResponse {
			time.Sleep(3 * shortestPeriod / 2)
			return ring()
		})
		r.answers(corridor(0, 0))
		if c := r.choices.Next(); c.Mode != "planning" {
			t.Errorf("the choice was %+v", c)
		}
	}, "goal:=p9")
}

func TestTheAgentWaitsWhileWhatIsImaginedMakesNoSense(t *testing.T) {
	for cause, spoil := range map[string]func(*msgs.ImagineResponse){
		"out of order":          func(m *msgs.ImagineResponse) { *m = msgs.ImagineResponse{Message: "out of order"} },
		"differ in length":      func(m *msgs.ImagineResponse) { m.Tries = nil },
		"leads to no situation": func(m *msgs.ImagineResponse) { m.BranchTargets[0] = 2 },
	} {
		withRig(t, func(_ *testing.T, r *rig) {
			r.serveImagine(func(*msgs.ImagineRequest) *msgs.ImagineResponse {
				response := ring()
				spoil(response)
				return response
			})
			r.wantMove(corridor(0, 0), "")
			r.AwaitLog(cause)
		}, "goal:=p9")
	}
}
