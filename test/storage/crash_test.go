//go:build slow

package storage

import (
	"fmt"
	"math/rand/v2"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// The memory is saved without pause, so that many kills land in a save. It is
// also the witness of how far the run had come a second before the kill.
func TestKillAtRandomMoments(t *testing.T) {
	const killsEach = 20
	var agents sync.WaitGroup
	for i, rate := range []int{0, 3, 30, 100, 300} {
		agents.Go(func() {
			t.Run(fmt.Sprint("rate ", rate), func(t *testing.T) {
				f, random := newFolder(t), rand.New(rand.NewPCG(1, uint64(i)))
				f.write("p.yaml", fmt.Appendf(nil, "{gridworld: {ros__parameters: {steps: 0, rate: %d}}, "+
					"semantic_memory: {ros__parameters: {save_interval: 0.01}}}", rate))
				var witnessed, inSave int
				for range killsEach {
					if f.killAfter(time.Duration(random.Int64N(int64(2500*time.Millisecond)))) > 0 {
						witnessed++
					}
					if _, err := os.Stat(f.path(".agent.snn.tmp")); err == nil {
						inSave++
					}
				}
				t.Logf("of %d kills, %d came in a save and %d over a second after a step", killsEach, inSave, witnessed)
				if witnessed == 0 {
					t.Error("no run lasted long enough to show anything of its bag")
				}
			})
		})
	}
	agents.Wait()
}

// killAfter returns the steps that the bag was required to hold.
func (f folder) killAfter(life time.Duration) uint64 {
	require.NoError(f.t, os.RemoveAll(f.path("bag")))
	atStart := f.savedSteps()
	agent := f.command("launch params_file:=p.yaml memory:=agent.snn record:=bag")
	require.NoError(f.t, agent.Start())
	time.Sleep(life - time.Second)
	secondBefore := f.savedSteps()
	time.Sleep(min(life, time.Second))
	require.NoError(f.t, agent.Process.Kill())
	if err := agent.Wait(); agent.ProcessState.Exited() {
		f.t.Fatalf("the agent ended by itself: %v", err)
	}

	if atEnd := f.savedSteps(); atEnd < secondBefore || secondBefore < atStart {
		f.t.Errorf("killed after %v: the memory went from %d steps to %d to %d", life, atStart, secondBefore, atEnd)
	}
	var recorded uint64
	if _, err := os.Stat(f.path("bag/bag_0.mcap")); err == nil {
		recorded = uint64(len(f.experiences("bag")))
	}
	required := secondBefore - atStart
	if recorded < required {
		f.t.Errorf("killed after %v: the bag has %d steps, but %d were made a second before", life, recorded, required)
	}
	return required
}
