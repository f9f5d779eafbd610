package dashboard

import (
	"path"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	decisionParameters = "decision/get_parameters"
	// The node's other work waits while it asks, so it asks a decision node that
	// it cannot see only briefly, and ever more rarely.
	briefTimeout = 500 * time.Millisecond
	usualTimeout = 5 * time.Second
	firstRetry   = time.Second
	longestRetry = time.Minute
)

// wants is what the agent seeks and avoids.
type wants struct {
	Seek  []string `json:"seek"`
	Avoid []string `json:"avoid"`

	known bool
}

// policy learns the wants from the decision node, anew in each run.
type policy struct {
	n        *node.Node
	onChange func()
	retry    *node.Timer
	delay    time.Duration

	run   uint32
	wants wants
}

func newPolicy(n *node.Node, onChange func()) *policy {
	p := &policy{n: n, onChange: onChange, wants: wants{Seek: []string{}, Avoid: []string{}}}
	p.retry = n.AfterWall(firstRetry, p.ask)
	p.retry.Stop()
	return p
}

func (p *policy) askOnce(run uint32) {
	if run != p.run {
		p.run, p.delay = run, firstRetry
		p.ask()
	}
}

func (p *policy) ask() {
	var response rosmsgs.GetParametersResponse
	request := &rosmsgs.GetParametersRequest{Names: []string{"seek", "avoid"}}
	timeout := briefTimeout
	if slices.ContainsFunc(p.n.Publishers(protocol.Choice), func(e transport.Endpoint) bool { return path.Base(e.Node) == "decision" }) {
		timeout = usualTimeout
	}
	if err := p.n.Call(decisionParameters, request, &response, timeout); err != nil {
		p.n.Log().Debug("what is sought and avoided is not known yet", "cause", err)
		p.retry.Reset(p.delay)
		p.delay = min(2*p.delay, longestRetry)
		return
	}
	p.retry.Stop()
	// A decision node of the user's own may have neither parameter.
	if values := response.Values; len(values) == len(request.Names) {
		p.wants.Seek, p.wants.Avoid = labelsOf(values[0]), labelsOf(values[1])
	}
	p.wants.known = true
	p.onChange()
}

// labelsOf leaves out the blank that stands for an empty list in a parameter file.
func labelsOf(value rosmsgs.ParameterValue) []string {
	return slices.DeleteFunc(append([]string{}, value.StringArrayValue...), func(name string) bool { return name == "" })
}
