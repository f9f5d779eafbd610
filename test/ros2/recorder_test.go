//go:build ros2

package ros2

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
	p, binary, bag := newProbe(t), rostest.Binary(t), t.TempDir()
	p.Start(binary, "launch", fmt.Sprint("steps:=", steps), "record:="+bag).Wait()
	trace := p.trace()
	player := p.Start(binary, "bag", "play", bag, "--wait", "1m")
	for i, e := range trace.await(steps) {
		if e.Step != uint64(i+1) {
			t.Errorf("message %d is %+v", i+1, e)
		}
	}
	if said := player.Wait(); !strings.HasPrefix(said, "Played ") || player.Stderr() != "" {
		t.Errorf("the player said %q and %q", said, player.Stderr())
	}
}
