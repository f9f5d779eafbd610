//go:build ros2

package ros2

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestROS2PublishersOfEveryKindAreRecordedAndPlayedWithAClock(t *testing.T) {
	p, binary, dir := newProbe(t), rostest.Binary(t), t.TempDir()
	var want []string
	talk := func(qos transport.QoS, subscriptions, count int) {
		publisher, err := p.Port.Advertise("/news", new(rosmsgs.String).ROSType(), qos)
		require.NoError(t, err)
		p.Until("the recorder to subscribe", func() bool { return publisher.Matched() >= subscriptions })
		for range count {
			want = append(want, fmt.Sprint("news ", len(want)))
			require.NoError(t, publisher.Publish(&rosmsgs.String{Data: want[len(want)-1]}))
		}
	}
	recorded := func() int {
		recording, err := bag.Open(dir, func(error) {})
		require.NoError(t, err)
		info, err := recording.Info(t.Context())
		require.NoError(t, err)
		return int(info.Messages)
	}
	latched := transport.QoS{Depth: 1, TransientLocal: true}
	talk(latched, 0, 1)
	talk(latched, 0, 1)
	recorder := p.Start(binary, runArguments("recorder", "directory:="+dir, "topics:=[plan]", "extra_topics:=[news]")...)
	recorder.Await("recording to")
	p.Until("the latched messages", func() bool { return recorded() >= len(want) })
	talk(transport.QoS{Depth: 20}, 1, 20)
	p.Until("the volatile messages", func() bool { return recorded() >= len(want) })
	recorder.Stop()
	if cat := p.Start(binary, "bag", "cat", dir).Wait(); strings.Count(cat, "\n") != len(want) {
		t.Errorf("sent %d messages, and recorded\n%s", len(want), cat)
	}
	recording, err := bag.Open(dir, nil)
	require.NoError(t, err)
	info, err := recording.Info(t.Context())
	require.NoError(t, err)
	if qos, _ := info.Topics[0].Topic.QoS(); qos.Depth == 0 || !qos.TransientLocal {
		t.Errorf("the bag's QoS is %+v", qos)
	}

	listener := newProbe(t)
	news := listen[rosmsgs.String](listener, "news")
	var ticks []time.Time
	rostest.Listen(listener.Probe, "clock", transport.QoS{Depth: 1000}, func(m *rosmsgs.Clock) { ticks = append(ticks, node.Time(m.Clock)) })
	player := listener.Start(binary, "bag", "play", dir, "--clock", "--wait", "1m")
	var got []string
	for _, message := range news.await(len(want)) {
		got = append(got, message.Data)
	}
	listener.Until("the clock to reach the bag's end", func() bool { return len(ticks) > 0 && ticks[len(ticks)-1].UnixNano() == info.End })
	player.Wait()
	slices.Sort(got[:2]) // either latched publisher may be found first
	if !slices.Equal(got, want) || ticks[0].UnixNano() != info.Start {
		t.Errorf("played %q, with a clock that began at %v", got, ticks[0])
	}
}
