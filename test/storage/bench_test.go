package storage

import (
	"fmt"
	"os"
	"testing"
	"time"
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
		must(b, os.RemoveAll(f.path("bag")))
		plain += timeRun("unset")
		recorded += timeRun("bag")
	}
	b.ReportMetric(float64(steps*b.N)/recorded.Seconds(), "steps/s")
	b.ReportMetric(plain.Seconds()/recorded.Seconds(), "of-unrecorded")
	b.ReportMetric(float64(len(f.read("bag/bag_0.mcap")))/steps, "bytes/step")
}
