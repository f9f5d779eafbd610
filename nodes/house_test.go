package nodes_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

type chore struct {
	Done          bool
	Moves, Fewest int
}

// doChores runs the simulator to its end.
func doChores(t *testing.T, g *nodetest.Graph, arguments ...string) []chore {
	g.JSON = true
	require.NoError(t, launchSim(t, g, arguments...).Wait())
	for line := range strings.Lines(g.Results()) {
		var report struct{ Result struct{ Chores []chore } }
		require.NoError(t, json.Unmarshal([]byte(line), &report))
		if report.Result.Chores != nil {
			return report.Result.Chores
		}
	}
	t.Fatalf("there is no summary of chores in %s", g.Results())
	return nil
}

func TestTheFirstChoreTeachesTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		chores := doChores(t, g, "world:=house")
		require.Len(t, chores, 3)
		require.Greater(t, chores[0].Moves, 2*chores[0].Fewest)
		for _, c := range chores[1:] {
			require.True(t, c.Done && 2*c.Moves < 3*c.Fewest, "%+v", c)
		}
		require.NotContains(t, g.Logs(), "WARN")
		require.Contains(t, g.Results(), `"pick(?x)"`)
	})
}

// roam lets an agent explore the house that ships, and returns the argument for its memory.
func roam(t *testing.T) (memory string) {
	memory = "memory:=" + filepath.Join(t.TempDir(), "agent.snn")
	require.Empty(t, doChores(t, nodetest.New(t), "world:=house", "goal:=hand_empty", "steps:=200", memory))
	return memory
}

func TestAThingThatIsNewCostsNoExtraMove(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		require.Equal(t, []chore{{true, 9, 9}, {true, 11, 11}, {true, 9, 9}}, doChores(t, nodetest.New(t), "world:=house", roam(t)))
	})
}

func TestChoresAreDoneInAHouseWithFaults(t *testing.T) {
	for _, faults := range []string{"slip:=0.2", "miss:=0.02 false:=0.005"} {
		synctest.Test(t, func(t *testing.T) {
			for i, c := range doChores(t, nodetest.New(t), strings.Fields("world:=house "+faults)...) {
				require.True(t, c.Done, "chore %d with %s", i+1, faults)
			}
		})
	}
}

func TestWhatIsLearnedInOneHouseServesAmongThousandsOfAtoms(t *testing.T) {
	const rooms = 70
	var mansion strings.Builder
	mansion.WriteString("kind: house\nname: mansion\nstart: r0\nsteps: 20\nchores: [goal: 'lies(t1,r2)']\nthings: [{name: t1, at: c1}]\nrooms:\n")
	for i := range rooms {
		var doors []string
		for j := range i {
			doors = append(doors, fmt.Sprint("r", j))
		}
		fmt.Fprintf(&mansion, "  - {name: r%d, cupboards: [c%[1]d], doors: [%s]}\n", i, strings.Join(doors, ","))
	}
	synctest.Test(t, func(t *testing.T) {
		world := filepath.Join(t.TempDir(), "mansion.yaml")
		require.NoError(t, os.WriteFile(world, []byte(mansion.String()), 0o666))
		g := nodetest.New(t)
		situations := nodetest.Listen[msgs.Situation](g, protocol.Situation)
		chores := doChores(t, g, "world:="+world, "params_file:=../config/house.yaml", roam(t))
		require.True(t, chores[0].Done)
		require.Equal(t, 7, chores[0].Moves)
		first := situations.Next()
		require.Greater(t, len(first.Features), 5000)
		require.Empty(t, first.Predictions)
	})
}
