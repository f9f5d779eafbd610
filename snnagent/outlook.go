package snnagent

import (
	"cmp"
	"errors"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
)

// Imaginer is a [Predictor] that also knows every outcome of a move, with its
// chance. With one, a [Decider] weighs chances and costs. A [*Memory] is one.
type Imaginer interface {
	Predictor
	// Imagine returns the situations that lie ahead, the nearest first, or none if it knows
	// no chances after all. It may overwrite reuse, which is nil or one of its earlier results.
	Imagine(query Query, reuse []Imagined) ([]Imagined, error)
}

// Query says where an [Imaginer] starts, and where it stops.
type Query struct {
	// Reading is what the agent perceives now.
	Reading []string
	// Expected is where its last move should have led, if that is known.
	// Only the features, variants and chances count.
	Expected []Imagined
	// No move is followed from a later situation that meets Goal, or has any of Avoid.
	Goal, Avoid []string
	// Limit is the most situations to imagine, beyond those that the agent may be in.
	Limit int
}

// Imagined is a situation that the agent may be in, or may reach.
type Imagined struct {
	// ID is the same whenever the same situation and variant are meant.
	ID       uint64
	Features []string
	// Variant tells apart places that look alike. It is 0 if nothing does.
	Variant int
	// Chance is the chance that the agent is there now.
	Chance float64
	// Moves has a prospect for each activity, or none if the situation was not followed.
	Moves []Prospect
}

// Prospect is all that is expected of one activity in one situation.
type Prospect struct {
	// Failure is its chance, and Branches are the other outcomes that there was room for.
	Failure  float64
	Branches []Branch
	// Cases counts the situations that bear out the least proven of its laws. Where no law applies,
	// it counts the first few in which the activity was tried with the least tried of the features.
	Cases int
	// Tries counts the first 16 in this very situation, and Idle the steps since the last.
	Tries, Idle int
}

// Branch is an outcome, as the index of an imagined situation.
type Branch struct {
	To     int
	Chance float64
}

// outlook is the [world] that an [Imaginer] has listed.
type outlook struct {
	situations []Imagined
	goal       *target
	avoid      []string
	// isFull means that it has as many as were asked for.
	isFull bool

	activities []int
	begins     []plan.Branch
	move       plan.Move
	work       int
}

// load returns false if the memory knows no chances.
func (o *outlook) load(imaginer Imaginer, query Query, goal *target, activities int) (bool, error) {
	situations, err := imaginer.Imagine(query, o.situations)
	if err != nil || len(situations) == 0 {
		return false, err
	}
	o.situations, o.goal, o.avoid = situations, goal, query.Avoid
	o.activities, o.begins, o.work = o.activities[:0], o.begins[:0], 0
	for activity := range activities {
		o.activities = append(o.activities, activity)
	}
	for i := 0; i < len(situations) && situations[i].Chance > 0; i++ {
		o.begins = append(o.begins, plan.Branch{State: i, Chance: situations[i].Chance})
	}
	slices.SortStableFunc(o.begins, func(a, b plan.Branch) int { return cmp.Compare(b.Chance, a.Chance) })
	o.isFull = len(situations) >= query.Limit+len(o.begins)
	return true, o.check()
}

// rounding is how far from 1 the chances of a move may add up.
const rounding = 1e-6

// check guards against an imaginer of the user's own, or another node's answer.
func (o *outlook) check() error {
	isChance := func(chance float64) bool { return chance >= 0 && chance <= 1+rounding }
	if len(o.begins) == 0 {
		return errors.New("the memory imagines no situation that the agent is in")
	}
	for i := range o.situations {
		s := &o.situations[i]
		if !isChance(s.Chance) || len(s.Moves) != len(o.activities) && (len(s.Moves) > 0 || s.Chance > 0) {
			return errors.New("an imagined situation needs a chance, and a move for each activity")
		}
		for j := range s.Moves {
			for _, b := range s.Moves[j].Branches {
				if b.To < 0 || b.To >= len(o.situations) || !isChance(b.Chance) {
					return errors.New("an imagined move leads to no situation, or has no chance")
				}
			}
			if !isChance(s.Moves[j].total()) || !isChance(s.Moves[j].Failure) {
				return errors.New("the chances of an imagined move add up to more than 1")
			}
		}
	}
	return nil
}

func (p *Prospect) total() float64 {
	total := p.Failure
	for _, b := range p.Branches {
		total += b.Chance
	}
	return total
}

func (o *outlook) starts() []plan.Branch { return o.begins }

func (o *outlook) isCutShort() bool {
	return o.isFull && slices.ContainsFunc(o.situations, func(s Imagined) bool {
		return slices.ContainsFunc(s.Moves, func(p Prospect) bool { return p.total() < 1-rounding })
	})
}

func (o *outlook) describe(state int, _ bool, into *Imagined) {
	s := &o.situations[state]
	*into = Imagined{ID: s.ID, Features: append(into.Features[:0], s.Features...), Variant: s.Variant}
}

func (o *outlook) keepsStrangers(int) bool { return true }

func (o *outlook) find(s *Imagined) int {
	return slices.IndexFunc(o.situations, func(other Imagined) bool { return other.ID == s.ID })
}

func (o *outlook) ID(state int) uint64 { return o.situations[state].ID }

func (o *outlook) Judge(state int) (goal, harmful bool) {
	features := o.situations[state].Features
	return o.goal.holds(features), label.HasAny(features, o.avoid)
}

func (o *outlook) HasBeenLeft(state int) bool {
	return slices.ContainsFunc(o.situations[state].Moves, func(p Prospect) bool { return p.Tries > 0 })
}

func (o *outlook) Activities(state int) []int { return o.activities[:len(o.situations[state].Moves)] }

func (o *outlook) Move(state, activity int) *plan.Move {
	p := Prospect{Failure: 1, Tries: 1} // there is nothing to do or to learn where the memory has not looked
	if moves := o.situations[state].Moves; len(moves) > 0 {
		p = moves[activity]
	}
	o.move = plan.Move{Failure: p.Failure, Outcomes: o.move.Outcomes[:0], Cases: p.Cases, Tries: p.Tries, Idle: p.Idle}
	for _, b := range p.Branches {
		o.move.Outcomes = append(o.move.Outcomes, plan.Branch{State: b.To, Chance: b.Chance})
	}
	o.work++
	return &o.move
}

func (o *outlook) Work() int { return o.work }

// extend adds an element, which keeps the buffers that it had in an earlier use.
func extend[T any](list []T) []T { return slices.Grow(list, 1)[:len(list)+1] }
