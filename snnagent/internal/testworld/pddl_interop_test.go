//go:build interop

package testworld

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// The library may not import the exporter, so this goes through the command, as a user does.

const python = "../../../.tools/interop/bin/python"

func run(t *testing.T, command *exec.Cmd) []byte {
	t.Helper()
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaints)
	}
	return output
}

type export struct {
	Domain, Problem string
	Activities      map[string]string
}

func TestInteropPyperplanSolvesFromStartsNeverSeen(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "snnagent")
	run(t, exec.Command("go", "build", "-o", binary, "../../../cmd/snnagent"))
	for name, world := range map[string]World{"Taxi": Taxi(), "five blocks": Blocks()} {
		t.Run(name, func(t *testing.T) { solveFromStartsNeverSeen(t, binary, world) })
	}
}

func solveFromStartsNeverSeen(t *testing.T, binary string, world World) {
	const problems = 10
	rng, pupil := rand.New(rand.NewPCG(1, 3)), NewPupil(t, world, 1)
	starts := rng.Perm(len(world.Starts))[:problems]
	isHeldOut := func(s State) bool {
		return slices.ContainsFunc(starts, func(i int) bool { return slices.Equal(world.States[world.Starts[i]].Labels, s.Labels) })
	}
	pupil.Allow = func(from, to State) bool { return !isHeldOut(from) && !isHeldOut(to) }
	pupil.Teach(5000)

	folder := t.TempDir()
	write := func(name, text string) string {
		pupil.check(os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
		return filepath.Join(folder, name)
	}
	saved, err := pupil.Memory.MarshalBinary()
	pupil.check(err)
	file := write("agent.snn", string(saved))
	pddl := func(arguments ...string) (e export) {
		pupil.check(json.Unmarshal(run(t, exec.Command(binary, append([]string{"memory", "pddl", file, "--json"}, arguments...)...)), &e))
		return e
	}

	// One domain, which was written with no start, serves all the problems.
	alone, laws := pddl(), len(pupil.Memory.Laws())
	t.Logf("%d laws give %d actions for %d states", laws, len(alone.Activities), len(world.States))
	if len(alone.Activities) > laws {
		t.Errorf("%d laws give %d actions", laws, len(alone.Activities))
	}
	domain := write("domain.pddl", alone.Domain)
	for _, i := range starts {
		start, goal := world.Starts[i], world.Goal(i, rng)
		problem := write(fmt.Sprint("problem", i), pddl("--start", label.Join(world.States[start].Labels), "--goal", label.Join(goal)).Problem)
		planner := exec.Command(python, "-m", "pyperplan", "--search", "bfs", domain, problem)
		planner.Env = []string{"PYTHONUTF8=1"} // nothing of a sourced ROS 2
		run(t, planner)
		solution, _ := os.ReadFile(problem + ".soln") // there is none without a plan
		plan, state := strings.Fields(string(solution)), start
		for _, action := range plan {
			state = world.Step(state, slices.Index(world.Activities, alone.Activities[strings.Trim(action, "()")]), rng)
		}
		if fewest := fewestMovesTo(world, start, goal); !label.HasAll(world.States[state].Labels, goal) || len(plan) != fewest {
			t.Errorf("from %v to %v takes %d moves; the plan %v ends on %v", world.States[start].Labels, goal, fewest, plan, world.States[state].Labels)
		}
	}
}

func fewestMovesTo(world World, start int, goal []string) int {
	moves := map[int]int{start: 0}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		if label.HasAll(world.States[queue[0]].Labels, goal) {
			return moves[queue[0]]
		}
		for _, outcomes := range world.States[queue[0]].Moves {
			if _, met := moves[outcomes[0].State]; !met {
				moves[outcomes[0].State], queue = moves[queue[0]]+1, append(queue, outcomes[0].State)
			}
		}
	}
	return -1
}
