package dashboard_test

import (
	"io"
	"net"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

func (w *watched) connect(request string) *net.TCPConn {
	w.t.Helper()
	connection, err := net.Dial("tcp", w.host())
	require.NoError(w.t, err)
	w.t.Cleanup(func() { connection.Close() })
	_, err = io.WriteString(connection, request)
	require.NoError(w.t, err)
	return connection.(*net.TCPConn)
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // pools take two rounds to empty
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// stall connects browsers that get stuck, and browsers that vanish.
func (w *watched) stall() {
	w.t.Helper()
	version := get[state](w, "state").Version.String()
	request := func(path string) string { return "GET /api/" + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n" }
	w.connect(strings.Repeat(request("state"), 1000)) // more than the sockets can buffer, and none of it is read
	w.connect("GET /api/sta")
	w.connect("POST /api/goal HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n[")
	for range 200 { // more than may be connected at once
		vanishing := w.connect(request("state?after=" + version))
		require.NoError(w.t, vanishing.SetLinger(0))
		require.NoError(w.t, vanishing.Close())
	}
}

func TestStalledBrowsersHoldNothingUp(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=100")
	w.awaitPauseAt(100)
	w.stall()
	w.post("pause", "false")
	w.await("the agent to go on", func(s state) bool { return s.Status.Step > 500 })
	require.NoError(t, w.dashboard.Stop())
}

func TestStalledBrowsersGrowNothing(t *testing.T) {
	// One round fills every bounded queue. If a tenth of the later steps were kept, it would show.
	const round, rounds, labelBytes = 1000, 6, 8 << 10
	const slack = (rounds - 1) * round * labelBytes / 10
	w := alone(t)
	step := 0
	live := func() {
		for range round {
			step++
			labels := []string{strings.Repeat("x", labelBytes)}
			prediction := msgs.Prediction{MotorFeatures: []string{"N"}}
			w.Publish(protocol.WorldStatus, &msgs.WorldStatus{Run: 1, Step: uint64(step), TotalSteps: uint64(step), X: int32(step)})
			w.Publish(protocol.Experience, &msgs.Experience{Run: 1, Step: uint64(step), Prediction: prediction, After: labels})
		}
		s := w.await("the steps", func(s state) bool { return len(s.History) > 0 && s.History[len(s.History)-1].Last == step })
		if len(s.Trail) > 100 {
			t.Fatalf("the trail has %d boxes", len(s.Trail))
		}
	}
	live()
	before := liveBytes()
	w.stall()
	for range rounds - 1 {
		live()
	}
	if grown := liveBytes() - before; grown > slack {
		t.Errorf("the heap grew by %d bytes in %d steps", grown, step-round)
	}
}
