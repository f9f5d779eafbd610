//go:build ros2

package robot

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// The goal is behind the inner wall, and the laser is known only through tf.
func TestABagOfADriveTeachesThePathToAGoal(t *testing.T) {
	t.Parallel()
	bag, memory := filepath.Join(t.TempDir(), "bag"), filepath.Join(t.TempDir(), "robot.snn")
	p := newProbe(t)
	p.recordDrive(bag)
	t.Log(p.Start(rostest.Binary(t), "bag", "learn", bag, "--memory", memory, "--params-file", "builtin:/config/robot.yaml").Wait())

	p = newProbe(t)
	goal := cell{3, -1}
	var plans []*msgs.Plan
	rostest.Listen(p.Probe, protocol.Plan, node.QoS{Depth: 100, TransientLocal: true}, func(plan *msgs.Plan) { plans = append(plans, plan) })
	robot := p.physics("testdata/physics.py", "--laser-yaw=90", "--start", "-0.4", "0.1", "2")
	agent := p.launchShipped("memory:="+memory, "goal:="+protocol.CellLabel(int(goal[0]), int(goal[1])))
	p.Arm(true)
	for seen := 0; seen == 0 || plans[seen-1].Status != "reached"; seen++ {
		p.Until("the next plan", func() bool { return len(plans) > seen })
		if plans[seen].Status == "exploring" {
			t.Fatalf("at step %d the agent knows no path", plans[seen].Step)
		}
	}
	last := plans[slices.IndexFunc(plans, func(plan *msgs.Plan) bool { return plan.Status == "reached" })].Step
	p.Until("the last move", func() bool { return len(p.experiences) > 0 && p.experiences[len(p.experiences)-1].Step >= last })
	agent.Stop()
	_, moves := p.judge(robot)
	moves = slices.DeleteFunc(moves, func(m move) bool { return m.Step > last }) // an interrupted step is no move
	var path []string
	for _, m := range moves {
		path = append(path, m.Activity)
		if m.Failed {
			t.Errorf("%s from %v failed", m.Activity, m.from)
		}
	}
	t.Logf("the path was %s", strings.Join(path, " "))
	if end := moves[len(moves)-1].to; end != goal {
		t.Errorf("the robot ended in %v", end)
	}
}

// recordDrive records only the robot's own topics.
func (p *probe) recordDrive(bag string) {
	topics := []string{"/tf", "/tf_static", "/odom", "/scan", "/labels"}
	robot := p.physics("testdata/physics.py", "--laser-yaw=90")
	recorder := p.Start(rostest.Binary(p.t), "run", "recorder", "--ros-args", "-p", "directory:="+bag,
		"-p", "topics:=[/rosout]", "-p", "extra_topics:=["+strings.Join(topics, ",")+"]", "-p", "use_sim_time:=true")
	for _, topic := range topics {
		p.Until("the recorder to hear "+topic, func() bool {
			subscribers, err := p.Port.Subscribers(topic)
			require.NoError(p.t, err)
			return slices.ContainsFunc(subscribers, func(s transport.Endpoint) bool { return s.Node == "/recorder" })
		})
	}
	driver := p.Python("testdata/wander.py")
	for !driver.Exited() {
		said := driver.Stdout()
		p.Until("the next point of the drive", func() bool { return driver.Exited() || driver.Stdout() != said })
	}
	driver.Wait()
	recorder.Stop()
	p.judge(robot)
}
