//go:build interop

package pddl_test

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

const python = "../../../.tools/interop/bin/python"

// pyperplan returns the activities of a shortest plan. A text that it cannot read fails the test.
func pyperplan(t *testing.T, export snnagent.PDDL) (activities []string, solved bool) {
	t.Helper()
	if _, err := os.Stat(python); err != nil {
		t.Fatal("pyperplan is not installed; make test-interop does that")
	}
	folder := t.TempDir()
	domain, problem := filepath.Join(folder, "domain.pddl"), filepath.Join(folder, "problem.pddl")
	require.NoError(t, os.WriteFile(domain, []byte(export.Domain), 0o666))
	require.NoError(t, os.WriteFile(problem, []byte(export.Problem), 0o666))
	command := exec.Command(python, "-m", "pyperplan", "--search", "bfs", domain, problem)
	command.Env = []string{"PYTHONUTF8=1"} // nothing of a sourced ROS 2
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("pyperplan: %v\n%s", err, output)
	}
	solution, err := os.ReadFile(problem + ".soln")
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false
	}
	require.NoError(t, err)
	for action := range strings.FieldsSeq(string(solution)) {
		activities = append(activities, export.Activities[strings.Trim(action, "()")])
	}
	return activities, true
}

func TestInteropPlansSucceedInTheSimulator(t *testing.T) {
	memory, world, boxes := inRoomOne(t, snnagent.Evidence)
	// Each box is a start once, and a goal once.
	for i, from := range boxes {
		to := boxes[(6*i+11)%len(boxes)]
		way, solved := pyperplan(t, write(t, memory, between(world, from, to)))
		if !solved {
			t.Errorf("from %v to %v there is no plan", from, to)
			continue
		}
		wantSuccess(t, world, from, to, way)
	}
}

func wantSuccess(t *testing.T, world *gridworld.World, from, to gridworld.Box, way []string) {
	require.NoError(t, world.Place(from))
	for i, activity := range way {
		failed, err := world.Move(activity)
		require.NoError(t, err)
		if failed || i < len(way)-1 && slices.Contains(world.Sense(), "KO") {
			t.Errorf("from %v, move %d of %v fails or ends on KO", from, i+1, way)
		}
	}
	if world.Position() != to {
		t.Errorf("from %v, %v ends at %v and not at %v", from, way, world.Position(), to)
	}
}

// The paper's laws are often wrong, so these plans are held only to its predictions.
func TestInteropPlansFromThePapersRule(t *testing.T) {
	memory, world, boxes := inRoomOne(t, snnagent.Paper)
	for i := 0; i < len(boxes); i += 5 {
		task := between(world, boxes[i], boxes[(i+11)%len(boxes)])
		export := write(t, memory, task)
		way, solved := pyperplan(t, export)
		if ours, ok := newSolver(export).solve(export); solved != ok || len(way) != len(ours) {
			t.Errorf("%v: pyperplan finds %v, and a plain search %v", task, way, ours)
		}
		if solved {
			wantPredicted(t, memory, task, way)
		}
	}
}

func TestInteropAwkwardLabels(t *testing.T) {
	memory, task, want := chain(t, awkward, []string{"N", "n", "左 )"})
	if way, _ := pyperplan(t, write(t, memory, task)); !slices.Equal(way, want) {
		t.Errorf("the plan is %q, want %q", way, want)
	}
}

func TestInteropAMemoryThatKnowsNothing(t *testing.T) {
	export := write(t, emptyMemory(t, snnagent.Paper), snnagent.PDDLTask{Start: []string{"a"}, Goal: []string{"b"}})
	if way, solved := pyperplan(t, export); solved {
		t.Errorf("the plan is %v", way)
	}
}
