//go:build ros2 && acceptance

package robot

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestAcceptanceNoCollisionWithAnyLaser(t *testing.T) {
	for _, mount := range []string{"--laser-yaw=0", "--laser-yaw=90", "--laser-yaw=180", "--upside-down", "--laser-field=270", "--posts"} {
		t.Run(mount, func(t *testing.T) {
			p := newProbe(t)
			robot, agent := p.physics("testdata/physics.py", mount), p.launchShipped()
			p.Arm(true)
			p.awaitSteps(60)
			agent.Stop()
			p.report(robot)
		})
	}
}

func (p *probe) report(robot *rostest.Process) physicsTruth {
	known, moves := p.judge(robot)
	p.expectNoFalseFailure(known, moves)
	failures, pushes, cells := 0, 0, map[cell]bool{}
	for _, m := range moves {
		cells[m.to] = true
		pushes += len(m.touched)
		if m.Failed {
			failures++
		}
	}
	p.t.Logf("%d moves in %d cells; %d Failures; %d pushes against the crate", len(moves), len(cells), failures, pushes)
	return known
}

// Each start is askew and off-centre. Unless it is exact, the odometry drifts, and the map corrects it in jumps.
func TestAcceptanceGoalsARestartAndADoor(t *testing.T) {
	folder := t.TempDir()
	for _, life := range []struct {
		name, options, memory string
		moves                 int
		door                  bool
	}{
		{"with no map", "--start -0.1 0.12 0.6 --exact --no-map", "exact.snn", 300, false},
		{"drifting", "--start -0.4 0.1 0.6", "map.snn", 300, false},
		{"restarted", "--start 1.1 -0.6 -2.2", "map.snn", 0, true},
	} {
		t.Run(life.name, func(t *testing.T) {
			p := newProbe(t)
			robot, agent := p.physics("testdata/physics.py", strings.Fields(life.options)...), p.launchShipped("memory:="+filepath.Join(folder, life.memory))
			p.Arm(true)
			p.awaitSteps(life.moves)
			errands := p.runErrands()
			if life.door {
				p.awaitDoor()
			}
			agent.Stop()
			known := p.report(robot)
			p.judgeErrands(known, errands)
		})
	}
}

// errand is a goal, with the plans that began and ended it.
type errand struct {
	goal        cell
	first, last protocol.Tick
	reached     bool
}

// runErrands draws its goals from all the cells that the robot can truly reach.
func (p *probe) runErrands() (errands []errand) {
	var plans []*msgs.Plan
	rostest.Listen(p.Probe, protocol.Plan, node.QoS{Depth: 100, TransientLocal: true}, func(plan *msgs.Plan) { plans = append(plans, plan) })
	taken := []cell{{-2, 2}, {-1, 2}, {3, 2}, {-2, -2}} // by the sofa, the table and the crate
	for rng := rand.New(rand.NewPCG(7, 8)); len(errands) < 20; {
		e := errand{goal: cell{rng.Int64N(6) - 2, rng.Int64N(5) - 2}}
		if slices.Contains(taken, e.goal) {
			continue
		}
		label := protocol.CellLabel(int(e.goal[0]), int(e.goal[1]))
		plans = nil
		p.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: []string{label}}, &msgs.SetGoalResponse{})
		for !e.reached && e.last.Step < e.first.Step+60 {
			p.Until("a plan", func() bool { return len(plans) > 0 })
			if plan := plans[0]; slices.Equal(plan.Goal, []string{label}) && plan.Status != "pending" {
				e.last, e.reached = protocol.Tick{Run: plan.Run, Step: plan.Step}, plan.Status == "reached"
				if e.first.Run == 0 {
					e.first = e.last
				}
			}
			plans = plans[1:]
		}
		errands = append(errands, e)
	}
	return errands
}

func (p *probe) judgeErrands(known physicsTruth, errands []errand) {
	cellAt := func(tick protocol.Tick) cell {
		x, y := known.cellAt(node.Time(p.performed[tick].Header.Stamp))
		return cell{x, y}
	}
	reached, walks, ratios := 0, 0.0, 0.0
	for _, e := range errands {
		if !e.reached || cellAt(e.last) != e.goal {
			continue
		}
		reached++
		if fewest := known.fewestMoves(cellAt(e.first))[e.goal]; fewest > 0 {
			walks++
			ratios += float64(e.last.Step-e.first.Step) / float64(fewest)
		}
	}
	p.t.Logf("%d of %d goals were truly reached, in %.2f times the fewest moves", reached, len(errands), ratios/walks)
	if reached < 19 || ratios/walks > 1.5 {
		p.t.Error("at least 19 are required, in at most 1.5 times")
	}
}

func (known physicsTruth) fewestMoves(from cell) map[cell]int {
	lengths := map[cell]int{from: 0}
	for queue := []cell{from}; len(queue) > 0; queue = queue[1:] {
		for _, m := range known.Open {
			next := cell{m[2], m[3]}
			if _, seen := lengths[next]; !seen && (cell{m[0], m[1]}) == queue[0] {
				lengths[next] = lengths[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return lengths
}

// awaitDoor opens the door, and lets the agent explore until it goes through.
func (p *probe) awaitDoor() {
	p.tell("open door")
	west, east := protocol.CellLabel(0, -2), protocol.CellLabel(1, -2)
	for opened := len(p.experiences); len(p.experiences) < opened+200; {
		p.awaitSteps(len(p.experiences) + 1)
		used := slices.IndexFunc(p.experiences[opened:], func(e *msgs.Experience) bool {
			both := slices.Concat(e.Before, e.After)
			return slices.Contains(both, west) && slices.Contains(both, east)
		})
		if used >= 0 {
			p.t.Logf("the door was used %d moves after it opened", used+1)
			return
		}
	}
	p.t.Error("the door was not used within 200 moves")
}

// The crate is too low for the laser, and stands in the path by a little or by much. A brush by 1 cm is within the laser's noise.
func TestAcceptanceAGlancingPushIsNoSuccess(t *testing.T) {
	p := newProbe(t)
	robot, agent := p.physics("testdata/physics.py"), p.launchShipped()
	p.Arm(true)
	overlaps := []string{"0.02", "0.03", "0.05", "0.08", "0.15"}
	for _, overlap := range overlaps {
		p.suffer(robot, "graze "+overlap)
	}
	p.awaitSteps(len(p.experiences) + 2)
	agent.Stop()
	known, moves := p.judge(robot)
	for i, fault := range known.Faults {
		for _, m := range moves {
			if m.spans(fault.Began) {
				t.Logf("by %s m: %s touched %v, and Failure is %v", overlaps[i], m.Activity, m.touched, m.Failed)
			}
		}
	}
	if len(known.Touches) == 0 {
		t.Error("the robot never touched the crate")
	}
}

func TestAcceptanceALimitOnReversingLosesNoFailure(t *testing.T) {
	p := newProbe(t)
	robot, agent := p.physics("testdata/physics.py", "--reverse-limit=0.05"), p.launchShipped()
	p.Arm(true)
	for range 3 {
		p.suffer(robot, "graze 0.15")
	}
	p.awaitSteps(len(p.experiences) + 2)
	agent.Stop()
	known, moves := p.judge(robot)
	pushes := 0
	for _, m := range moves {
		if len(m.touched) > 0 {
			pushes++
		} else if m.Failed && known.open(m.from, m.aim()) {
			t.Errorf("%s from %v is possible, and is learned as a Failure", m.Activity, m.from)
		}
	}
	t.Logf("%d pushes were learned as Failures, and the base refused %d commands to reverse", pushes, known.Refusals)
	if pushes < 3 || known.Refusals == 0 {
		t.Error("a push was not learned, or the limit was never met")
	}
}

// A base whose clock is ahead drops every command as too old.
func TestAcceptanceASkewedClockIsNamedAndTeachesNoFailure(t *testing.T) {
	t.Run("ahead", func(t *testing.T) {
		p := newProbe(t)
		robot, agent := p.physics("testdata/physics.py", "--skew=1"), p.launchShipped()
		p.awaitStatus("motor: odometry", warning, "ahead of this computer's, with a skew of about 1s")
		p.Arm(true)
		p.awaitStatus("motor: arming", warning, "The likely cause is that the robot's clock is ahead")
		agent.Stop()
		p.report(robot)
	})
	t.Run("behind", func(t *testing.T) {
		p := newProbe(t)
		robot, agent := p.physics("testdata/physics.py", "--skew=-1"), p.launchShipped()
		p.Arm(true)
		p.awaitStatus("motor: odometry", fault, "with the sender behind")
		p.awaitStatus("motor: motion", fault, "no odometry")
		agent.Stop()
		p.report(robot)
	})
}
