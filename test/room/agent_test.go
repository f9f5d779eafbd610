package room

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

// explore lets the agent make some moves.
func (r *run) explore(count int) {
	r.t.Helper()
	for range count {
		r.awaitStep()
	}
}

// cellLabel returns the cell that the agent next perceives.
func (r *run) cellLabel() (perceived cell) {
	r.t.Helper()
	features, found := nodetest.Listen[msgs.FeatureSet](r.Graph, protocol.Features), false
	r.until("an observation", func() bool {
		for _, set := range features.Drain() {
			for _, label := range set.Features {
				if x, y, ok := protocol.ParseCellLabel(label); ok {
					perceived, found = cell{x, y}, true
				}
			}
		}
		return found
	})
	return perceived
}

// firstLife saves a memory whose cell (0, 0) is where the robot started, a metre west of the origin.
func firstLife(t *testing.T, body robot) (memory string) {
	memory = "memory:=" + filepath.Join(t.TempDir(), "robot.snn")
	body.pose = pose{-1, 1}
	simulate(t, body, func(r *run) {
		r.launch(everyNode, []string{"motor:grid.align:=robot"}, memory)
		r.arm()
		r.explore(2)
	})
	return memory
}

func everyNode(node.Member) bool { return true }

func TestARestartElsewhereOnTheMapKeepsTheCells(t *testing.T) {
	memory := firstLife(t, robot{})
	simulate(t, robot{pose: pose{1.1 + 0.4i, turn(2)}}, func(r *run) {
		r.launch(everyNode, []string{"motor:grid.align:=robot"}, memory)
		r.arm()
		if truly, perceived := r.last().cell, r.cellLabel(); truly != (cell{2, 1}) || perceived != (cell{4, 1}) {
			t.Errorf("the robot is in %v, and takes that for %v", truly, perceived)
		}
		r.expectStatus("motor: grid", fine, "")
	})
}

func TestARestartThatCannotBePlacedSaysSo(t *testing.T) {
	withMap, withoutMap := firstLife(t, robot{}), firstLife(t, robot{noMap: true})
	simulate(t, robot{noMap: true}, func(r *run) {
		r.startAgent(withoutMap)
		r.pass(3 * time.Second)
		r.expectStatus("motor: grid", warning, "cannot be placed")
	})
	simulate(t, robot{noMap: true}, func(r *run) {
		r.startAgent(withMap)
		r.pass(3 * time.Second)
		r.expectRefusal(`cannot be placed: its cells lie in the frame "map"`)
		r.noMap = false
		r.pass(time.Second)
		r.arm()
	})
	for parameter, says := range map[string]string{"cell_size:=0.6": "learned in cells of 0.5", "grid.origin:=[0.0, 0.0, 0.0]": "[-1.000, 0.000, 0.000]"} {
		simulate(t, robot{}, func(r *run) {
			r.launch(everyNode, []string{"motor:" + parameter}, withMap)
			r.expectRefusal(says)
		})
	}
}

func (r *run) expectRefusal(says string) {
	r.t.Helper()
	if response := r.requestArming(); response.Success || !strings.Contains(response.Message, says) {
		r.t.Errorf("arming gives %+v, which does not say %q", response, says)
	}
}

func TestAnActivityThatTheWheelsLackIsRefusedAtTheStart(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.launch(everyNode, []string{"semantic_memory:activities:=['N', 'Jump']"})
		if err := r.nodes.Wait(); err == nil || !strings.Contains(err.Error(), `"Jump"`) {
			t.Errorf("the launch ends with %v", err)
		}
	})
}

func TestAMotorThatWaitsToBeArmedIsNotCalledSilent(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.startAgent()
		r.pass(30 * time.Second)
		if logs := r.Logs(); strings.Contains(logs, "silent") || !strings.Contains(logs, "from /motor, which is running") {
			t.Error("the log does not say that the motor node is running")
		}
	})
}

// That file has a mount, a within and no cell source.
func TestTheFirstReleasesFileDrivesAndItsMemoryServesTheShippedOne(t *testing.T) {
	for _, body := range []robot{{noTF: true}, {drift: 0.05, laser: laser{x: -0.032}}} {
		memory := "memory:=" + filepath.Join(t.TempDir(), "robot.snn")
		for _, file := range []string{"testdata/released.yaml", shippedFile} {
			simulate(t, body, func(r *run) {
				r.startAgent(memory, "params_file:="+file)
				r.arm()
				r.exploreAsTheWallsSay(10)
				if strings.Contains(r.Logs(), filepath.Base(file)) {
					t.Errorf("%s is warned of", file)
				}
			})
		}
	}
}

func (r *run) exploreAsTheWallsSay(count int) {
	r.t.Helper()
	for range count {
		from := r.last().cell
		s := r.awaitStep()
		if (s.Result == done) != r.walls.open(from, s.Features[0]) {
			r.t.Errorf("%s from %v ends with %d", s.Features[0], from, s.Result)
		}
	}
	r.expectNoTouch()
}
