package bus_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const stringType = "std_msgs/msg/String"

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// listener is a node that notes what it hears.
type listener struct {
	transport.Port
	heard   []string
	dropped []error
}

func listen(b *bus.Bus, qos transport.QoS, topics ...string) *listener {
	l := &listener{Port: must(b.Join("/", "listener"))}
	for _, topic := range topics {
		check(l.Subscribe(transport.Subscription{
			Topic:   topic,
			QoS:     qos,
			New:     func() transport.Message { return new(rosmsgs.String) },
			Handle:  func(m transport.Message) { l.heard = append(l.heard, m.(*rosmsgs.String).Data) },
			Dropped: func(err error) { l.dropped = append(l.dropped, err) },
		}))
	}
	return l
}

func (l *listener) expect(t *testing.T, want ...string) {
	t.Helper()
	check(l.Spin(0))
	if !slices.Equal(l.heard, want) {
		t.Errorf("heard %q, want %q", l.heard, want)
	}
}

func talker(b *bus.Bus, topic string, qos transport.QoS) transport.Publisher {
	return must(must(b.Join("/", "talker")).Advertise(topic, stringType, qos))
}

func say(p transport.Publisher, lines ...string) {
	for _, line := range lines {
		check(p.Publish(&rosmsgs.String{Data: line}))
	}
}

func TestMessagesKeepTheirOrderAcrossTopics(t *testing.T) {
	b := bus.New()
	early := talker(b, "/a", transport.QoS{})
	l := listen(b, transport.QoS{Depth: 10}, "/a", "/b")
	late := talker(b, "/b", transport.QoS{})
	say(late, "1")
	say(early, "2", "3")
	say(talker(b, "/other", transport.QoS{}), "x")
	say(late, "4")
	l.expect(t, "1", "2", "3", "4")
}

func TestAFullQueueDropsItsOldestAndSaysSo(t *testing.T) {
	b := bus.New()
	l := listen(b, transport.QoS{Depth: 2}, "/a")
	say(talker(b, "/a", transport.QoS{}), "1", "2", "3", "4", "5")
	l.expect(t, "4", "5")
	if len(l.dropped) != 1 || !errors.Is(l.dropped[0], transport.ErrOverflow) || !strings.Contains(l.dropped[0].Error(), "3 lost") {
		t.Errorf("dropped: %v", l.dropped)
	}
}

func TestALosslessQueueHoldsThePublisherBack(t *testing.T) {
	for _, depth := range []int{1, 2, 7} {
		synctest.Test(t, func(t *testing.T) {
			b := bus.New()
			l := listen(b, transport.QoS{Depth: depth, Lossless: true}, "/a")
			var want []string
			for i := range 100 {
				want = append(want, strconv.Itoa(i))
			}
			go say(talker(b, "/a", transport.QoS{}), want...)
			synctest.Wait()
			l.expect(t, want[:depth]...)
			for len(l.heard) < len(want) {
				check(l.Spin(-1))
			}
			l.expect(t, want...)
		})
	}
}

func TestLeavingReleasesAWaitingPublisher(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := bus.New()
		l := listen(b, transport.QoS{Depth: 1, Lossless: true}, "/a")
		p := talker(b, "/a", transport.QoS{})
		go say(p, "1", "2", "3") // the bubble fails if this never returns
		synctest.Wait()
		check(l.Close())
		if p.Matched() != 0 || l.Spin(-1) == nil {
			t.Error("the listener is still in the graph")
		}
	})
}

func TestOnlyATransientLocalSubscriberGetsTheHistory(t *testing.T) {
	b := bus.New()
	p := talker(b, "/a", transport.QoS{Depth: 3, TransientLocal: true})
	say(p, "1", "2", "3", "4")
	durable := listen(b, transport.QoS{Depth: 10, TransientLocal: true}, "/a")
	lossless := listen(b, transport.QoS{Depth: 1, TransientLocal: true, Lossless: true}, "/a")
	lossless.expect(t, "2", "3", "4")
	volatile := listen(b, transport.QoS{Depth: 10}, "/a")
	say(p, "5")
	durable.expect(t, "2", "3", "4", "5")
	volatile.expect(t, "5")
}

func TestEndpointsMatchAsInROS2(t *testing.T) {
	reliable, bestEffort, durable := transport.QoS{}, transport.QoS{BestEffort: true}, transport.QoS{TransientLocal: true}
	for _, c := range []struct {
		messageType     string
		offered, wanted transport.QoS
		matched         int
	}{
		{stringType, reliable, bestEffort, 1},
		{stringType, bestEffort, bestEffort, 1},
		{stringType, bestEffort, reliable, 0},
		{stringType, reliable, durable, 0},
		{"std_msgs/msg/Bool", reliable, reliable, 0},
	} {
		b := bus.New()
		l := listen(b, c.wanted, "/a")
		p := must(must(b.Join("/left", "talker")).Advertise("/a", c.messageType, c.offered))
		seen := must(l.Publishers("/a"))
		if p.Matched() != c.matched || !slices.Equal(seen, []transport.Endpoint{{Node: "/left/talker", Type: c.messageType, QoS: c.offered}}) {
			t.Errorf("%+v: matched %d, and the graph has %v", c, p.Matched(), seen)
		}
	}
}

func TestBytesAndStructsMeet(t *testing.T) {
	b := bus.New()
	l := listen(b, transport.QoS{Depth: 10}, "/a")
	var recorded [][]byte
	check(l.Subscribe(transport.Subscription{
		Topic:  "/a",
		QoS:    transport.QoS{Depth: 10},
		New:    func() transport.Message { return &transport.Serialized{Type: stringType} },
		Handle: func(m transport.Message) { recorded = append(recorded, m.(*transport.Serialized).Data) },
	}))
	p := talker(b, "/a", transport.QoS{})
	encoded := must(cdr.Append(nil, &rosmsgs.String{Data: "hello"}))
	say(p, "hello")
	check(p.Publish(&transport.Serialized{Type: stringType, Data: encoded}))
	check(p.Publish(&transport.Serialized{Type: stringType, Data: encoded[:9]}))
	l.expect(t, "hello", "hello")
	if !slices.EqualFunc(recorded, [][]byte{encoded, encoded, encoded[:9]}, slices.Equal) || len(l.dropped) != 1 {
		t.Errorf("recorded %q and dropped %v", recorded, l.dropped)
	}
}

func TestSpinEndsAtItsTimeoutOrAWake(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		port, start := must(bus.New().Join("/", "sleeper")), time.Now()
		check(port.Spin(time.Second))
		port.Wake()
		check(port.Spin(time.Hour))
		time.AfterFunc(2*time.Hour, port.Wake)
		check(port.Spin(-1))
		if slept := time.Since(start); slept != 2*time.Hour+time.Second {
			t.Errorf("slept %v", slept)
		}
	})
}

func TestServices(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := bus.New()
		server, caller := must(b.Join("/", "server")), must(b.Join("/", "caller"))
		service := transport.Service{
			Name:       "/flip",
			Type:       "std_srvs/srv/SetBool",
			NewRequest: func() transport.Message { return new(rosmsgs.SetBoolRequest) },
			Handle: func(request transport.Message) transport.Message {
				return &rosmsgs.SetBoolResponse{Message: fmt.Sprint(request.(*rosmsgs.SetBoolRequest).Data)}
			},
		}
		call := func(serviceType string, data bool) (string, error) {
			var response rosmsgs.SetBoolResponse
			err := must(caller.Connect("/flip", serviceType)).Call(&rosmsgs.SetBoolRequest{Data: data}, &response, time.Minute)
			return response.Message, err
		}
		if _, err := call(service.Type, true); !errors.Is(err, transport.ErrTimeout) {
			t.Errorf("with no server: %v", err)
		}
		// The server comes in the course of a call, and answers too late.
		time.AfterFunc(time.Second, func() {
			check(server.Serve(service))
			time.Sleep(time.Minute)
			for server.Spin(-1) == nil {
				continue
			}
		})
		if _, err := call(service.Type, false); !errors.Is(err, transport.ErrTimeout) {
			t.Errorf("with a busy server: %v", err)
		}
		if got, err := call(service.Type, true); got != "true" {
			t.Errorf("after a caller gave up: %q, %v", got, err)
		}
		if _, err := call("std_srvs/srv/Trigger", true); err == nil || !strings.Contains(err.Error(), "SetBool, not std_srvs/srv/Trigger") {
			t.Errorf("with the wrong type: %v", err)
		}
		if err := caller.Serve(service); err == nil {
			t.Error("a second server was let in")
		}
		check(server.Close())
		if _, err := call(service.Type, true); err == nil || errors.Is(err, transport.ErrTimeout) {
			t.Errorf("after the server left: %v", err)
		}
	})
}

// BenchmarkHop passes one message round a ring of five goroutines.
func BenchmarkHop(b *testing.B) {
	const size = 5
	graph := bus.New()
	var first transport.Publisher
	var ports []transport.Port
	hops, done := 0, make(chan struct{})
	for i := range size {
		port := must(graph.Join("/", "relay"))
		first = must(port.Advertise("/"+strconv.Itoa((i+1)%size), stringType, transport.QoS{Depth: 1000, TransientLocal: true}))
		next := first
		check(port.Subscribe(transport.Subscription{
			Topic: "/" + strconv.Itoa(i),
			New:   func() transport.Message { return new(rosmsgs.String) },
			Handle: func(m transport.Message) {
				hops++
				if hops == b.N {
					close(done)
				} else {
					check(next.Publish(m))
				}
			},
		}))
		ports = append(ports, port)
		go func() {
			for port.Spin(-1) == nil {
				continue
			}
		}()
	}
	b.ReportAllocs()
	b.ResetTimer()
	say(first, "token")
	<-done
	for _, port := range ports {
		check(port.Close())
	}
}
