//go:build interop

package storage

import (
	"fmt"
	"io"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/bag"
)

// BenchmarkInteropMillion reads a million messages: as bytes, and decoded by
// the bag's schema, which rosbags does into objects and we do into JSON.
// Both are timed by the processor, so that a busy machine changes little.
func BenchmarkInteropMillion(b *testing.B) {
	f := newFolder(b)
	f.run("launch steps:=111111 record:=run")
	peer(b, "write_many", f.path("mcap"), "MCAP", "1000000")
	peer(b, "write_many", f.path("sqlite3"), "SQLITE3", "1000000")
	for _, name := range []string{"run", "mcap", "sqlite3"} {
		for _, work := range []string{"bytes", "decode"} {
			b.Run(name+"/"+work, func(b *testing.B) {
				var messages, theirs float64
				_, err := fmt.Sscan(peer(b, "time_rosbags", f.path(name), work), &messages, &theirs)
				require.NoError(b, err)
				began := processorTime(b)
				for b.Loop() {
					recording, err := bag.Open(f.path(name), func(err error) { b.Error(err) })
					require.NoError(b, err)
					if work == "decode" {
						require.NoError(b, recording.Cat(b.Context(), io.Discard, nil))
					} else {
						require.NoError(b, recording.Read(b.Context(), func(bag.Message) error { return nil }))
					}
				}
				ours := (processorTime(b) - began).Seconds() / float64(b.N)
				b.ReportMetric(messages/ours, "messages/s")
				b.ReportMetric(theirs/ours, "x-rosbags")
			})
		}
	}
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
