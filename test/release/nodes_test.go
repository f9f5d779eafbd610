package release

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
)

// installInterfaces makes the types of Nav2 and of other projects look installed.
func installInterfaces(t *testing.T) {
	nodetest.Install(t, "../../nodes/testdata/interfaces.txtar", "../../tools/ros/standins/nav2_msgs")
}

// served has the parameters of snnagent serve.
var served = node.Definition{Name: "served", Setup: func(n *node.Node) error {
	hosted, err := semanticmemory.Host(n)
	if err != nil {
		return err
	}
	_, _, err = decision.Host(n, hosted.Seed(), hosted.Memory)
	return err
}}

// forEachNode visits every node, and the two that have more to show on a
// robot again, with parameter files that the releases take.
func forEachNode(t *testing.T, visit func(name string, definition node.Definition, rosArgs ...string)) {
	installInterfaces(t)
	for _, definition := range nodes.All() {
		switch name := definition.Name; name {
		case "recorder":
			visit(name, definition, "-p", "directory:="+filepath.Join(t.TempDir(), "bag"))
		case "dashboard":
			visit(name, definition, "-p", "address:=127.0.0.1:0")
		case "perception", "motor":
			visit(name, definition)
			visit("robot's "+name, definition, "--params-file", "testdata/version1/robot.yaml")
			visit("skilled robot's "+name, definition, "--params-file", "testdata/version2/robot.yaml")
			visit("Nav2 robot's "+name, definition, "--params-file", "testdata/version2/shipped/turtlebot4.yaml")
		default:
			visit(name, definition)
		}
	}
}

func TestParametersStay(t *testing.T) {
	var facts []string
	list := func(name string, definition node.Definition, rosArgs ...string) {
		g := nodetest.New(t)
		g.Start(definition, rosArgs...)
		var listed rosmsgs.ListParametersResponse
		var described rosmsgs.DescribeParametersResponse
		var got rosmsgs.GetParametersResponse
		g.Call(definition.Name+"/list_parameters", &rosmsgs.ListParametersRequest{}, &listed)
		g.Call(definition.Name+"/describe_parameters", &rosmsgs.DescribeParametersRequest{Names: listed.Result.Names}, &described)
		g.Call(definition.Name+"/get_parameters", &rosmsgs.GetParametersRequest{Names: listed.Result.Names}, &got)
		for i, descriptor := range described.Descriptors {
			for _, fact := range describe(descriptor, got.Values[i]) {
				facts = append(facts, fmt.Sprintf("%s: %s %s", name, descriptor.Name, fact))
			}
		}
	}
	forEachNode(t, list)
	list("serve", served)
	checkStillTrue(t, "parameters.txt", facts)
}

func describe(d rosmsgs.ParameterDescriptor, v rosmsgs.ParameterValue) []string {
	// These are in the order of ParameterType.
	value := []any{
		nil, v.BoolValue, v.IntegerValue, v.DoubleValue, v.StringValue,
		v.ByteArrayValue, v.BoolArrayValue, v.IntegerArrayValue, v.DoubleArrayValue, v.StringArrayValue,
	}[v.Type]
	facts := []string{fmt.Sprintf("has the type %T", value)}
	if d.Name != "directory" { // which is another in each test
		facts = append(facts, strings.TrimSpace(fmt.Sprintf("is %v", value)))
	}
	if !d.ReadOnly {
		facts = append(facts, "can change in a run")
	}
	if choices, ok := strings.CutPrefix(d.AdditionalConstraints, "one of: "); ok {
		for choice := range strings.SplitSeq(choices, ", ") {
			facts = append(facts, "may be "+choice)
		}
	}
	switch {
	case len(d.IntegerRange) > 0:
		facts = append(facts, fmt.Sprintf("ranges from %d to %d", d.IntegerRange[0].FromValue, d.IntegerRange[0].ToValue))
	case len(d.FloatingPointRange) > 0:
		facts = append(facts, fmt.Sprintf("ranges from %g to %g", d.FloatingPointRange[0].FromValue, d.FloatingPointRange[0].ToValue))
	case slices.Contains([]uint8{rosmsgs.ParameterTypeParameterInteger, rosmsgs.ParameterTypeParameterDouble}, v.Type):
		facts = append(facts, fmt.Sprintf("ranges from %g to %g", -math.MaxFloat64, math.MaxFloat64))
	}
	return facts
}

func TestTopicsAndServicesStay(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	var facts []string
	forEachNode(t, func(name string, definition node.Definition, rosArgs ...string) {
		observed := &observer{}
		host := node.Host{Transport: observed, Console: node.NewConsole(io.Discard, io.Discard, false)}
		if err := host.Run(stopped, nodetest.Member(t, definition, rosArgs...)); err != nil {
			t.Error(err)
		}
		for _, fact := range observed.facts {
			facts = append(facts, name+" "+fact)
		}
	})
	checkStillTrue(t, "topics_and_services.txt", facts)
}

// observer is a transport for one node, which notes what a peer can count on.
type observer struct {
	transport.Port
	mu    sync.Mutex
	facts []string
}

func (o *observer) Join(namespace, name string) (transport.Port, error) {
	var err error
	o.Port, err = bus.New().Join(namespace, name)
	return o, err
}

func (o *observer) note(holds bool, format string, args ...any) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if holds {
		o.facts = append(o.facts, fmt.Sprintf(format, args...))
	}
}

func (o *observer) Advertise(topic, messageType string, qos transport.QoS) (transport.Publisher, error) {
	o.note(true, "publishes %s as %s", topic, messageType)
	o.note(!qos.BestEffort, "publishes %s reliably", topic)
	o.note(qos.TransientLocal, "publishes %s for late subscribers too", topic)
	return o.Port.Advertise(topic, messageType, qos)
}

func (o *observer) Subscribe(s transport.Subscription) error {
	o.note(true, "takes %s as %s", s.Topic, s.New().ROSType())
	o.note(s.QoS.BestEffort, "takes %s from a best-effort publisher", s.Topic)
	o.note(!s.QoS.TransientLocal, "takes %s from a volatile publisher", s.Topic)
	return o.Port.Subscribe(s)
}

func (o *observer) Serve(s transport.Service) error {
	o.note(true, "serves %s as %s", s.Name, s.Type)
	return o.Port.Serve(s)
}
