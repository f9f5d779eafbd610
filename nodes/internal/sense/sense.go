// Package sense turns a robot's messages into features. It knows no node and no
// clock: the caller gives the time, so a live robot and a bag are read alike.
//
// A [Rule] gives the features of one message. A [Source] is a topic with its
// rule, and knows whether it is alive. In an [Observation] the readings that
// were made in one place vote on that place's features.
package sense

import (
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Senses is all that a robot perceives with.
type Senses struct {
	Sources []*Source
	// LabelsCell makes the robot's cell a feature.
	LabelsCell bool
	// InRegion names the atom for each region that the robot is in. It is empty if there is to be none.
	InRegion string
	// Facts always hold.
	Facts    []string
	Scene    *Scene
	Defaults Defaults
	// Settle is the time from the robot's arrival to the first reading that counts.
	Settle time.Duration
	// VoteShare is the share of a source's readings that a feature must exceed.
	VoteShare float64

	// outside counts the observations until the robot wasInRegion.
	outside     int
	wasInRegion bool
}

// Rule gives the features of one message, or an error if it says nothing about
// the world. Such a message must never count as an empty reading.
type Rule interface {
	Read(Input) (features []string, err error)
}

// placedRule is a rule that needs the robot's pose, and remembers what it saw in each cell.
type placedRule interface {
	Rule
	forget()
}

// cameraRule is a rule that can answer from memory, for a detector that is silent while it finds nothing.
type cameraRule interface {
	recall(planar.Cell) (features []string)
}

// Input is a message and its circumstances.
type Input struct {
	// Data is the message as CDR. Header is zero if it has none.
	Data   []byte
	Header msgs.Header
	// Held says that the source's last vote had a feature.
	Held  bool
	Scene *Scene
	Now   time.Time
	// Pose, which is the robot's when the message was made, is given to rules that need it.
	Pose planar.Pose
	// Account is told of each part of the message that is left out.
	Account *Account
}

// NeedsPose tells whether any feature depends on where the robot is.
func (s *Senses) NeedsPose() bool {
	return s.LabelsPlace() || slices.ContainsFunc(s.Sources, (*Source).NeedsPose)
}

// LabelsPlace tells whether the robot's cell or its regions are features.
func (s *Senses) LabelsPlace() bool { return s.LabelsCell || s.InRegion != "" }

// NeedsTF is like [Senses.NeedsPose], but also true if that depends on the frames that messages turn out to have.
func (s *Senses) NeedsTF() bool {
	return s.NeedsPose() || slices.ContainsFunc(s.Sources, func(source *Source) bool {
		atoms, ok := source.Rule.(Atoms)
		return ok && atoms.needsTF()
	})
}

// Place returns where the robot is now.
func (s *Senses) Place(now time.Time) (place Place, err error) {
	pose, err := s.Scene.Pose(locate.Latest, now)
	place.Cell = s.Scene.Grid().Cell(pose.Position)
	if err == nil && s.InRegion != "" {
		place.Regions, err = s.Scene.robotsRegions(now)
	}
	return place, err
}

// Forget drops what was seen in each cell, for when the cells have been laid anew.
func (s *Senses) Forget() {
	for _, source := range s.Sources {
		if rule, ok := source.Rule.(placedRule); ok {
			rule.forget()
		}
	}
}

// Defaults lists exclusive groups. The first member of each holds when no other does.
// A member that ends in * stands for every label that starts like it.
type Defaults [][]string

// Fill appends the defaults that hold.
func (d Defaults) Fill(features []string) []string {
	for _, group := range d {
		if !slices.ContainsFunc(features, func(feature string) bool { return label.InGroup(group, feature) }) {
			features = append(features, group[0])
		}
	}
	return features
}
