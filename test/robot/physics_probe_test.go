//go:build ros2

package robot

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

const example = "../../examples/mujoco_robot/"

// mujoco installs the example's Python packages beside ROS 2, once for each state of their list, and returns the folder.
var mujoco = sync.OnceValues(func() (string, error) {
	pins, err := os.ReadFile(example + "requirements.txt")
	if err != nil {
		return "", err
	}
	folder, err := filepath.Abs(fmt.Sprintf("%s/mujoco-%.6x", cmp.Or(os.Getenv("ROS_CACHE"), "../../.ros"), sha256.Sum256(pins)))
	if _, missing := os.Stat(folder); err != nil || missing == nil {
		return folder, err
	}
	partial := fmt.Sprint(folder, ".", os.Getpid())
	output, err := exec.Command("python3", "-m", "pip", "install", "--quiet", "--target", partial, "--requirement", example+"requirements.txt").CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return folder, os.Rename(partial, folder)
})

// physics starts a script that needs MuJoCo.
func (p *probe) physics(script string, arguments ...string) *rostest.Process {
	p.t.Helper()
	folder, err := mujoco()
	if err != nil {
		skip.OrFailInCI(p.t, "MuJoCo could not be installed: "+err.Error())
	}
	command := p.Command("python3", append([]string{script}, arguments...)...)
	command.Env = append(command.Env, "PYTHONPATH="+os.Getenv("PYTHONPATH")+":"+folder)
	return rostest.Start(p.t, command)
}

// launchShipped starts the agent with nothing but the shipped parameter file.
func (p *probe) launchShipped(arguments ...string) *rostest.Process {
	return p.launch(append(arguments, "use_sim_time:=true")...)
}

// suffer has physics.py strike with a fault, and lets the agent move until that is over.
func (p *probe) suffer(robot *rostest.Process, fault string) {
	p.t.Helper()
	over := func() int { return strings.Count(robot.Stdout(), "is over") }
	before := over()
	p.tell(fault)
	for over() == before {
		p.awaitSteps(len(p.experiences) + 1)
	}
}

type cell [2]int64

// physicsTruth is what physics.py knows at its end. Times are in nanoseconds.
type physicsTruth struct {
	truth
	Touches []struct {
		At   int64
		What string
	}
	Faults []struct {
		Name           string
		Began, Stopped int64
	}
	// Refusals counts the commands to reverse beyond the limit.
	Refusals int
	// Open lists the moves that are possible, each from x and y to x and y.
	Open [][4]int64
}

// move is an experience, with what truly happened in it.
type move struct {
	*msgs.Experience
	began, ended time.Time
	from, to     cell
	touched      []string
}

func (p *probe) movesOf(known physicsTruth) (moves []move) {
	for _, e := range p.experiences {
		before, after := p.performed[protocol.Tick{Run: e.Run, Step: e.Step - 1}], p.performed[protocol.Tick{Run: e.Run, Step: e.Step}]
		if before == nil || after == nil {
			continue
		}
		m := move{Experience: e, began: node.Time(before.Header.Stamp), ended: node.Time(after.Header.Stamp)}
		m.from[0], m.from[1] = known.cellAt(m.began)
		m.to[0], m.to[1] = known.cellAt(m.ended)
		for _, touch := range known.Touches {
			if m.spans(touch.At) && !slices.Contains(m.touched, touch.What) {
				m.touched = append(m.touched, touch.What)
			}
		}
		moves = append(moves, m)
	}
	return moves
}

func (m move) spans(t int64) bool { return m.began.UnixNano() < t && t <= m.ended.UnixNano() }

func (m move) aim() cell {
	count := func(letter string) int64 { return int64(strings.Count(m.Activity, letter)) }
	return cell{m.from[0] + count("E") - count("W"), m.from[1] + count("N") - count("S")}
}

func (known physicsTruth) open(from, to cell) bool {
	return slices.Contains(known.Open, [4]int64{from[0], from[1], to[0], to[1]})
}

// judge stops the robot, and holds each experience against the truth. Only the crate, which the laser does not see, may be touched.
func (p *probe) judge(robot *rostest.Process) (known physicsTruth, moves []move) {
	p.t.Helper()
	p.lastLine(robot, &known)
	for _, touch := range known.Touches {
		if touch.What != "low crate" {
			p.t.Fatalf("the robot touched the %s", touch.What)
		}
	}
	moves = p.movesOf(known)
	for _, m := range moves {
		switch {
		case m.Failed && m.to != m.from, !m.Failed && m.to != m.aim():
			p.t.Errorf("%s from %v ended in %v, and Failure is %v", m.Activity, m.from, m.to, m.Failed)
		case !m.Failed && len(m.touched) > 0:
			p.t.Errorf("%s from %v pushed against %v, and is learned as a success", m.Activity, m.from, m.touched)
		}
	}
	return known, moves
}

// expectNoFalseFailure is for a room that has not changed.
func (p *probe) expectNoFalseFailure(known physicsTruth, moves []move) {
	p.t.Helper()
	for _, m := range moves {
		if m.Failed && known.open(m.from, m.aim()) {
			p.t.Errorf("%s from %v is possible, and is learned as a Failure", m.Activity, m.from)
		}
	}
}
