package snnagent

import (
	"cmp"
	"errors"
	"hash/fnv"
	"iter"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// place is a situation that the memory expects the agent to be able to reach.
type place struct {
	features    []string // sorted
	id          situationID
	predictions []Prediction
	// harmful means that it has an avoided feature, so no path leads on from it.
	harmful bool

	// The best path here has this many moves. Its first and its last are indices
	// of predictions: those of the start, and those of previous.
	moves, first, last int
	previous           *place
	// sureness is the weakest confidence along that path.
	sureness float64
}

// path returns a copy of the predictions that lead to the place.
func (p *place) path() []Prediction {
	path := make([]Prediction, p.moves)
	for ; p.moves > 0; p = p.previous {
		path[p.moves-1] = p.previous.predictions[p.last].clone()
	}
	return path
}

// situationID stands for a set of features.
type situationID uint64

// search imagines moves, breadth first. It keeps its buffers from one use to
// the next, so that it soon stops allocating.
type search struct {
	// places are those found by the last search, the nearest first.
	places []*place
	// err is what ended it early.
	err error
	// cutShort means that there was no room for some place.
	cutShort bool

	pool   []*place // places is the start of it
	known  map[situationID]*place
	sorted []string
}

// from yields the start, then each harmless place that predictions lead to,
// the nearest first. It leaves out moves that are predicted to fail or forbidden, and those
// that barred, which may be nil, objects to. It holds at most SearchLimit
// places, and asks the memory about each at most once.
func (s *search) from(d *Decider, barred func(from situationID, activity string) bool) iter.Seq[*place] {
	return func(yield func(*place) bool) {
		memory, policy := d.memory, &d.policy
		s.begin(d.situation)
		for i := 0; i < len(s.places); i++ { //nolint:intrange // the places grow meanwhile
			here := s.places[i]
			if here.harmful {
				continue
			}
			var err error
			// Several laws together may predict more than a situation can hold. That is a dead end.
			here.predictions, err = memory.PredictAll(here.features, here.predictions)
			if err != nil && !errors.Is(err, errTooManyFeatures) {
				s.err = err
				return
			}
			if !yield(here) {
				return
			}
			for move := range here.predictions {
				if activity := here.predictions[move].Activity; (barred == nil || !barred(here.id, activity)) && !d.guards.forbid(here.features, activity) {
					s.follow(here, move, policy)
				}
			}
		}
	}
}

func (s *search) begin(start []string) {
	if s.known == nil {
		s.known = map[situationID]*place{}
	}
	clear(s.known)
	s.places, s.err, s.cutShort = nil, nil, false
	s.add(s.identify(start)).sureness = math.Inf(1)
}

// follow notes where a move leads, unless as good a path there is known.
func (s *search) follow(here *place, move int, policy *Policy) {
	p := &here.predictions[move]
	if p.Fails || len(p.Features) == 0 {
		return
	}
	sureness := here.sureness
	for _, confidence := range p.Confidences {
		sureness = min(sureness, confidence)
	}
	id := s.identify(p.Features)
	there, seen := s.known[id]
	switch {
	case !seen && len(s.places) < cmp.Or(policy.SearchLimit, predictingLimit):
		there = s.add(id)
		there.harmful = label.HasAny(there.features, policy.Avoid)
	case !seen:
		s.cutShort = true
		return
	case there.moves <= here.moves, there.sureness >= sureness:
		return
	}
	there.moves, there.first, there.last, there.previous, there.sureness = here.moves+1, here.first, move, here, sureness
	if here.moves == 0 {
		there.first = move
	}
}

// add makes a place of the situation that was last identified.
func (s *search) add(id situationID) *place {
	if len(s.places) == len(s.pool) {
		s.pool = append(s.pool, new(place))
	}
	p := s.pool[len(s.places)]
	*p = place{features: append(p.features[:0], s.sorted...), id: id, predictions: p.predictions}
	s.places, s.known[id] = s.pool[:len(s.places)+1], p
	return p
}

func (s *search) identify(situation []string) situationID {
	s.sorted = append(s.sorted[:0], situation...)
	slices.Sort(s.sorted)
	s.sorted = slices.Compact(s.sorted)
	hash := fnv.New64a()
	for _, feature := range s.sorted {
		hash.Write([]byte(feature))
		hash.Write([]byte{0}) // in no label
	}
	return situationID(hash.Sum64())
}

func (p Prediction) clone() Prediction {
	p.Features, p.Confidences = slices.Clone(p.Features), slices.Clone(p.Confidences)
	return p
}
