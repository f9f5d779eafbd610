//go:build ros2

package ros2

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestROS2RecordingMissesNothing(t *testing.T) {
	const steps = 2000 // more than a publisher's history
	domain, binary, dir := rostest.NewDomain(t), rostest.Binary(t), t.TempDir()
	bag, live, learned := filepath.Join(dir, "bag"), filepath.Join(dir, "live"), filepath.Join(dir, "learned")
	domain.Start(binary, "launch", "--transport", "ros2", fmt.Sprint("steps:=", steps), "seed:=3", "record:="+bag, "memory:="+live).Wait()

	domain.Start(binary, "bag", "learn", bag, "--memory", learned, "--seed", "3").Wait()
	want, _ := os.ReadFile(live)
	if got, err := os.ReadFile(learned); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the bag teaches another memory than the run's (%v)", err)
	}
	for _, topic := range []string{"actuator_command", "actuator_feedback", "proprioception", "detections", "features", "situation", "choice", "motor_activity"} {
		lines := domain.Start(binary, "bag", "cat", bag, "--topic", topic).Wait()
		for step := 1; step <= steps; step++ {
			_, rest, found := strings.Cut(lines, fmt.Sprintf(`"step":%d,`, step))
			lines = rest
			if !found {
				t.Fatalf("%s lacks step %d", topic, step)
			}
		}
	}
}

func TestROS2PlayReachesASubscriber(t *testing.T) {
	const steps = 200
	domain, binary, bag := rostest.NewDomain(t), rostest.Binary(t), t.TempDir()
	domain.Start(binary, "launch", fmt.Sprint("steps:=", steps), "record:="+bag).Wait()
	port, heard := domain.Join("listener"), uint64(0)
	require.NoError(t, port.Subscribe(transport.Subscription{
		Topic: "/experience", QoS: transport.QoS{Depth: steps, TransientLocal: true},
		New: func() transport.Message { return new(msgs.Experience) },
		Handle: func(m transport.Message) {
			heard++
			if m.(*msgs.Experience).Step != heard {
				t.Errorf("message %d is %+v", heard, m)
			}
		},
	}))
	player := domain.Start(binary, "bag", "play", bag, "--wait", "1m")
	rostest.SpinUntil(t, port, "every experience", func() bool { return heard == steps })
	if said := player.Wait(); !strings.HasPrefix(said, "Played ") || player.Stderr() != "" {
		t.Errorf("the player said %q and %q", said, player.Stderr())
	}
}
