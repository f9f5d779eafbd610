package probe

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Knowledge is the activities, their laws, and the experiences behind those.
type Knowledge interface {
	Activities() []relation.Activity
	Laws(activity int) []relation.Law
	Cases(activity int) []*lift.Case
	Noise() *lift.Noise
	Agents() []string
	Version() uint64
	// Now is the step of the latest experience.
	Now() int64
	Forecast(relation.Situation, relation.Move) []relation.Outcome
}

// Request is where the agent is, and what bounds its moves.
type Request struct {
	Situation relation.Situation
	// Guards has, for each activity, the premises under which it is forbidden. IsForbidden may forbid more, for the first move.
	Guards      [][]relation.Law
	IsForbidden func(move string) bool
	// IsHarmful tells whether a situation has what is avoided.
	IsHarmful func(relation.Situation) bool
	// Repeats counts the times that a move was made lately in a situation, given its key.
	Repeats func(situation set.Key, move string) int
}

// Step is a ground activity, and the key of the situation in which it is to be made.
type Step struct {
	From     set.Key
	Activity string
}

const (
	// discount is what is left of an experiment's worth for each move of the way there.
	discount = 0.85
	// leastWorth is that of any move which changes something, so that the agent never stands still.
	leastWorth = 1.0 / 256
	// leastLead is the worth of an experiment that is better than trying blindly.
	leastLead = 1.0 / 8
	// mostPlaces bounds the situations that are looked at, and mostWork the atoms in them and the bindings of one query.
	mostPlaces, mostWork = 64, 1 << 14
	// mostMoves bounds those of one law that are drawn in a situation.
	mostMoves = 12
)

// explorer is the state of one search.
type explorer struct {
	Knowledge
	Request
	rng     *random.Source
	fluent  map[relation.Predicate]bool
	agents  []string
	studies []study // by activity
	places  []*place
	// idleWorth is the least that it is worth to try an activity that has never worked.
	idleWorth float64
	// reached has the situations that have been met, and the changes of single atoms.
	reached map[set.Key]bool
	known   map[*lift.Case]features
	roles   [][]set.Key // working space, by object
}

// place is a situation that the laws lead to.
type place struct {
	relation.Situation
	key    set.Key
	before *place
	by     relation.Move
	// weight is what is left of an experiment's worth here.
	weight float64
}

// experiment is a move somewhere. Its rank decides among those of its activity, and its worth between activities.
type experiment struct {
	*place
	relation.Move
	rank, worth float64
}

// Explore returns the way to the best experiment, with that last. It is empty if it finds no move that is allowed and has objects to take.
func Explore(k Knowledge, r Request, rng *random.Source) []Step {
	x := newExplorer(k, r, rng)
	// Half of the moves that would teach little go to what has never worked, however often it has failed.
	x.idleWorth = float64(8*rng.IntN(2)) * leastWorth
	var best experiment
	for i, work := 0, 0; i < len(x.places) && i < mostPlaces && work < mostWork && x.places[i].weight > best.worth; i++ {
		p := x.places[i]
		work += p.Len()
		for activity := range x.studies {
			s := &x.studies[activity]
			held, applies := 0, false
			for law, l := range k.Laws(activity) {
				x.tryWithoutConditions(p, s, law)
				for _, m := range x.applicable(p.Situation, activity, law, mostMoves) {
					x.follow(p, s, m)
					applies = true
				}
				held += l.Held + l.Lent[0]
			}
			// Laws from one or two successes may be far off, as faults of the sensors may have shaped them.
			if !applies && held <= 2 && s.best.worth < leastLead || len(k.Laws(activity)) == 0 {
				x.tryUntried(p, s)
			}
		}
		best = slices.MaxFunc(x.studies, func(a, b study) int { return cmp.Compare(a.best.worth, b.best.worth) }).best
	}
	if best.place == nil { // all is known to fail, or to hurt
		return x.lastResort()
	}
	steps := []Step{x.step(best.place, best.Move)}
	for p := best.place; p.before != nil; p = p.before {
		steps = append(steps, x.step(p.before, p.by))
	}
	slices.Reverse(steps)
	return steps
}

func newExplorer(k Knowledge, r Request, rng *random.Source) *explorer {
	start := &place{Situation: r.Situation, key: r.Situation.Key(r.Situation.Atoms), weight: 1}
	x := &explorer{Knowledge: k, Request: r, rng: rng, agents: k.Agents(), fluent: map[relation.Predicate]bool{}, known: map[*lift.Case]features{}, places: []*place{start}, reached: map[set.Key]bool{start.key: true}}
	for activity, a := range k.Activities() {
		x.studies = append(x.studies, study{activity: activity, domains: domains(&a, r.Situation), refutations: map[omission][]*lift.Case{}})
		for _, l := range k.Laws(activity) {
			for _, literal := range l.Effect {
				x.fluent[literal.Predicate] = true
			}
		}
	}
	return x
}

// study is what one search has worked out about an activity.
type study struct {
	activity int
	// domains has the objects that each argument can take.
	domains [][]relation.Object
	best    experiment

	// These are found when they are first needed.
	failures    []*lift.Case
	refutations map[omission][]*lift.Case
	precedents  *precedents
}

func domains(a *relation.Activity, s relation.Situation) [][]relation.Object {
	domains := make([][]relation.Object, a.Arity)
	for _, l := range a.Types {
		domains[l.Terms[0]] = append([]relation.Object{}, relation.Atoms{{Predicate: l.Predicate, Tuples: s.Of(l.Predicate)}}.Objects()...)
	}
	for i := range domains {
		if domains[i] == nil {
			domains[i] = slices.Compact(slices.Sorted(slices.Values(s.Objects())))
		}
	}
	return domains
}

func (x *explorer) step(p *place, m relation.Move) Step {
	return Step{p.key, x.Activities()[m.Activity].Spell(p.Names, m.Arguments)}
}

func (x *explorer) allows(p *place, m relation.Move) bool {
	return !slices.ContainsFunc(x.Guards[m.Activity], func(g relation.Law) bool { return g.Applies(p.Situation, m.Arguments) }) &&
		(p.before != nil || !x.IsForbidden(x.step(p, m).Activity))
}

// offer keeps the best experiment of an activity. One that was made lately is worth far less, as a memory may not be learning.
func (x *explorer) offer(s *study, e experiment) {
	share := e.weight * (1 - float64(float64(x.rng.IntN(1024))/(1<<16))) // which draws lots between equals
	if e.rank*share <= s.best.rank || !x.allows(e.place, e.Move) {
		return
	}
	for range x.Repeats(e.key, x.step(e.place, e.Move).Activity) {
		share /= 8
	}
	if e.rank, e.worth = e.rank*share, e.worth*share; e.rank > s.best.rank {
		s.best = e
	}
}

// applicable draws up to so many of the moves to which a law applies (reservoir sampling).
func (x *explorer) applicable(s relation.Situation, activity, law, most int) (moves []relation.Move) {
	const mostSeen = 1024
	a, l, seen := &x.Activities()[activity], &x.Laws(activity)[law], 0
	f := relation.Frame{Situation: s, Constants: l.Constants}
	f.Match(slices.Concat(l.Premise, a.Types), l.Variables, relation.Bind(), func(b relation.Binding) bool {
		if seen++; len(moves) < most {
			moves = append(moves, relation.Move{Activity: activity, Arguments: slices.Clone(b[:a.Arity])})
		} else if at := x.rng.IntN(seen); at < most {
			copy(moves[at].Arguments, b[:])
		}
		return seen < mostSeen
	})
	return moves
}

// follow offers a move that should work, and goes on from where it leads. Beyond the first
// few situations it does so only if some atom changes as none has yet (width-based search).
func (x *explorer) follow(p *place, s *study, m relation.Move) {
	outcomes := x.Forecast(p.Situation, m)
	if len(outcomes) == 0 || outcomes[0].IsEmpty() || !x.allows(p, m) {
		return
	}
	next := &place{before: p, by: m, key: p.key ^ p.Key(outcomes[0].Add) ^ p.Key(outcomes[0].Remove), weight: p.weight * discount * outcomes[0].Chance}
	for _, o := range slices.Backward(outcomes) {
		if next.Situation = (relation.Situation{Names: p.Names, Atoms: p.Apply(o.Change)}); x.IsHarmful(next.Situation) {
			return
		}
	}
	x.tryInNewCircumstances(p, s, m)
	isNew := len(x.places) < mostPlaces/4
	for side, atoms := range [...]relation.Atoms{outcomes[0].Add, outcomes[0].Remove} {
		for a := range atoms.All() {
			k := p.With(relation.Hash(a.Name)+set.Key(side), a.Objects())
			isNew, x.reached[k] = isNew || !x.reached[k], true
		}
	}
	if isNew && !x.reached[next.key] {
		x.reached[next.key], x.places = true, append(x.places, next)
	}
}

// lastResort draws any move, and one that is not known to hurt if it finds one.
func (x *explorer) lastResort() (steps []Step) {
	const draws = 32
	p := x.places[0]
	for i, first := 0, x.rng.IntN(len(x.studies)); i < draws*len(x.studies); i++ {
		if m, ok := x.draw(p, &x.studies[(first+i)%len(x.studies)]); ok && x.allows(p, m) {
			if steps = []Step{x.step(p, m)}; len(x.Forecast(p.Situation, m)) == 0 {
				break
			}
		}
	}
	// The guards may allow too few moves to be hit by lot.
	f := relation.Frame{Situation: p.Situation, Patience: mostWork}
	for activity := 0; len(steps) == 0 && activity < len(x.studies); activity++ {
		a := &x.Activities()[activity]
		f.Match(a.Types, a.Arity, relation.Bind(), func(b relation.Binding) bool {
			if m := (relation.Move{Activity: activity, Arguments: b[:a.Arity]}); x.allows(p, m) {
				steps = []Step{x.step(p, m)}
			}
			return len(steps) == 0
		})
	}
	return steps
}

// Sample returns up to so many moves for each law that applies in a situation, or else one for its activity. It depends on those alone.
func Sample(k Knowledge, s relation.Situation, most int) (moves []relation.Move) {
	rng := random.Source(s.Key(s.Atoms))
	x := newExplorer(k, Request{Situation: s}, &rng)
	for activity := range x.studies {
		first := len(moves)
		add := func(m relation.Move) {
			if !slices.ContainsFunc(moves[first:], func(other relation.Move) bool { return slices.Equal(other.Arguments, m.Arguments) }) {
				moves = append(moves, m)
			}
		}
		for law := range k.Laws(activity) {
			for _, m := range x.applicable(s, activity, law, most) {
				add(m)
			}
		}
		for i := 0; i < most && (len(moves) == first || len(k.Laws(activity)) == 0); i++ {
			if m, ok := x.draw(x.places[0], &x.studies[activity]); ok {
				add(m)
			}
		}
	}
	return moves
}
