//go:build ros2

package rcl_test

import (
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

const (
	chatter    = "/chatter"
	stringType = "std_msgs/msg/String"
)

var kept = transport.QoS{Depth: 10, TransientLocal: true}

// listener holds what has arrived on chatter.
type listener struct {
	port    transport.Port
	heard   []string
	dropped []error
}

func listen(t *testing.T, domain *rostest.Domain, qos transport.QoS) *listener {
	t.Helper()
	l := &listener{port: domain.Join("listener")}
	require.NoError(t, l.port.Subscribe(transport.Subscription{
		Topic:   chatter,
		QoS:     qos,
		New:     func() transport.Message { return new(rosmsgs.String) },
		Handle:  func(m transport.Message) { l.heard = append(l.heard, m.(*rosmsgs.String).Data) },
		Dropped: func(err error) { l.dropped = append(l.dropped, err) },
	}))
	return l
}

func (l *listener) await(t *testing.T, text string) {
	t.Helper()
	rostest.SpinUntil(t, l.port, "a message", func() bool { return slices.Contains(l.heard, text) })
}

func advertise(t *testing.T, port transport.Port, qos transport.QoS) transport.Publisher {
	t.Helper()
	publisher, err := port.Advertise(chatter, stringType, qos)
	require.NoError(t, err)
	return publisher
}

// count publishes the numbers from first to last, and returns them.
func count(t *testing.T, publisher transport.Publisher, first, last int) (sent []string) {
	t.Helper()
	for i := first; i <= last; i++ {
		sent = append(sent, strconv.Itoa(i))
		require.NoError(t, publisher.Publish(&rosmsgs.String{Data: strconv.Itoa(i)}))
	}
	return sent
}

func TestLateSubscriberGetsAsMuchHistoryAsIsSafe(t *testing.T) {
	domain := rostest.NewDomain(t)
	deep := transport.QoS{Depth: 10_000, TransientLocal: true}
	sent := count(t, advertise(t, domain.Join("talker"), deep), 1, 6000)
	l := listen(t, domain, deep)
	l.await(t, "6000")
	if !slices.Equal(l.heard, sent[6000-4096:]) {
		t.Errorf("heard %d messages from %s on, want the last 4096", len(l.heard), l.heard[0])
	}
}

func TestMessageLargerThanTheBuffer(t *testing.T) {
	domain := rostest.NewDomain(t)
	large := strings.Repeat("é", 1<<19)
	l := listen(t, domain, kept)
	require.NoError(t, advertise(t, domain.Join("talker"), kept).Publish(&rosmsgs.String{Data: large}))
	l.await(t, large)
}

func TestBestEffortHearsBothKindsOfPublisher(t *testing.T) {
	domain := rostest.NewDomain(t)
	l := listen(t, domain, transport.QoS{Depth: 5, BestEffort: true})
	for name, bestEffort := range map[string]bool{"reliable": false, "best_effort": true} {
		publisher := advertise(t, domain.Join(name), transport.QoS{Depth: 5, BestEffort: bestEffort})
		rostest.SpinUntil(t, l.port, name, func() bool {
			require.NoError(t, publisher.Publish(&rosmsgs.String{Data: name}))
			return slices.Contains(l.heard, name)
		})
		if publisher.Matched() != 1 {
			t.Errorf("%s is matched with %d subscriptions", name, publisher.Matched())
		}
	}
}

func TestMalformedMessageIsDropped(t *testing.T) {
	domain := rostest.NewDomain(t)
	l := listen(t, domain, kept)
	publisher := advertise(t, domain.Join("talker"), kept)
	require.NoError(t, publisher.Publish(&transport.Serialized{Type: stringType, Data: []byte{0, 1, 0, 0, 0xff, 0xff, 0xff, 0x7f}}))
	require.NoError(t, publisher.Publish(&transport.Serialized{Type: stringType, Data: []byte{0, 1, 0, 0, 3, 0, 0, 0, 'o', 'k', 0}}))
	l.await(t, "ok")
	if len(l.heard) != 1 || len(l.dropped) != 1 || !strings.Contains(l.dropped[0].Error(), stringType) {
		t.Errorf("heard %q and dropped %v", l.heard, l.dropped)
	}
}

func TestOverflowDropsTheOldestAndSaysSo(t *testing.T) {
	domain := rostest.NewDomain(t)
	l := listen(t, domain, transport.QoS{Depth: 3, TransientLocal: true})
	talker := domain.Join("talker")
	publisher := advertise(t, talker, kept)
	count(t, publisher, 1, 1)
	l.await(t, "1")
	count(t, publisher, 2, 9)
	require.NoError(t, talker.Close()) // waits until all has arrived
	l.await(t, "9")
	if want := []string{"1", "7", "8", "9"}; !slices.Equal(l.heard, want) {
		t.Errorf("heard %q, want %q", l.heard, want)
	}
	if os.Getenv("RMW_IMPLEMENTATION") == "rmw_cyclonedds_cpp" {
		return // it does not number messages, so a loss goes unseen
	}
	if len(l.dropped) != 1 || !errors.Is(l.dropped[0], transport.ErrOverflow) || !strings.HasSuffix(l.dropped[0].Error(), "lost 5") {
		t.Errorf("dropped %v, want an overflow of 5", l.dropped)
	}
}

func TestEndpointsShowTypeAndQoS(t *testing.T) {
	domain := rostest.NewDomain(t)
	l := listen(t, domain, kept)
	advertise(t, domain.Join("talker"), transport.QoS{Depth: 1, BestEffort: true})
	var found []transport.Endpoint
	rostest.SpinUntil(t, l.port, "both ends", func() bool {
		publishers, err := l.port.Publishers(chatter)
		require.NoError(t, err)
		subscribers, err := l.port.Subscribers(chatter)
		require.NoError(t, err)
		found = slices.Concat(publishers, subscribers)
		return len(found) == 2
	})
	want := []transport.Endpoint{
		{Node: "/talker", Type: stringType, QoS: transport.QoS{BestEffort: true}},
		{Node: "/listener", Type: stringType, QoS: transport.QoS{TransientLocal: true}},
	}
	if diff := cmp.Diff(want, found, cmpopts.IgnoreFields(transport.QoS{}, "Depth")); diff != "" {
		t.Error(diff)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	port := rostest.NewDomain(t).Join("talker")
	advertising := func(topic, messageType string) error {
		_, err := port.Advertise(topic, messageType, kept)
		return err
	}
	publisher := advertise(t, port, kept)
	for want, err := range map[string]error{
		"needs the ROS 2 package no_such_msgs":         advertising("/a", "no_such_msgs/msg/Thing"),
		"std_msgs has no message std_msgs/msg/Thing":   advertising("/a", "std_msgs/msg/Thing"),
		`"../x/msg/Thing" is not a type's full name`:   advertising("/a", "../x/msg/Thing"),
		"topic name must not contain":                  advertising("/a b", stringType),
		"std_msgs/msg/Bool was given where the type i": publisher.Publish(&rosmsgs.Bool{}),
		"0 bytes are too few":                          publisher.Publish(&transport.Serialized{Type: stringType}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWakeEndsTheCurrentSpinOrTheNext(t *testing.T) {
	port := rostest.NewDomain(t).Join("sleeper")
	port.Wake()
	require.NoError(t, port.Spin(-1))

	const nap = 50 * time.Millisecond
	start := time.Now()
	time.AfterFunc(nap, port.Wake)
	require.NoError(t, port.Spin(-1))
	require.NoError(t, port.Spin(nap))
	if slept := time.Since(start); slept < 2*nap {
		t.Errorf("slept for only %v", slept)
	}
}

func TestClosedPortRefusesAllButWake(t *testing.T) {
	port := rostest.NewDomain(t).Join("talker")
	publisher := advertise(t, port, kept)
	client, err := port.Connect(toggle, toggleType)
	require.NoError(t, err)
	var waking sync.WaitGroup
	waking.Go(func() {
		for range 10_000 {
			port.Wake()
		}
	})
	require.NoError(t, port.Close())
	waking.Wait()

	_, advertising := port.Advertise(chatter, stringType, kept)
	_, lookingUp := port.Publishers(chatter)
	_, sending := client.Send(&rosmsgs.SetBoolRequest{})
	for _, err := range []error{advertising, lookingUp, sending, port.Spin(0), publisher.Publish(&rosmsgs.String{})} {
		if err == nil || !strings.Contains(err.Error(), "closed") {
			t.Errorf("got %v", err)
		}
	}
}
