package gridworld

import (
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

func TestParametersGiveTheWorldItsFaults(t *testing.T) {
	// readingAfterN is what is reported after the first move north, from #12.
	readingAfterN := func(rosArgs ...string) []string {
		g := nodetest.New(t)
		seen := nodetest.Listen[msgs.Detections](g, protocol.Detections)
		g.Start(Node, rosArgs...)
		g.Publish(protocol.ActuatorCommand, &msgs.ActuatorCommand{Run: 1})
		seen.Next()
		g.Publish(protocol.ActuatorCommand, &msgs.ActuatorCommand{Run: 1, Step: 1, Activity: "N"})
		return seen.Next().Labels
	}
	if got := readingAfterN(); !slices.Contains(got, "#13") || slices.Contains(got, "#0") {
		t.Errorf("without faults: %q", got)
	}
	if got := readingAfterN("-p", "slip:=1"); len(got) == 0 || slices.Contains(got, "#13") {
		t.Errorf("when every move slips: %q", got)
	}
	if got := readingAfterN("-p", "miss:=1"); len(got) != 0 {
		t.Errorf("when every feature is missed: %q", got)
	}
	if got := readingAfterN("-p", "false:=1"); !slices.Contains(got, "#0") {
		t.Errorf("when every absent feature is reported: %q", got)
	}
	for _, value := range []string{"-0.5", "10"} {
		if err := nodetest.New(t).Refusal(Node, "-p", "slip:="+value); !strings.Contains(err.Error(), "a chance from 0 to 1") {
			t.Errorf("slip:=%s: %v", value, err)
		}
	}
}
