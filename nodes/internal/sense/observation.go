package sense

import (
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Observation is the vote on the features of one place.
type Observation struct {
	// Opens is the time before which readings have no vote.
	Opens   time.Time
	senses  *Senses
	ballots map[*Source]*Ballot
}

// Observe begins an observation.
func (s *Senses) Observe(opens, now time.Time) *Observation {
	o := &Observation{Opens: opens, senses: s, ballots: map[*Source]*Ballot{}}
	for _, source := range s.Sources {
		o.ballots[source] = &Ballot{}
		if source.Readings == 0 && source.Freshness.Fresh(now) {
			o.ballots[source].Add(source.last)
		}
	}
	return o
}

// Add gives a reading its vote. It returns false for one that was made too early.
func (o *Observation) Add(r Reading) bool {
	ballot := o.ballots[r.Source]
	switch {
	case r.Source.Readings == 0:
		*ballot = Ballot{}
	case r.Made.Before(o.Opens):
		return false
	}
	ballot.Add(r.Features)
	r.Source.last = r.Features
	if a := &r.Source.Account; r.slipped && a.slippedIn != o {
		a.slipped, a.slippedIn = a.slipped+1, o
	}
	return true
}

// Awaited returns a required source that has not given its readings yet, or nil.
func (o *Observation) Awaited() *Source {
	return o.shortOf(func(source *Source) int { return max(source.Readings, 1) })
}

// Heard tells whether a source has given a reading.
func (o *Observation) Heard(source *Source) bool { return o.ballots[source].Readings() > 0 }

// Unheard returns a required source that has given no reading at all, or nil.
func (o *Observation) Unheard() *Source { return o.shortOf(func(*Source) int { return 1 }) }

func (o *Observation) shortOf(readings func(*Source) int) *Source {
	for _, source := range o.senses.Sources {
		if source.Required && o.ballots[source].Readings() < readings(source) {
			return source
		}
	}
	return nil
}

// Place is where a robot is.
type Place struct {
	Cell    planar.Cell
	Regions []string
}

// Features ends the vote. It returns the result, sorted, for a robot in a place. That is nil if it is not known.
func (o *Observation) Features(place *Place) []string {
	features := slices.Clone(o.senses.Facts)
	for source, ballot := range o.ballots {
		given := ballot.Winners(o.senses.VoteShare)
		for feature, votes := range ballot.votes {
			// A single vote is the noise that the vote is there for.
			if _, won := slices.BinarySearch(given, feature); votes > 1 && !won {
				source.Account.drop(outvoted, feature, false)
			}
		}
		if camera, ok := source.Rule.(cameraRule); ok && ballot.Readings() == 0 && place != nil {
			given = label.Set(camera.recall(place.Cell))
		}
		source.Account.observe(given)
		features = append(features, given...)
	}
	if o.senses.LabelsCell && place != nil {
		features = append(features, protocol.CellLabel(place.Cell.X, place.Cell.Y))
	}
	if o.senses.InRegion != "" && place != nil {
		o.senses.outside++
		for _, region := range place.Regions {
			o.senses.wasInRegion = true
			features = append(features, label.Atom{Name: o.senses.InRegion, Arguments: []string{region}}.String())
		}
	}
	return label.Set(o.senses.Defaults.Fill(features))
}
