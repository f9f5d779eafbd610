//go:build ros2

package skills

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

func TestOneParameterFileHasChoresDoneInPyrobosim(t *testing.T) {
	t.Parallel()
	const file = "../../examples/pyrobosim/robot.yaml"
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Less(t, strings.Count(string(text), "\n"), 80)
	packages, _ := filepath.Glob("../../.tools/pyrobosim/lib/python3*/site-packages")
	if len(packages) == 0 {
		skip.OrFailInCI(t, "pyrobosim is not installed; make test-ros2 installs it")
	}
	u := newUser(t)
	// The server gets the file too, to show that rcl reads a parameter with a name such as go(?is_place).
	command := u.Command("python3", "../../examples/pyrobosim/server.py", "--ros-args", "--params-file", file)
	command.Env = append(command.Env, "PYTHONPATH="+os.Getenv("PYTHONPATH")+":"+packages[0])
	server := rostest.Start(t, command)
	u.Start(rostest.Binary(t), "launch", "robot", "params_file:="+file, "--transport", "ros2")

	// do returns the number of moves. Where the things are is taken from pyrobosim, and not from perception.
	do := func(goal, wantThings string) int {
		client := u.reach(goal)
		client.Await("feedback")
		u.Arm(true) // only now, so that every move is counted
		end := regexp.MustCompile(`(?m)^succeeded after (\d+) moves`).FindStringSubmatch(client.Wait())
		require.NotNil(t, end, goal)
		things := printed(server, "things")
		require.Regexp(t, wantThings, things[len(things)-1], goal)
		t.Logf("%s took %s moves", goal, end[1])
		moves, _ := strconv.Atoi(end[1])
		return moves
	}
	do("lies(banana0,my_desk_desktop)", `banana0:my_desk_desktop`)
	do("lies(?x,counter0_left), is_apple(?x), not open(trash_top)", `(apple\d|gala|fuji):counter0_left`)
	do("lies(banana0,trash_top), not open(trash_top)", `banana0:trash_top`)
	moves := do("lies(banana0,table0_tabletop), battery=good", `banana0:table0_tabletop`)
	require.LessOrEqual(t, moves, 5, "going to the bin, opening it, picking, going and placing will do")

	u.Until("a Failure, which only the nested status tells of", func() bool {
		return slices.ContainsFunc(u.experiences, func(e *msgs.Experience) bool { return e.Failed })
	})
}
