//go:build interop

package lifted_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/snnagent"
)

// downward returns Fast Downward's plan for each task, or nil. A text that it or unified-planning cannot read fails the test.
func downward(t *testing.T, exports []snnagent.PDDL) (plans [][]string) {
	t.Helper()
	input, err := json.Marshal(exports)
	require.NoError(t, err)
	var complaints strings.Builder
	command := exec.Command("../../../../.tools/interop/bin/python", "testdata/solve.py")
	command.Stdin, command.Stderr, command.Env = bytes.NewReader(input), &complaints, []string{"PYTHONUTF8=1"} // nothing of a sourced ROS 2
	output, err := command.Output()
	require.NoError(t, err, "make test-interop installs the planners\n%s", &complaints)
	require.NoError(t, json.Unmarshal(output, &plans))
	require.Len(t, plans, len(exports))
	return plans
}

// wantDownwardSolves tries both dialects. In ADL the problems get the domain that was written without a start, unless they avoid something.
func wantDownwardSolves(t *testing.T, w *world, e exporter, chores ...chore) {
	var tasks []snnagent.PDDLTask
	var exports []snnagent.PDDL
	for _, c := range chores {
		for _, adl := range []bool{false, true} {
			task := taskOf(c.start, c.goal, c.avoid, adl)
			export := write(t, e, task)
			if adl && c.avoid == "" && !strings.Contains(c.goal, "is_pencil") {
				export.Domain = write(t, e, snnagent.PDDLTask{ADL: true}).Domain
			}
			tasks, exports = append(tasks, task), append(exports, export)
		}
	}
	for i, plan := range downward(t, exports) {
		require.NotNil(t, plan, "there is no plan for\n%s", exports[i])
		w.wantWorks(t, tasks[i], exports[i], plan)
	}
}

func TestInteropPlansFromLearnedLawsWork(t *testing.T) {
	names := strings.Fields("k b r f m a q t d h s c o e n g p i l j")
	large := chore{tower(names...), "on(a,b), on(b,c), on(c,d), on(d,e), on(e,f), on(f,g), on(g,h), table(h)", ""}
	for i, l := range lessons(t) {
		if i == 0 {
			l.chores = append([]chore{large}, l.chores...)
		}
		wantDownwardSolves(t, l.world, l.teach(t, l.start, 1000), l.chores...)
	}
}

func TestInteropAwkwardNames(t *testing.T) {
	w, c := awkwardChore(t)
	wantDownwardSolves(t, w, w, c)
}

// Fast Downward finds a plan just where a plain search does.
func TestInteropRandomLaws(t *testing.T) {
	exports := []snnagent.PDDL{write(t, &world{}, taskOf("p(a)", "q(a)", "", false))}
	for seed := range 60 {
		exports = append(exports, rapid.Custom(func(t *rapid.T) snnagent.PDDL {
			w, task := drawTask(t)
			return write(t, w, task)
		}).Example(seed))
	}
	for i, plan := range downward(t, exports) {
		_, solved := newPlanner(t, exports[i]).solve()
		require.Equal(t, solved, plan != nil, "%s", exports[i])
	}
}
