//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// maxDepth stays below the 5000 samples that Fast DDS holds by default. With a
// deeper history it stops delivering, and reports nothing.
const maxDepth = 4096

// setQoS ignores Lossless. A peer that was killed stays matched for its lease,
// and a publisher that waited for it would stop its node all that time.
func setQoS(profile *C.rmw_qos_profile_t, qos transport.QoS) {
	profile.history = C.RMW_QOS_POLICY_HISTORY_KEEP_LAST
	profile.depth = C.size_t(depth(qos))
	profile.reliability = C.RMW_QOS_POLICY_RELIABILITY_RELIABLE
	if qos.BestEffort {
		profile.reliability = C.RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT
	}
	profile.durability = C.RMW_QOS_POLICY_DURABILITY_VOLATILE
	if qos.TransientLocal {
		profile.durability = C.RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL
	}
}

func depth(qos transport.QoS) int { return min(max(qos.Depth, 1), maxDepth) }

type publisher struct {
	port        *port
	c           *C.rcl_publisher_t
	messageType string
}

func (p *port) Advertise(topic, messageType string, qos transport.QoS) (transport.Publisher, error) {
	pub := &publisher{port: p, messageType: messageType}
	if err := p.add(func() error { return pub.init(topic, qos) }); err != nil {
		return nil, err
	}
	p.publishers = append(p.publishers, pub)
	return pub, nil
}

func (pub *publisher) init(topic string, qos transport.QoS) error {
	support, err := loadMessageSupport(middlewareSupport, pub.messageType)
	if err != nil {
		return err
	}
	p := pub.port
	options := C.rcl_publisher_get_default_options()
	setQoS(&options.qos, qos)
	pub.c = allocate(&p.resources, C.rcl_get_zero_initialized_publisher())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_publisher_init(pub.c, p.node, support, cString(topic), &options)
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_publisher_fini(pub.c, p.node) })
	return nil
}

func (pub *publisher) Publish(message transport.Message) error {
	if pub.port.closed {
		return errClosed
	}
	data, err := pub.port.encode(message, pub.messageType)
	if err != nil {
		return err
	}
	start, size := cBytes(data)
	return call(func() C.rcl_ret_t { return C.publish(pub.c, start, size) })
}

func (pub *publisher) Matched() int {
	var count C.size_t
	if pub.port.closed || call(func() C.rcl_ret_t { return C.rcl_publisher_get_subscription_count(pub.c, &count) }) != nil {
		return 0
	}
	return int(count)
}

// flush gives subscribers a moment to acknowledge. Nothing more can be done for
// those that do not, or on a middleware that cannot tell.
func (pub *publisher) flush() {
	_ = call(func() C.rcl_ret_t { return C.rcl_publisher_wait_for_all_acked(pub.c, C.rcl_duration_value_t(linger)) })
}

type subscription struct {
	transport.Subscription
	port *port
	c    *C.rcl_subscription_t
	info *C.rmw_message_info_t // of the last message taken
	gaps gapCounter
}

func (p *port) Subscribe(wanted transport.Subscription) error {
	s := &subscription{Subscription: wanted, port: p, gaps: gapCounter{}}
	if err := p.add(s.init); err != nil {
		return err
	}
	p.subscriptions = append(p.subscriptions, s)
	p.cSubscriptions = append(p.cSubscriptions, s.c)
	return nil
}

func (s *subscription) init() error {
	support, err := loadMessageSupport(middlewareSupport, s.New().ROSType())
	if err != nil {
		return err
	}
	p := s.port
	options := C.rcl_subscription_get_default_options()
	setQoS(&options.qos, s.QoS)
	s.info = allocate(&p.resources, C.rmw_get_zero_initialized_message_info())
	s.c = allocate(&p.resources, C.rcl_get_zero_initialized_subscription())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_subscription_init(s.c, p.node, support, cString(s.Topic), &options)
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_subscription_fini(s.c, p.node) })
	return nil
}

// deliver handles one queue's worth at most, so that a flood starves nothing else.
func (s *subscription) deliver() {
	p := s.port
	for i := 0; i < depth(s.QoS) && !p.closed; i++ {
		taken, err := try(func() C.rcl_ret_t {
			return C.rcl_take_serialized_message(s.c, p.incoming.c, s.info, nil)
		}, C.RCL_RET_SUBSCRIPTION_TAKE_FAILED)
		if !taken {
			report(s.Dropped, err)
			return
		}
		message := s.New()
		err = cdr.Unmarshal(p.incoming.bytes(), message)
		s.reportLosses()
		if err != nil {
			report(s.Dropped, err)
			continue
		}
		s.Handle(message)
	}
}

// reportLosses tells of messages that overflowed a queue at either end. A
// best-effort subscription has agreed to lose some.
func (s *subscription) reportLosses() {
	if s.QoS.BestEffort {
		return
	}
	gid := &s.info.publisher_gid.data
	sender := unsafe.Slice((*byte)(&gid[0]), len(gid))
	if lost := s.gaps.before(sender, uint64(s.info.publication_sequence_number)); lost > 0 {
		report(s.Dropped, fmt.Errorf("%w: lost %d", transport.ErrOverflow, lost))
	}
}

// gapCounter holds the last sequence number of each publisher.
type gapCounter map[string]*uint64

// before returns how many of a publisher's messages are missing before this one.
// A middleware that does not number them gives the same number each time.
func (g gapCounter) before(publisher []byte, number uint64) uint64 {
	const maxPublishers = 256 // they come and go
	last := g[string(publisher)]
	if last == nil {
		if len(g) == maxPublishers {
			clear(g)
		}
		g[string(publisher)] = new(number)
		return 0
	}
	previous := *last
	*last = number
	if number <= previous {
		return 0
	}
	return number - previous - 1
}

func report(dropped func(error), err error) {
	if err != nil && dropped != nil {
		dropped(err)
	}
}
