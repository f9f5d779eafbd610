package recorder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/gridworld"
)

// recorded returns the messages that a bag holds on one topic.
func recorded(t *testing.T, dir, topic string) (messages []bag.Message) {
	t.Helper()
	recording, err := bag.Open(dir, func(error) {})
	require.NoError(t, err)
	require.NoError(t, recording.Read(t.Context(), func(m bag.Message) error {
		if m.Topic.Name == topic {
			m.Data = slices.Clone(m.Data)
			messages = append(messages, m)
		}
		return nil
	}))
	return messages
}

func TestRecordsHistoryAndEveryMessageOfABurst(t *testing.T) {
	const count = 3 * ownDepth
	g, dir := nodetest.New(t), t.TempDir()
	g.Publish("/left/features", &msgs.FeatureSet{Step: 0})
	running := g.Start(Node, "-p", "directory:="+dir, "-r", "__ns:=/left")
	for step := range uint64(count - 1) {
		g.Publish("/left/features", &msgs.FeatureSet{Step: step + 1})
	}
	require.NoError(t, running.Stop())
	messages := recorded(t, dir, "/left/features")
	if len(messages) != count {
		t.Fatalf("recorded %d messages of %d", len(messages), count)
	}
	for i, message := range messages {
		var features msgs.FeatureSet
		if err := cdr.Unmarshal(message.Data, &features); err != nil || features.Step != uint64(i) {
			t.Fatalf("message %d is step %d (%v)", i, features.Step, err)
		}
	}
}

func TestMessageReachesTheFileWithinHalfASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, dir := nodetest.New(t), t.TempDir()
		g.Start(Node, "-p", "directory:="+dir)
		for count := 1; count <= 3; count++ {
			g.Publish("features", &msgs.FeatureSet{})
			time.Sleep(500 * time.Millisecond)
			if got := len(recorded(t, dir, "/features")); got != count {
				t.Errorf("the open bag holds %d messages of %d", got, count)
			}
		}
	})
}

func TestExtraTopicTakesItsPublishersTypeAndQoS(t *testing.T) {
	sensor := node.Definition{Name: "sensor", Setup: func(n *node.Node) error {
		out := node.Advertise[*rosmsgs.Bool](n, "bumper", node.QoS{Depth: 5, BestEffort: true})
		n.AfterWall(time.Second, func() { out.Publish(&rosmsgs.Bool{Data: true}) })
		return nil
	}}
	synctest.Test(t, func(t *testing.T) {
		g, dir := nodetest.New(t), t.TempDir()
		running := g.Start(Node, "-p", "directory:="+dir, "-p", "extra_topics:=[bumper, /bumper, absent]")
		g.Start(sensor)
		g.AwaitLog("nobody publishes /absent")
		require.NoError(t, running.Stop())
		messages := recorded(t, dir, "/bumper")
		if len(messages) != 1 {
			t.Fatalf("recorded %d messages, want 1", len(messages))
		}
		topic := messages[0].Topic
		if qos, _ := topic.QoS(); topic.Type != "std_msgs/msg/Bool" || !qos.BestEffort {
			t.Errorf("recorded %s with %+v", topic.Type, qos)
		}
	})
}

// talker publishes a text at once, and then one each second.
func talker(name string, qos node.QoS, texts ...string) node.Definition {
	return node.Definition{Name: name, Setup: func(n *node.Node) error {
		out := node.Advertise[*rosmsgs.String](n, "news", qos)
		for i, text := range texts {
			n.AfterWall(time.Duration(i)*time.Second, func() { out.Publish(&rosmsgs.String{Data: text}) })
		}
		return nil
	}}
}

func TestLaterPublishersAreRecordedOnceWhateverTheirQoS(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, dir := nodetest.New(t), t.TempDir()
		g.Start(talker("latched", node.QoS{TransientLocal: true}, "history", "again", "again"))
		synctest.Wait()
		running := g.Start(Node, "-p", "directory:="+dir, "-p", "extra_topics:=[news]")
		time.Sleep(1500 * time.Millisecond)
		g.Start(talker("volatile", node.QoS{}, "at once", "again"))
		time.Sleep(1200*time.Millisecond + seekInterval/2) // between two looks at the graph
		g.Start(talker("careless", node.QoS{BestEffort: true}, "too soon", "later"))
		g.AwaitLog("/careless publishes /news with another QoS")
		g.Start(talker("last", node.QoS{TransientLocal: true}, "heard thrice"))
		time.Sleep(2 * time.Second)
		require.NoError(t, running.Stop())
		var got []string
		for _, message := range recorded(t, dir, "/news") {
			var text rosmsgs.String
			require.NoError(t, cdr.Unmarshal(message.Data, &text))
			got = append(got, text.Data)
			if qos, _ := message.Topic.QoS(); qos.Depth == 0 || !qos.TransientLocal {
				t.Fatalf("the bag's QoS is %+v", qos)
			}
		}
		if want := []string{"history", "again", "at once", "again", "again", "heard thrice", "later"}; !slices.Equal(got, want) {
			t.Errorf("recorded %q, want %q", got, want)
		}
	})
}

func TestSimulatedTimeHasNoGapAtItsStartAndNeverGoesBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, dir := nodetest.New(t), t.TempDir()
		running := g.Start(Node, "-p", "directory:="+dir, "-p", "use_sim_time:=true")
		g.Publish("features", &msgs.FeatureSet{})
		g.AwaitLog("/clock has not begun")
		for _, second := range []int32{3600, 3601, 5, 7} {
			g.Publish("/clock", &rosmsgs.Clock{Clock: msgs.Time{Sec: second}})
			synctest.Wait()
			g.Publish("features", &msgs.FeatureSet{})
			synctest.Wait()
		}
		g.AwaitLog("the clock went back by 59m56s")
		require.NoError(t, running.Stop())
		var got []int64
		for _, message := range recorded(t, dir, "/features") {
			got = append(got, message.Time/int64(time.Second))
		}
		if want := []int64{3600, 3600, 3601, 3601, 3603}; !slices.Equal(got, want) {
			t.Errorf("recorded at the seconds %v, want %v", got, want)
		}
	})
}

func TestMessagesAreKeptIfTheClockNeverBegins(t *testing.T) {
	g, dir := nodetest.New(t), t.TempDir()
	running := g.Start(Node, "-p", "directory:="+dir, "-p", "use_sim_time:=true")
	g.Publish("features", &msgs.FeatureSet{})
	require.NoError(t, running.Stop())
	if messages := recorded(t, dir, "/features"); len(messages) != 1 {
		t.Errorf("recorded %d messages, want 1", len(messages))
	}
}

func TestOwnTopicOfAnotherTypeIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		g.Start(Node, "-p", "directory:="+t.TempDir())
		g.Publish("detections", &rosmsgs.String{})
		g.AwaitLog("not all of /detections is recorded")
	})
}

func TestSimulatorWaitsUntilTheRecorderSeesEveryNode(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		answers := nodetest.Listen[msgs.ActuatorFeedback](g, "actuator_feedback")
		opens := func() bool {
			time.Sleep(time.Second)
			g.Publish("actuator_command", &msgs.ActuatorCommand{Run: 1})
			synctest.Wait()
			return len(answers.Drain()) > 0
		}
		g.Start(gridworld.Node, "-p", "wait_for_recorder:=true")
		if opens() {
			t.Error("the run opened with no recorder")
		}
		g.Start(Node, "-p", "directory:="+t.TempDir(), "-p", "topics:=[detections, features]")
		if opens() {
			t.Error("the run opened before the recorder saw a publisher of features")
		}
		g.Publish("features", &msgs.FeatureSet{})
		if !opens() {
			t.Error("the run did not open")
		}
	})
}

func TestSimulatorDoesNotWaitForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		answers := nodetest.Listen[msgs.ActuatorFeedback](g, "actuator_feedback")
		g.Start(gridworld.Node, "-p", "wait_for_recorder:=true")
		g.AwaitLog("no recorder has answered")
		g.Publish("actuator_command", &msgs.ActuatorCommand{Run: 1})
		answers.Next()
	})
}

func TestRefusals(t *testing.T) {
	g, used := nodetest.New(t), t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(used, "metadata.yaml"), nil, 0o666))
	assert.ErrorContains(t, g.Refusal(Node), "must name the folder")
	assert.ErrorContains(t, g.Refusal(Node, "-p", "directory:="+used), "never overwritten")
	assert.ErrorContains(t, g.Refusal(Node, "-p", "directory:="+t.TempDir(), "-p", "topics:=[feature]"), "features")
	assert.ErrorContains(t, g.Refusal(Node, "-p", "directory:="+t.TempDir(), "-p", "extra_topics:=[a b]"), "a b")
}

func TestFailedLaunchLeavesTheFolderFree(t *testing.T) {
	failing := node.Definition{Name: "failing", Setup: func(n *node.Node) error {
		n.OnStart(func() error { return errors.New("no") })
		return nil
	}}
	dir := t.TempDir()
	_, err := nodetest.New(t).Launch(nodetest.Member(t, Node, "-p", "directory:="+dir), nodetest.Member(t, failing))
	assert.ErrorContains(t, err, "failing: no")
	require.NoError(t, bag.CheckUnused(dir))
}

func TestUnwritableFolderIsReportedAtOnceAndAtTheEnd(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(file, nil, 0o666))
	g := nodetest.New(t)
	running := g.Start(Node, "-p", fmt.Sprintf("directory:=%s/bag", file))
	g.AwaitLog("the agent goes on unrecorded")
	for range 2 * ownDepth {
		g.Publish("features", &msgs.FeatureSet{}) // would block if the recorder had stalled
	}
	assert.ErrorContains(t, running.Stop(), "not a directory")
}
