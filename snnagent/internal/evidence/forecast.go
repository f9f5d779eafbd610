package evidence

import (
	"math"
	"slices"
)

// outcome is one way in which a move can end.
type outcome struct {
	after  set // empty for Failure
	key    key
	chance float64
	// effect is the failure or whole effect that brings it. Without one, it is what is left.
	effect *effect
}

// maxOutcomes bounds what one move is expected to lead to. The least likely give way.
const maxOutcomes = 32

// outcomes is a distribution.
type outcomes struct{ list []outcome }

func newOutcomes(labels int) outcomes {
	list := make([]outcome, maxOutcomes)
	for i, after := range newSets(maxOutcomes, labels) {
		list[i].after = after
	}
	return outcomes{list[:0]}
}

// entry returns the outcome with a key, which is new and has no chance if there was none.
func (d *outcomes) entry(k key, after set) *outcome {
	var room *outcome
	for i := range d.list {
		o := &d.list[i]
		if o.key == k {
			return o
		}
		if room == nil || o.chance < room.chance {
			room = o
		}
	}
	if len(d.list) < maxOutcomes {
		d.list = d.list[:len(d.list)+1]
		room = &d.list[len(d.list)-1]
	}
	room.key, room.chance, room.effect = k, 0, nil
	room.after.copy(after)
	return room
}

func (d *outcomes) chanceOf(k key) float64 {
	for i := range d.list {
		if d.list[i].key == k {
			return d.list[i].chance
		}
	}
	return 0
}

func (d *outcomes) chanceOfLabel(label int) (chance float64) {
	for i := range d.list {
		if d.list[i].after.has(label) {
			chance += d.list[i].chance
		}
	}
	return chance
}

// likeliest returns the first of the likeliest outcomes. There must be one.
func (d *outcomes) likeliest() *outcome {
	best := &d.list[0]
	for i := range d.list {
		if d.list[i].chance > best.chance {
			best = &d.list[i]
		}
	}
	return best
}

// forecast is the A-layer's response to a situation and an activity.
type forecast struct {
	outcomes
	fired []int // the laws
	// exact means that the one law that fired is exact.
	exact bool
	// weakest has the fewest tries, and the fewest cases, of the effects that fired. Both are 0 if none did.
	weakest struct{ tries, cases int }

	// base is the situation after the partial effects.
	base, scratch, nothing set

	// awake are the laws whose premise may hold in a situation. All activities share them.
	awake, candidates set
	awakeIn           key
	awakeVersion      uint64
}

func newForecast(labels, laws int) forecast {
	return forecast{
		outcomes: newOutcomes(labels), fired: make([]int, 0, laws),
		base: newSet(labels), scratch: newSet(labels), nothing: newSet(labels),
		awake: newSet(laws), candidates: newSet(laws),
	}
}

// state is a clean situation, and which of the places that look like it is meant.
type state struct {
	situation set
	key       key
	variant   int // an O-neuron, or none
}

// pass sends a situation and an activity through the A-layer. The result is valid until the next pass.
func (n *Network) pass(s state, activity int) *forecast {
	f := &n.forecast
	n.fire(s, activity)
	f.list, f.weakest.tries, f.weakest.cases = f.list[:0], 0, 0
	if f.exact {
		n.hearExact()
		return f
	}
	f.base.minus(s.situation, n.labels.erratic)
	var fails, otherwise *effect
	for _, id := range f.fired {
		for i := range n.actions.laws[id].effects {
			switch e := &n.actions.laws[id].effects[i]; {
			case e.role == failure && (fails == nil || e.exceeds(fails.share)):
				fails = e
			case e.role == fallback && (otherwise == nil || e.exceeds(otherwise.share)):
				otherwise = e
			case e.role == partial && 2*e.hits > e.tries:
				n.apply(e, f.base)
			}
		}
	}
	if fails == nil {
		n.hearArrivals(s, 1, otherwise)
		return f
	}
	if fails.hits < fails.tries {
		n.hearArrivals(s, 1-fails.chance(), otherwise)
	}
	o := f.entry(failed, f.nothing)
	o.chance, o.effect = o.chance+fails.chance(), fails
	f.relyOn(fails)
	return f
}

// fire finds the laws that apply: the most particular exact one, or else all that hold.
func (n *Network) fire(s state, activity int) {
	f, a := &n.forecast, &n.actions
	if f.awakeIn != s.key || f.awakeVersion != a.version {
		f.awakeIn, f.awakeVersion = s.key, a.version
		f.awake.copy(a.byLabel[len(a.byLabel)-1])
		for label := range s.situation.members {
			f.awake.or(f.awake, a.byLabel[label])
		}
	}
	overruling := none
	f.fired = f.fired[:0]
	for id := range f.candidates.and(f.awake, a.byActivity[activity]).members {
		switch l := &a.laws[id]; {
		case !l.holds(s.situation):
		case l.kind != exact:
			f.fired = append(f.fired, id)
		case l.present.equal(s.situation) && (l.variant == s.variant || l.variant == none && overruling == none):
			overruling = id
		}
	}
	f.exact = overruling != none
	if f.exact {
		f.fired = append(f.fired[:0], overruling)
	}
}

func (n *Network) hearExact() {
	f := &n.forecast
	effects, total := n.actions.laws[f.fired[0]].effects, 0
	for i := range effects {
		total += effects[i].hits
	}
	for i := range effects {
		e := &effects[i]
		k := failed
		if e.role != failure {
			k = e.add.key()
		}
		o := f.entry(k, e.add)
		o.chance, o.effect = float64(e.hits)/float64(total), e
		f.relyOn(e)
	}
}

// hearArrivals shares out the chance that the move does not fail. What the whole effects
// leave of it goes to a fallback, or else to the partial effects alone, and so to no change if there are none.
func (n *Network) hearArrivals(s state, chance float64, otherwise *effect) {
	f := &n.forecast
	for _, id := range f.fired {
		for i := range n.actions.laws[id].effects {
			switch e := &n.actions.laws[id].effects[i]; e.role {
			case whole:
				n.apply(e, f.scratch.copy(f.base))
				// Laws for one outcome are ranked by their chance, and the first speaks.
				if o := n.arriveAt(f.scratch, s); o.effect == nil || e.exceeds(o.effect.share) {
					o.chance, o.effect = e.chance(), e
				}
			case partial:
				f.relyOn(e)
			case failure, fallback:
			}
		}
	}
	total, sure := 0.0, 0
	for i := range f.list {
		o := &f.list[i]
		f.relyOn(o.effect)
		total += o.chance
		if o.chance == 1 {
			sure++
		}
	}
	if sure > 1 { // they have never met, so the better proven counts for more
		total = 0
		for i := range f.list {
			o := &f.list[i]
			o.chance = float64(o.chance * float64(o.effect.cases))
			total += o.chance
		}
	}
	const rounding = 1e-9
	left := 1 - total
	if left > rounding && otherwise != nil {
		o := f.entry(failed, f.nothing)
		o.chance, o.effect = left, otherwise
		if total == 0 {
			o.chance = otherwise.chance()
		}
		left -= o.chance
		f.relyOn(otherwise)
	}
	if left > rounding {
		n.arriveAt(f.base, s).chance += left
	}
	scale := chance / math.Max(total, 1)
	for i := range f.list {
		f.list[i].chance *= scale
	}
}

// arriveAt enters an outcome, with the labels that follow from the others.
func (n *Network) arriveAt(after set, from state) *outcome {
	k := after.key()
	if k != from.key && !n.labels.derived.empty() {
		n.derive(after)
		k = after.key()
	}
	return n.forecast.entry(k, after)
}

// apply makes a change. A label that comes puts out those that the user has declared it to exclude.
func (n *Network) apply(e *effect, situation set) {
	for label := range e.add.members {
		for rivals := n.labels.exclusive[label]; rivals != 0 && !situation.has(label); rivals &= rivals - 1 {
			situation.minus(situation, n.labels.declared[rivals.First()])
		}
	}
	e.apply(situation)
}

func (f *forecast) relyOn(e *effect) {
	if f.weakest.tries == 0 {
		f.weakest.tries, f.weakest.cases = e.tries, e.cases
	}
	f.weakest.tries, f.weakest.cases = min(f.weakest.tries, e.tries), min(f.weakest.cases, e.cases)
}

// count tells the laws that fired in the last pass what came of the move.
func (n *Network) count(came key, after set, newCase bool) {
	f := &n.forecast
	tally := func(e *effect, hit bool) {
		if e.tries == maxCount {
			e.share = share{(e.hits + 1) / 2, e.tries / 2}
		}
		e.tries++
		if hit {
			e.hits++
		}
		if hit && newCase && e.cases < maxCount {
			e.cases++
		}
	}
	foresaw := func(o outcome) bool { return o.effect != nil && o.effect.role == failure }
	excused := came == failed && !f.exact && slices.ContainsFunc(f.list, foresaw)
	for i := range f.list {
		if o := &f.list[i]; o.effect != nil && (!excused || o.key == failed) {
			tally(o.effect, o.key == came)
		}
	}
	for _, id := range f.fired {
		l := &n.actions.laws[id]
		l.firedAt = n.now
		for i := range l.effects {
			if e := &l.effects[i]; e.role == partial && came != failed {
				tally(e, e.shownBy(after))
			}
		}
	}
}

// maxCount keeps products of counts within 32 bits. Counts that reach it are halved.
const maxCount = 1 << 15
