//go:build ros2

package ros2

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

// residentBytes counts all of a process's memory, C's included.
func residentBytes(t testing.TB, process *rostest.Process) int {
	t.Helper()
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", process.PID()))
	require.NoError(t, err)
	var size, pages int
	_, err = fmt.Sscan(string(text), &size, &pages)
	require.NoError(t, err)
	return pages * os.Getpagesize()
}

// processorTime adds up all of a process's threads, the middleware's included.
func processorTime(t testing.TB, process *rostest.Process) (total time.Duration) {
	t.Helper()
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", process.PID()))
	for _, thread := range threads {
		var running time.Duration
		if text, err := os.ReadFile(thread); err == nil { // or the thread has ended
			_, err = fmt.Sscan(string(text), &running)
			require.NoError(t, err)
		}
		total += running
	}
	if total == 0 {
		skip.OrFailInCI(t, "this kernel does not account for threads' time in schedstat")
	}
	return total
}

func TestResidentMemoryIsFlat(t *testing.T) {
	t.Parallel()
	const (
		// The node that allocates least has collected its garbage once by then.
		warmUp, length = 20_000, 100_000
		interval       = 1000
		// malloc's smallest block has 32 bytes, so one leak a step would come to 2.9 MB.
		limit = 2 << 20
	)
	p := newProbe(t)
	loop := p.follow()
	started := startNodes(p.Domain, rostest.Binary(t), five)
	samples := map[string][]int{}
	for step := uint64(interval); step <= warmUp+length; step += interval {
		loop.await(step)
		if step < warmUp {
			continue
		}
		for name, process := range started {
			samples[name] = append(samples[name], residentBytes(t, process))
		}
	}
	started.stop()

	for _, name := range five {
		// Go's heap rises and falls, so the peaks of the first and the last tenth are compared.
		const tenth = length / interval / 10
		first, last := slices.Max(samples[name][:tenth]), slices.Max(samples[name][len(samples[name])-tenth:])
		t.Logf("%s: %.1f MB, then %.1f MB", name, float64(first)/1e6, float64(last)/1e6)
		if last-first > limit {
			t.Errorf("%s has grown: %v", name, samples[name])
		}
	}
}

// While the simulator is paused, what remains is the motor node's repeats,
// diagnostics, and the middleware's announcements.
func TestIdleNodesSleep(t *testing.T) {
	t.Parallel()
	const window, limit = 3 * time.Second, 1.0 // per cent of a core
	p := newProbe(t)
	commands := listen[msgs.ActuatorCommand](p, protocol.ActuatorCommand)
	started := startNodes(p.Domain, rostest.Binary(t), five, "start_paused:=true")
	p.Until("the first move to be held back", func() bool {
		return slices.ContainsFunc(commands.messages, func(c *msgs.ActuatorCommand) bool { return c.Step == 1 })
	})
	commands.await(len(commands.messages) + 2)

	before, start := map[string]time.Duration{}, time.Now()
	for name, process := range started {
		before[name] = processorTime(t, process)
	}
	time.Sleep(window)
	for _, name := range five {
		used := 100 * (processorTime(t, started[name]) - before[name]).Seconds() / time.Since(start).Seconds()
		t.Logf("%s: %.2f%% of a core", name, used)
		if used > limit {
			t.Errorf("%s does not sleep", name)
		}
	}
	started.stop()
}

// BenchmarkROS2Loop times each step of the five processes by the stamps of the
// motor node's commands.
func BenchmarkROS2Loop(b *testing.B) {
	const warmUp, length = 2000, 20_000
	p := newProbe(b)
	commands := listen[msgs.ActuatorCommand](p, protocol.ActuatorCommand)
	started := startNodes(p.Domain, rostest.Binary(b), five)
	commands.await(warmUp)
	var times []time.Duration
	var total time.Duration
	for b.Loop() {
		first := len(commands.messages)
		commands.await(first + length)
		for i := first; i < len(commands.messages); i++ {
			if previous, c := commands.messages[i-1], commands.messages[i]; c.Step == previous.Step+1 {
				took := node.Time(c.Header.Stamp).Sub(node.Time(previous.Header.Stamp))
				times, total = append(times, took), total+took
			}
		}
	}
	started.stop()
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(times))/total.Seconds(), "steps/s")
	b.ReportMetric(float64(times[len(times)/2].Microseconds()), "p50-µs")
	b.ReportMetric(float64(times[len(times)*99/100].Microseconds()), "p99-µs")
}
