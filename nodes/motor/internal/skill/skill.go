// Package skill performs activities through any ROS 2 action, service or topic,
// as the motor node's parameters describe them.
package skill

import (
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
)

// kind is one of the three ways to ask for something in ROS 2.
type kind struct {
	parameter string // that names the action, service or topic
	folder    string // in a type's name
	// request and reply are the suffixes of the two messages' types.
	request, reply string
	// timeout and wait are the defaults, in seconds.
	timeout, wait float64
}

var (
	// Docking takes a robot up to a minute.
	action  = kind{"action", "action", "_Goal", "_Result", 120, 0}
	service = kind{"service", "srv", "_Request", "_Response", 10, 0}
	// Nothing says when a message has had its effect.
	topic = kind{"topic", "msg", "", "", 10, 0.5}
)

// Skill is one activity.
type Skill struct {
	n       *node.Node
	sender  *Sender
	request *rosidl.Message
	fields  params.Request
	failure failure
	wait    time.Duration
	waiting *node.Timer // nil until the first wait
}

// Declare reads all the skills of the node's parameters, by their names.
func Declare(n *node.Node, watch *protocol.Watch) map[string]*Skill {
	skills := map[string]*Skill{}
	bySignature := map[string]string{}
	for _, name := range n.GivenUnder(params.Skills) {
		if signature := label.Signature(name); label.TakesObjects(name) {
			if other, taken := bySignature[signature]; taken {
				n.Fail(n.Blame(params.Skills+"."+name, fmt.Errorf("it cannot be told from the skill %.60q; give it another name", other)))
			}
			bySignature[signature] = name
		}
		s, err := declare(n, watch, name)
		n.Fail(err)
		skills[name] = s
	}
	return skills
}

func declare(n *node.Node, watch *protocol.Watch, name string) (*Skill, error) {
	group := params.Skills + "." + name
	arguments, err := countArguments(name)
	if err != nil {
		return nil, n.Blame(group, err)
	}
	k, err := kindOf(n, group)
	if err != nil {
		return nil, n.Blame(group, err)
	}
	target := feed.Topic(n, group+"."+k.parameter, "", "The "+k.parameter+" that performs the skill")
	typeName, err := params.FullType(node.Declare(n, node.Param[string]{Name: group + ".type", Description: "The type of the " + k.parameter}), k.parameter, k.folder)
	if err != nil {
		return nil, n.Blame(group, err)
	}
	s := &Skill{n: n}
	s.request, err = rosmsgs.Find(typeName + k.request)
	if err != nil {
		return nil, n.Blame(group+".type", err)
	}
	s.fields = params.DeclareRequest(n, group+".fields", s.request, arguments)
	if arguments > 0 && !s.fields.TakesObjects && n.Err() == nil {
		n.Log().Warn(n.Blame(group, errors.New("it sends the same for every object; write $1 in a field for the name of the first")).Error())
	}
	s.failure = declareFailure(n, group+".failure", k, typeName)
	timeout := feed.Seconds(n, group+".timeout", k.timeout, node.Between(0.01, 86400), "How long the skill may take, and how long a server is waited for")
	s.wait = feed.Seconds(n, group+".wait", k.wait, node.Between(0, 86400), "How long after the skill the agent waits before it perceives")
	params.Features(n, group+"."+params.Shared, []string{""}, "Features that the skill shares with other activities, for semantic_memory")
	if n.Err() != nil {
		return nil, n.Err()
	}
	channel, err := s.open(k, target, typeName)
	if err != nil {
		return nil, n.Blame(group, err)
	}
	s.sender = newSender(n, watch, "skill "+name, channel, timeout)
	return s, nil
}

// countArguments is 0 for a name without variables, which may be any label.
func countArguments(name string) (int, error) {
	if !label.TakesObjects(name) {
		return 0, label.Check(name)
	}
	atom, err := label.ParseAtom(name, nil)
	if err == nil && len(atom.Arguments) == 0 {
		err = errors.New("a skill with arguments is named like pick(?is_thing)")
	}
	return len(atom.Arguments), err
}

func kindOf(n *node.Node, group string) (kind, error) {
	var given []kind
	for _, k := range []kind{action, service, topic} {
		if n.Given(group + "." + k.parameter) {
			given = append(given, k)
		}
	}
	if len(given) != 1 {
		return kind{}, errors.New("a skill needs exactly one of action, service and topic, and no dot in its name")
	}
	return given[0], nil
}

func (s *Skill) open(k kind, target, typeName string) (channel, error) {
	switch k {
	case action:
		client, err := node.ConnectAction(s.n, target, typeName)
		return actionChannel{ActionClient: client}, err
	case service:
		client, err := node.Connect(s.n, target, typeName)
		return &serviceChannel{Client: client}, err
	default:
		return topicChannel{node.AdvertiseSerialized(s.n, target, typeName, once), s.request}, nil
	}
}

// Begin performs the skill once with an object for each argument, and calls done with a result of [msgs.ActuatorFeedback].
func (s *Skill) Begin(objects []string, done func(result uint8)) {
	s.sender.Send(func() cdr.Fields { return s.stamped(s.fields.Fields(objects...)) }, func(reply cdr.Fields, err error) {
		result := msgs.ActuatorFeedbackDone
		if failed, err := s.failure.judge(reply, err); failed {
			result = msgs.ActuatorFeedbackFailed
		} else if err != nil {
			result = msgs.ActuatorFeedbackInterrupted
			s.sender.Complain(err)
		}
		s.waiting = s.n.After(s.wait, func() { done(result) })
	})
}

// Halt gives the skill up, if it is under way. Its done is not called.
func (s *Skill) Halt() {
	s.sender.Halt()
	if s.waiting != nil {
		s.waiting.Stop()
	}
}

// stamped fills in a header's time unless the user has, as controllers drop what is old.
func (s *Skill) stamped(fields cdr.Fields) cdr.Fields {
	field, err := s.request.Field("header")
	given, _ := fields["header"].(cdr.Fields)
	if err != nil || field.TypeName != new(msgs.Header).ROSType() || field.Shape != rosidl.Single || given["stamp"] != nil {
		return fields
	}
	now := s.n.Stamp()
	fields["header"] = cdr.Fields{"stamp": cdr.Fields{"sec": now.Sec, "nanosec": now.Nanosec}, "frame_id": given["frame_id"]}
	return fields
}
