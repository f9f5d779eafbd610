package storage

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// BenchmarkRecording runs the embedded loop by turns with and without a recorder.
func BenchmarkRecording(b *testing.B) {
	const steps = 50_000
	f := newFolder(b)
	timeRun := func(record string) time.Duration {
		began := time.Now()
		f.run(fmt.Sprintf("launch steps:=%d record:=%s", steps, record))
		return time.Since(began)
	}
	var plain, recorded time.Duration
	for b.Loop() {
		require.NoError(b, os.RemoveAll(f.path("bag")))
		plain += timeRun("unset")
		recorded += timeRun("bag")
	}
	b.ReportMetric(float64(steps*b.N)/recorded.Seconds(), "steps/s")
	b.ReportMetric(plain.Seconds()/recorded.Seconds(), "of-unrecorded")
	b.ReportMetric(float64(len(f.read("bag/bag_0.mcap")))/steps, "bytes/step")
}

// BenchmarkTable learns a random walk in the paper's world from CSV, at two lengths.
func BenchmarkTable(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			f := newFolder(b)
			f.writeWalk("walk.csv", rows)
			var processor time.Duration
			for b.Loop() {
				require.NoError(b, os.RemoveAll(f.path("agent.snn")))
				learn := f.command("memory learn agent.snn --from walk.csv")
				require.NoError(b, learn.Run())
				processor += learn.ProcessState.UserTime() + learn.ProcessState.SystemTime()
				b.ReportMetric(float64(learn.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "MiB")
			}
			b.ReportMetric(float64(rows*b.N)/processor.Seconds(), "rows/processor-s")
		})
	}
}

// writeWalk holds no row, since a child's peak memory starts at that of its parent.
func (f folder) writeWalk(name string, rows int) {
	file, err := os.Create(f.path(name))
	require.NoError(f.t, err)
	table, world := csv.NewWriter(file), gridworld.Paper().New(1)
	moves, random := world.Moves(), rand.New(rand.NewPCG(1, 1))
	require.NoError(f.t, table.Write([]string{"before", "activity", "after", "failed"}))
	for range rows {
		before, move := label.Join(world.Sense()), moves[random.IntN(len(moves))]
		failed, err := world.Move(move)
		require.NoError(f.t, errors.Join(err, table.Write([]string{before, move, label.Join(world.Sense()), fmt.Sprint(failed)})))
	}
	table.Flush()
	require.NoError(f.t, errors.Join(table.Error(), file.Close()))
}
