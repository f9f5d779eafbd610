// Package sources declares the parameters that say what a robot perceives, and makes its senses of them.
// The perception node feeds those from topics, and package replay from a bag.
package sources

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

const (
	maxSources = 64
	// The types of the built-in sources, which label the robot's cell and its regions.
	cellType, regionType = "cell", "region"
	// forever is the timeout of a latched topic.
	forever = time.Duration(math.MaxInt64 - 1)
)

// Settings is what the parameters say of a robot's senses, whether they are to be fed live or from a bag.
type Settings struct {
	Senses   sense.Senses
	Sources  []*Source
	Services []*Service
	Window   time.Duration
	Odometry feed.Spec
	TF       feed.Transforms
}

// Source says where a [sense.Source] gets its messages.
type Source struct {
	*sense.Source
	Spec    feed.Spec
	Type    string // of its messages
	Latched bool
}

// FindType gives the definition of the messages on a topic. It may give none
// and no error, if there will be no messages.
type FindType func(topic, messageType string) (*rosidl.Message, error)

// Declare reads the parameters of a node that perceives. It reports what is wrong with them through the node.
func Declare(n *node.Node, find FindType) *Settings {
	s := &Settings{}
	s.Senses.Settle = feed.Seconds(n, "settle", 0.2, node.Between(0, 60), "Time from the end of a move to the first reading that counts")
	s.Window = feed.Seconds(n, "window", 0.5, node.Between(0, 60), "Least time over which readings vote")
	s.Senses.VoteShare = node.Declare(n, node.Param[float64]{
		Name: "vote_share", Default: 0.5, Range: node.Between(0, 0.99),
		Description: "A feature holds if more than this share of a source's readings have it",
	})
	s.Senses.Defaults = declareDefaults(n)
	s.Odometry = feed.Spec{
		Topic:   feed.Topic(n, "odom_topic", "odom", "The nav_msgs/Odometry that gives the robot's pose, unless tf does"),
		Timeout: feed.Seconds(n, "odom_timeout", 1, node.Between(0.02, 60), "Age at which the robot's pose is stale"),
	}
	s.TF = feed.TF(n, s.Odometry.Topic)
	s.Senses.Scene = &sense.Scene{Locator: locate.New(feed.Frames(n)), Regions: declareRegions(n)}
	s.Senses.Facts = declareFacts(n)

	names := n.GivenUnder("sources")
	if len(names) > maxSources {
		n.Fail(n.Blame("sources", fmt.Errorf("there are %d; the limit is %d", len(names), maxSources)))
		return s
	}
	for _, name := range names {
		s.addSource(keys{n, "sources." + name}, name, find)
	}
	if !s.Senses.LabelsPlace() && !slices.ContainsFunc(s.Senses.Sources, func(s *sense.Source) bool { return s.Required }) {
		n.Fail(n.Blame("sources", errors.New("at least one must be required, or dead sensors would be learned as an empty world")))
	}
	return s
}

func declareDefaults(n *node.Node) (defaults sense.Defaults) {
	const name = "defaults"
	for _, entry := range params.Labels(n, name, nil, `Exclusive groups whose first member holds when no other does: "OK, KO"`) {
		group := label.Split(entry)
		if len(group) < 2 || strings.HasSuffix(group[0], "*") {
			n.Fail(n.Blame(name, fmt.Errorf(`%.60q is not a default and what excludes it, such as "OK, KO"`, entry)))
		}
		for _, member := range group {
			n.Fail(n.Blame(name, label.Check(member)))
		}
		defaults = append(defaults, group)
	}
	return defaults
}

func (s *Settings) addSource(k keys, name string, find FindType) {
	messageType := k.text("type", "", "Any installed type, with or without its msg/ or srv/; or cell or region, for the built-in sources that say where the robot is")
	k.require("type")
	switch {
	case messageType == cellType:
		s.Senses.LabelsCell = true
	case messageType == regionType:
		s.addRegionSource(k)
	case k.given("service"):
		s.addService(k, name, messageType)
	default:
		s.addTopic(k, name, messageType, find)
	}
}

func (s *Settings) addTopic(k keys, name, messageType string, find FindType) {
	added := declareSource(k, name)
	added.Type = rosidl.FullName(messageType)
	if !strings.Contains(messageType, "/") {
		k.refuseKey("type", fmt.Errorf("%.60q is not a type, such as std_msgs/String%s", messageType, suggest.Hint(messageType, []string{cellType, regionType})))
	}
	if k.n.Err() != nil {
		return
	}
	var err error
	added.Definition, err = find(k.n.Topic(added.Spec.Topic), added.Type)
	k.refuseKey("type", err)
	added.Rule = declareRule(k, added.Type, added.Definition)
	s.Sources = append(s.Sources, added)
	s.Senses.Sources = append(s.Senses.Sources, added.Source)
}

func declareSource(k keys, name string) *Source {
	s := &Source{Source: &sense.Source{Name: name}}
	s.Spec.Topic = feed.Topic(k.n, k.name("topic"), "", "The topic to read")
	k.require("topic")
	s.Required = k.flag("required", true, "Whether the loop waits for this source; if not, its silence means no features")
	s.Latched = k.flag("latched", false, "Whether the topic is latched and speaks only of changes; its latest message then stands, and there is no timeout")
	if s.Latched {
		s.Spec.Timeout = forever
		return s
	}
	s.Spec.Timeout = feed.Seconds(k.n, k.name("timeout"), 2, node.Between(0.02, 3600), "Age at which the source counts as silent")
	s.Readings = node.Declare(k.n, node.Param[int]{
		Name: k.name("readings"), Default: 3, Range: node.Between(0, 1000),
		Description: "Least readings in an observation, if the source is required; with 0 there is no vote, and the latest reading stands",
	})
	return s
}

// keys declares the parameters of one source.
type keys struct {
	n      *node.Node
	prefix string
}

func (k keys) name(key string) string { return k.prefix + "." + key }

func (k keys) given(key string) bool { return k.n.Given(k.name(key)) }

func (k keys) refuse(cause error) { k.n.Fail(k.n.Blame(k.prefix, cause)) }

// refuseKey does nothing if cause is nil.
func (k keys) refuseKey(key string, cause error) {
	if cause != nil && !k.given(key) { // then only the source has a line to point to
		k.refuse(fmt.Errorf("the default of %s: %w", key, cause))
	}
	k.n.Fail(k.n.Blame(k.name(key), cause))
}

func (k keys) require(key string) {
	if !k.given(key) {
		k.refuse(errors.New("it needs a " + key))
	}
}

func (k keys) text(key, fallback, description string) string {
	return node.Declare(k.n, node.Param[string]{Name: k.name(key), Default: fallback, Description: description})
}

func (k keys) flag(key string, fallback bool, description string) bool {
	return node.Declare(k.n, node.Param[bool]{Name: k.name(key), Default: fallback, Description: description})
}

func (k keys) number(key string, fallback float64, allowed node.Range, description string) float64 {
	return node.Declare(k.n, node.Param[float64]{Name: k.name(key), Default: fallback, Range: allowed, Description: description})
}
