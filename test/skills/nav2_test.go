//go:build ros2

package skills

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// shippedWithNav2 writes config/robot.yaml with its one change.
func shippedWithNav2(u *user) string {
	shipped, err := os.ReadFile("../../config/robot.yaml")
	require.NoError(u.t, err)
	file := filepath.Join(u.t.TempDir(), "robot.yaml")
	require.NoError(u.t, os.WriteFile(file, []byte(strings.Replace(string(shipped), "base: differential", "base: nav2", 1)), 0o644))
	return file
}

func TestNav2IsSurvivedAndExploredWithAndReachesAGoal(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	room := u.Python("testdata/room.py")
	faulty := u.Python("testdata/navigator.py", "reject", "207", "hang", "hang")
	agent := u.Start(rostest.Binary(t), "launch", "robot", "--transport", "ros2", "use_sim_time:=true", "params_file:="+shippedWithNav2(u))
	u.Arm(true)
	agent.Await("/navigate_to_pose rejected the goal")
	agent.Await("with the error code 207")
	agent.Await("/navigate_to_pose did not finish in time")
	faulty.Await("canceled\ngoal hang")
	room.Signal(syscall.SIGUSR1) // or the goal's time could be up before the next server is found
	faulty.Kill()
	navigator := u.Python("testdata/navigator.py")
	u.Until("the server's death to be named", func() bool {
		return strings.Contains(agent.Stderr(), "probably restarted") || strings.Contains(agent.Stderr(), "left before it was done")
	})
	room.Signal(syscall.SIGUSR2)

	saw := func(label string) bool {
		return slices.ContainsFunc(u.experiences, func(e *msgs.Experience) bool { return slices.Contains(e.After, label) })
	}
	for steps := 1; steps <= 20 || !saw("Desk") || !strings.Contains(agent.Stderr(), "canceling a detour"); steps++ {
		u.Until("the next move", func() bool { return len(u.experiences) >= steps })
		if steps > 150 {
			t.Fatal("it has not found the desk, or met no detour")
		}
	}
	// Each diagonal in this room is a detour round the crate, and no fault was learned.
	free := map[string][]string{"Dock": {"N", "E"}, "Hall": {"W", "E"}, "Desk": {"W", "N"}, "Sofa": {"S"}, "Window": {"S"}}
	for _, e := range u.experiences {
		if e.Failed == slices.ContainsFunc(e.Before, func(label string) bool { return slices.Contains(free[label], e.Activity) }) {
			t.Errorf("it has learned %+v", e)
		}
	}

	u.Call("decision/set_parameters", &rosmsgs.SetParametersRequest{Parameters: []rosmsgs.Parameter{node.Parameter("wait_at_goal", true)}}, new(rosmsgs.SetParametersResponse))
	for _, goal := range [][2]string{{"Dock", "0,0"}, {"Desk", "2,0"}} {
		u.wantEnd(u.reach(goal[0]), `succeeded after \d+ moves: reached the goal \[`+goal[0]+`\]`)
		cells := printed(navigator, "reached")
		if at := cells[len(cells)-1]; at != goal[1] {
			t.Errorf("the goal %s is reached in the cell %s", goal[0], at)
		}
	}

	u.wantEnd(u.Python("testdata/rviz.py"), "succeeded")
	agent.Await("another client has given Nav2 a goal")
}

func TestNoGoalOutlivesTheMotorNodeOrIsSentTwice(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.Python("testdata/room.py")
	navigator := u.Python("testdata/navigator.py", "hang", "hang", "hang", "hang")
	// The user decides, and never tires of asking for the first move of any run.
	activities, err := u.Port.Advertise("/"+protocol.MotorActivity, new(msgs.MotorActivity).ROSType(), protocol.Sending)
	require.NoError(u.t, err)
	rostest.Listen(u.Probe, protocol.Proprioception, protocol.Receiving, func(m *msgs.MotorActivity) {
		require.NoError(u.t, activities.Publish(&msgs.MotorActivity{Run: m.Run, Step: 1, Features: []string{"E"}}))
	})
	start := func() *rostest.Process {
		return u.Start(rostest.Binary(t), "run", "motor", "--ros-args", "-p", "base:=nav2", "-p", "nav2.timeout:=3600", "-p", "use_sim_time:=true")
	}
	var want string
	expect := func(line string) {
		t.Helper()
		want += line + "\n"
		u.Until(line, func() bool { return len(navigator.Stdout()) >= len(want) })
		if got := navigator.Stdout(); got != want {
			t.Fatalf("the server saw\n%swant\n%s", got, want)
		}
	}

	motor := start()
	u.Arm(true)
	expect("goal hang")
	u.Arm(false)
	expect("canceled")

	u.Arm(true)
	expect("goal hang")
	motor.Kill()
	motor = start()
	expect("canceled")
	motor.Await("canceling an earlier goal")

	u.Arm(true)
	expect("goal hang")
	motor.Stop()
	expect("canceled")
}
