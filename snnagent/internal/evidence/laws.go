package evidence

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// premise is the conditions of a law. The absent labels are its inhibitory synapses.
type premise struct{ present, absent set }

func newPremise(labels int) premise { return premise{newSet(labels), newSet(labels)} }

func (p premise) holds(situation set) bool {
	return p.present.within(situation) && !p.absent.meets(situation)
}

func (p premise) copy(other premise) {
	p.present.copy(other.present)
	p.absent.copy(other.absent)
}

func (p premise) clear() {
	clear(p.present)
	clear(p.absent)
}

func (p premise) key() key { return p.present.key().with(p.absent.key()) }

// change is the labels that are added, and those that are removed.
type change struct{ add, remove set }

func newChange(labels int) change { return change{newSet(labels), newSet(labels)} }

func (c change) between(before, after set) change {
	return change{c.add.minus(after, before), c.remove.minus(before, after)}
}

func (c change) apply(situation set) { situation.minus(situation, c.remove).or(situation, c.add) }

// shownBy tells whether a situation is as the change would leave it.
func (c change) shownBy(situation set) bool { return premise{c.add, c.remove}.holds(situation) }

func (c change) empty() bool { return c.add.empty() && c.remove.empty() }

func (c change) clear() { premise{c.add, c.remove}.clear() }

func (c change) key() key { return c.add.key().with(c.remove.key()) }

// role says how an effect combines with the others whose laws fire.
type role uint8

// The values are part of the memory file's format.
const (
	// A failure comes before all else: the other effects are those of a move that does not fail.
	failure role = iota
	// A partial effect is a part of what happens. All that fire come together.
	partial
	// A whole effect is one of the outcomes, which exclude each other.
	whole
	// A fallback is a failure whose conditions are not proven. It has only the chance that the whole effects leave.
	fallback
)

func (r role) fails() bool { return r == failure || r == fallback }

// effect is one thing that a law says, and how it has held.
type effect struct {
	change
	role role
	share
	// cases counts the distinct situations in which it has come.
	cases int
}

func (e *effect) chance() float64 { return float64(e.hits) / float64(e.tries) }

// maxEffects is how many effects an A-neuron holds: enough for a die.
const maxEffects = 6

// kind says where a law applies.
type kind uint8

// The values are part of the memory file's format.
const (
	unused kind = iota
	// A general law applies wherever its premise holds.
	general
	// An exact law gives all the outcomes in one whole situation, and overrules the others.
	exact
	// A derivation sets labels that follow from the others, after any change.
	derivation
	// An inherited law comes from a memory of format 1, which no longer has the cases that
	// proved it. It stays until an experience contradicts it.
	inherited
)

// head is all that tells a law from the others, apart from its premise.
type head struct {
	kind    kind
	motor   int // an M-neuron, or none for a derivation
	variant int // the O-neuron that an exact law is confined to, or none
}

// law is an A-neuron.
type law struct {
	head
	premise
	key     key // of the premise
	effects []effect
	firedAt int64
}

// worth decides which law a full layer gives up.
func (l *law) worth(now int64) float64 {
	cases := 0
	for i := range l.effects {
		cases += l.effects[i].cases
	}
	return worth(cases, l.firedAt, now)
}

func worth(support int, firedAt, now int64) float64 {
	if firedAt == now { // one experience counts at once, whatever it displaces
		return float64(1<<32 + support)
	}
	return float64(support) / float64(now-firedAt)
}

// lawLayer is the A-neurons. Its sets are of neurons, and follow from the laws.
type lawLayer struct {
	laws []law
	free set
	// stale laws are being learned again. They do not fire, and are given up first.
	stale set

	byActivity  []set
	derivations set
	// byLabel has each law under one of its present labels, or in the last set if it has none.
	byLabel []set
	// activities lists those that each M-neuron is a feature of.
	activities [][]int
	// version counts the changes of the sets, for what is computed from them.
	version uint64
}

func newLawLayer(shape network.Shape) lawLayer {
	layer := lawLayer{
		laws: make([]law, shape.Actions), free: newSet(shape.Actions), stale: newSet(shape.Actions),
		byActivity: newSets(len(shape.Activities), shape.Actions), derivations: newSet(shape.Actions),
		byLabel: newSets(shape.Features+1, shape.Actions), activities: make([][]int, shape.MotorFeatures),
	}
	const perLaw = 2 + 2*maxEffects
	sets, effects := newSets(shape.Actions*perLaw, shape.Features), make([]effect, shape.Actions*maxEffects)
	for id := range layer.laws {
		own, room := sets[id*perLaw:], effects[id*maxEffects:][:maxEffects:maxEffects]
		for i := range room {
			room[i].change = change{own[2+2*i], own[3+2*i]}
		}
		layer.laws[id] = law{premise: premise{own[0], own[1]}, effects: room[:0]}
		layer.free.add(id)
	}
	for activity, motor := range shape.Activities {
		for _, m := range motor {
			layer.activities[m] = append(layer.activities[m], activity)
		}
	}
	return layer
}

// connect enters a law in the sets through which it fires, or takes it out.
func (a *lawLayer) connect(id int, connected bool) {
	l := &a.laws[id]
	a.version++
	if l.kind == derivation {
		a.derivations.put(id, connected)
		return
	}
	for _, activity := range a.activities[l.motor] {
		a.byActivity[activity].put(id, connected)
	}
	// Labels that were met late tend to be rare, so the last wakes the law least often.
	trigger := l.present.last()
	if trigger == none {
		trigger = len(a.byLabel) - 1
	}
	a.byLabel[trigger].put(id, connected)
}

// wire gives a neuron a law with no effects yet.
func (a *lawLayer) wire(id int, h head, p premise) *law {
	l := &a.laws[id]
	l.copy(p)
	l.head, l.key, l.effects, l.firedAt = h, p.key(), l.effects[:0], 0
	a.free.remove(id)
	a.stale.remove(id)
	a.connect(id, true)
	return l
}

func (a *lawLayer) release(id int) {
	if a.laws[id].kind != unused {
		a.connect(id, false)
	}
	a.laws[id].kind = unused
	a.free.add(id)
	a.stale.remove(id)
}

// suspend silences a law. If it is learned again, it keeps its neuron.
func (a *lawLayer) suspend(id int) {
	a.connect(id, false)
	a.stale.add(id)
}

func (a *lawLayer) releaseStale() {
	for id := range a.stale.members {
		a.release(id)
	}
}

// find returns the neuron among some that has such a law and room for an effect, or none.
func (a *lawLayer) find(among set, h head, premise key) int {
	for id := range among.members {
		if l := &a.laws[id]; l.key == premise && l.head == h && (len(l.effects) < maxEffects || a.stale.has(id)) {
			return id
		}
	}
	return none
}

// held tells whether a suspended law has a partial effect.
func (a *lawLayer) held(h head, p premise, c change) bool {
	k := p.key()
	for id := range a.stale.members {
		l := &a.laws[id]
		if l.key == k && l.head == h && slices.ContainsFunc(l.effects, func(e effect) bool { return e.role == partial && e.key() == c.key() }) {
			return true
		}
	}
	return false
}

// adopt enters an effect that was last tried at some step, beside those with the same
// premise. It returns false if the layer is full of laws that are worth more.
func (n *Network) adopt(h head, p premise, e effect, triedAt int64) bool {
	a, k := &n.actions, p.key()
	n.spend(len(a.laws))
	peers := a.derivations
	if h.kind != derivation {
		peers = a.byActivity[a.activities[h.motor][0]]
	}
	id := a.find(peers, h, k)
	if id == none {
		id = n.recruit(h, k, worth(e.cases, triedAt, n.now))
		if id == none {
			return false
		}
		a.wire(id, h, p)
	}
	l := &a.laws[id]
	l.firedAt = max(l.firedAt, triedAt)
	l.append(e)
	return true
}

func (l *law) append(e effect) {
	l.effects = l.effects[:len(l.effects)+1]
	room := &l.effects[len(l.effects)-1]
	room.add.copy(e.add)
	room.remove.copy(e.remove)
	room.role, room.share, room.cases = e.role, e.share, e.cases
}

// recruit frees a neuron for a new law, or returns none.
func (n *Network) recruit(h head, premise key, worth float64) int {
	a := &n.actions
	id := a.find(a.stale, h, premise)
	if id == none {
		id = a.free.first()
	}
	if id == none {
		id = a.stale.last()
	}
	if id == none {
		n.spend(8 * len(a.laws))
		for i := range a.laws {
			// Other laws leave out what is derived, so they need the derivations.
			if w := a.laws[i].worth(n.now); w < worth && a.laws[i].kind != derivation {
				id, worth = i, w
			}
		}
	}
	if id != none {
		a.release(id)
	}
	return id
}
