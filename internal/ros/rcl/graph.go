//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"path"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

func (p *port) Publishers(topic string) ([]transport.Endpoint, error) {
	return p.endpoints(func(allocator *C.rcutils_allocator_t, found *C.rcl_topic_endpoint_info_array_t) C.rcl_ret_t {
		return C.rcl_get_publishers_info_by_topic(p.node, allocator, cString(topic), false, found)
	})
}

func (p *port) Subscribers(topic string) ([]transport.Endpoint, error) {
	return p.endpoints(func(allocator *C.rcutils_allocator_t, found *C.rcl_topic_endpoint_info_array_t) C.rcl_ret_t {
		return C.rcl_get_subscriptions_info_by_topic(p.node, allocator, cString(topic), false, found)
	})
}

func (p *port) endpoints(
	query func(*C.rcutils_allocator_t, *C.rcl_topic_endpoint_info_array_t) C.rcl_ret_t,
) ([]transport.Endpoint, error) {
	if p.closed {
		return nil, errClosed
	}
	allocator := C.rcutils_get_default_allocator()
	found := C.rmw_get_zero_initialized_topic_endpoint_info_array()
	if err := call(func() C.rcl_ret_t { return query(&allocator, &found) }); err != nil {
		return nil, err
	}
	var endpoints []transport.Endpoint
	for _, info := range unsafe.Slice(found.info_array, found.size) {
		endpoints = append(endpoints, transport.Endpoint{
			Node: nodeName(C.GoString(info.node_namespace), C.GoString(info.node_name)),
			Type: C.GoString(info.topic_type),
			QoS: transport.QoS{
				Depth:          int(info.qos_profile.depth), // 0 where the middleware does not share it
				BestEffort:     info.qos_profile.reliability == C.RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT,
				TransientLocal: info.qos_profile.durability == C.RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL,
			},
		})
	}
	return endpoints, call(func() C.rcl_ret_t { return C.rmw_topic_endpoint_info_array_fini(&found, &allocator) })
}

// nodeName allows for an endpoint that is discovered before its node.
func nodeName(namespace, name string) string {
	if name == "_NODE_NAME_UNKNOWN_" {
		return "a node"
	}
	return path.Join(namespace, name)
}
