package bag

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// stage notes what is published, and when.
type stage struct {
	transport.Port
	began time.Time
	heard []string
	ticks []time.Duration // on /clock
}

type stagePublisher struct {
	stage *stage
	topic string
}

func (s *stage) Advertise(topic, _ string, qos transport.QoS) (transport.Publisher, error) {
	if topic == "/odd" {
		return nil, errors.New("no type support")
	}
	s.heard = append(s.heard, fmt.Sprint(topic, " latched ", qos.TransientLocal))
	return stagePublisher{stage: s, topic: topic}, nil
}

// Matched has a subscriber arrive after three seconds.
func (p stagePublisher) Matched() int { return min(int(time.Since(p.stage.began)/(3*time.Second)), 1) }

func (p stagePublisher) Publish(m transport.Message) error {
	if tick, ok := m.(*rosmsgs.Clock); ok {
		p.stage.ticks = append(p.stage.ticks, time.Duration(tick.Clock.Sec)*time.Second+time.Duration(tick.Clock.Nanosec))
		return nil
	}
	p.stage.heard = append(p.stage.heard, fmt.Sprintf("%v %s %s", time.Since(p.stage.began), p.topic, m.(*transport.Serialized).Data))
	return nil
}

func TestPlayKeepsThePaceAndSkipsWhatItCannotPublish(t *testing.T) {
	w := create(t)
	for i := range 5 {
		require.NoError(t, w.Write(i%2, int64(100+i)*int64(time.Second), payload(i)))
	}
	require.NoError(t, w.Close())
	var warnings []error
	bag, err := Open(w.dir, func(err error) { warnings = append(warnings, err) })
	require.NoError(t, err)
	synctest.Test(t, func(t *testing.T) {
		s := &stage{began: time.Now()}
		played, err := bag.Play(t.Context(), s, Playback{Rate: 2, Wait: time.Minute})
		want := []string{"/even latched true", "4s /even message 0", "5s /even message 2", "6s /even message 4"}
		if err != nil || played != 3 || !slices.Equal(s.heard, want) {
			t.Errorf("played %d, %v: %q", played, err, s.heard)
		}
		assert.ErrorContains(t, errors.Join(warnings...), "/odd is left out: no type support")

		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if played, err := bag.Play(ctx, s, Playback{Rate: 1}); played != 1 || !errors.Is(err, ctx.Err()) {
			t.Errorf("an interrupted play gave %d, %v", played, err)
		}
	})
}

// playAt plays messages with the given times.
func playAt(t *testing.T, how Playback, times ...time.Duration) (s *stage, warnings error) {
	t.Helper()
	w := create(t)
	for i, at := range times {
		require.NoError(t, w.Write(0, int64(at), payload(i)))
	}
	require.NoError(t, w.Close())
	bag, err := Open(w.dir, func(err error) { warnings = errors.Join(warnings, err) })
	require.NoError(t, err)
	synctest.Test(t, func(t *testing.T) {
		s = &stage{began: time.Now()}
		_, err := bag.Play(t.Context(), s, how)
		require.NoError(t, err)
	})
	return s, warnings
}

func TestPlayDoesNotWaitForTheClockToBeginAndNamesOtherGaps(t *testing.T) {
	s, warnings := playAt(t, Playback{Rate: 1}, 0, 0, time.Hour, time.Hour+time.Second)
	want := []string{"0s /even message 0", "0s /even message 1", "0s /even message 2", "1s /even message 3"}
	if !slices.Equal(s.heard[1:], want) || warnings != nil {
		t.Errorf("heard %q, with the warnings %v", s.heard, warnings)
	}
	_, warnings = playAt(t, Playback{Rate: 2}, time.Second, time.Hour+time.Second)
	assert.ErrorContains(t, warnings, "a gap of 1h0m0s; the next message is due in 30m0s")
}

func TestTheClockRunsThroughTheBagsTimeBetweenMessagesToo(t *testing.T) {
	first, last := time.Hour, time.Hour+time.Second+time.Millisecond
	s, _ := playAt(t, Playback{Rate: 2, Clock: true}, 0, first, last-time.Millisecond, last)
	if s.ticks[0] != first || s.ticks[len(s.ticks)-1] != last {
		t.Errorf("the clock ran from %v to %v", s.ticks[0], s.ticks[len(s.ticks)-1])
	}
	for i, tick := range s.ticks[1:] {
		if step := tick - s.ticks[i]; step <= 0 || step > 20*time.Millisecond {
			t.Fatalf("the clock went from %v to %v", s.ticks[i], tick)
		}
	}
}

func TestALateSubscriberGetsWhatEachLatchedPublisherKept(t *testing.T) {
	latched := transport.QoS{Depth: 1, TransientLocal: true}
	for _, c := range []struct {
		messageType string
		channels    [][]transport.QoS
		want        int
	}{
		{stringType, [][]transport.QoS{{latched}}, 1},
		{stringType, [][]transport.QoS{{latched, latched}}, 3},
		{stringType, [][]transport.QoS{{latched}, {{Depth: 2, TransientLocal: true}}}, 3},
		{"tf2_msgs/msg/TFMessage", [][]transport.QoS{{latched}}, 3},
	} {
		w := create(t)
		var topic int
		for _, offers := range c.channels {
			var err error
			topic, err = w.AddTopic("/latched", &rosidl.Message{Name: c.messageType}, offers...)
			require.NoError(t, err)
		}
		require.NoError(t, errors.Join(w.Write(topic, 1, nil), w.Write(topic, 2, nil), w.Write(topic, 3, nil), w.Close()))
		bag, err := Open(w.dir, nil)
		require.NoError(t, err)
		port, err := bus.New().Join("/", "player")
		require.NoError(t, err)
		_, err = bag.Play(t.Context(), port, Playback{Rate: 1})
		require.NoError(t, err)
		heard := 0
		require.NoError(t, port.Subscribe(transport.Subscription{
			Topic: "/latched", QoS: transport.QoS{Depth: 100, TransientLocal: true},
			New:    func() transport.Message { return &transport.Serialized{Type: c.messageType} },
			Handle: func(transport.Message) { heard++ },
		}))
		require.NoError(t, errors.Join(port.Spin(0), port.Close()))
		if heard != c.want {
			t.Errorf("%s from %v: heard %d messages, want %d", c.messageType, c.channels, heard, c.want)
		}
	}
}
