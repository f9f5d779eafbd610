package sense

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

// Source is one topic or service with its rule.
type Source struct {
	Name       string
	Definition *rosidl.Message
	Rule       Rule
	Freshness  *feed.Freshness
	// Required means that there is no observation without it.
	Required bool
	// Readings is the least that a required source must give to an observation.
	// With 0 it does not vote: its latest reading stands, for as long as it is fresh.
	Readings int
	// Asked means that its messages answer requests, so that they are recent whatever their stamps.
	Asked   bool
	Account Account

	// last is the features of the latest reading that counted.
	last []string
}

// Reading is what one usable message said.
type Reading struct {
	Source   *Source
	Features []string
	// Made is its time by the caller's clock, and Header its own.
	Made   time.Time
	Header msgs.Header
	// slipped says that it had nothing that passed, and something that looked like a fault of the setup.
	slipped bool
}

// NeedsPose tells whether the source's features depend on where the robot is.
func (s *Source) NeedsPose() bool {
	_, placed := s.Rule.(placedRule)
	return placed
}

// Take reads a message that arrived at now, or says why it is unusable.
func (s *Source) Take(data []byte, now time.Time, scene *Scene) (Reading, error) {
	header, headerErr := s.header(data)
	reading := Reading{Source: s, Header: header}
	stamp := scene.localStamp(header.Stamp)
	if s.Asked {
		stamp = msgs.Time{}
	}
	s.Freshness.Take(stamp, now, func(made time.Time) error {
		if headerErr != nil {
			return headerErr
		}
		reading.Made = made
		return s.read(&reading, data, now, scene)
	})
	s.Account.Count(s.Freshness.Flaw())
	s.Account.follow(s.Freshness.Flaw(), now)
	if s.Freshness.Flaw() == nil && s.Readings == 0 {
		s.last = reading.Features
	}
	return reading, s.Freshness.Flaw()
}

func (s *Source) read(reading *Reading, data []byte, now time.Time, scene *Scene) (err error) {
	in := Input{Data: data, Header: reading.Header, Held: len(s.last) > 0, Scene: scene, Now: now, Account: &s.Account}
	if s.NeedsPose() {
		in.Pose, err = scene.Pose(locate.Stamp(in.Header), now)
		if err != nil {
			return err
		}
		// The pose too must be from after the move.
		if posed := scene.Posed(); posed.Before(reading.Made) {
			reading.Made = posed
		}
	}
	slips := s.Account.slips.count()
	if reading.Features, err = s.Rule.Read(in); err != nil {
		s.Account.refused, s.Account.refusal = s.Account.refused+1, err
	}
	reading.slipped = s.Account.slips.count() > slips
	return err
}

// header reads the first field, if that is a header.
func (s *Source) header(data []byte) (header msgs.Header, err error) {
	if fields := s.Definition.Fields; len(fields) > 0 && fields[0].TypeName == header.ROSType() && fields[0].Shape == rosidl.Single {
		err = cdr.Unmarshal(data, &header)
	}
	return header, err
}
