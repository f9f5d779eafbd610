package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// imagination implements [network.Imagination].
type imagination struct {
	*Network
	states  []imagined
	words   []uint64 // the states' situations
	numbers map[imagined]int
	// queue has the states that are worth following, of which so many have been.
	queue    []int
	queued   []bool // by state
	followed int
	// aside has the erratic labels of the reading. They hold now, and later if they are lasting.
	aside set

	starts   []network.Branch
	move     network.Move
	features []int
}

type imagined struct {
	key     key
	variant int
}

// NewImagination implements [network.Imaginer].
func (n *Network) NewImagination() network.Imagination {
	return &imagination{Network: n, numbers: map[imagined]int{}, aside: newSet(n.shape.Features)}
}

// unexpected is the chance that the agent is not where its last move should have led, as when
// a law is wrong or someone has carried it off.
const unexpected = 0.02

// Begin implements [network.Imagination]. What the last move should have led to is the prior for the reading.
func (m *imagination) Begin(features []int, expected []network.Expectation) []network.Branch {
	m.states, m.words, m.starts = m.states[:0], m.words[:0], m.starts[:0]
	clear(m.numbers)
	o := &m.objects
	reading := m.work.reading.from(features)
	m.aside.and(reading, m.labels.erratic)
	b := m.interpret(reading)
	meant, evidence := m.work.meant, 0.0
	if o.noisy {
		_, evidence = o.explain(meant)
	}
	for _, e := range expected {
		situation := m.work.settled.from(e.Features)
		situation.minus(situation, m.labels.erratic)
		chance := 0.0
		if o.noisy {
			const most = 200 // bits, which keeps the sums finite
			chance = e.Chance * portable.Exp2(min(o.likelihood(situation, meant)-evidence, most))
		} else if situation.equal(meant) {
			chance = e.Chance / unexpected // as the reading is one of many
		}
		if chance > 0 {
			situation.or(situation, m.work.labels.and(reading, m.labels.cues))
			m.start(situation, e.Variant-1, chance)
		}
	}
	for i := range b.list {
		m.start(b.list[i].after, none, unexpected*b.list[i].chance)
	}
	return m.keepLikelyStarts()
}

// start adds to the chance of a state. If its variant is not known, each has its share.
func (m *imagination) start(situation set, variant int, chance float64) {
	o, k := &m.objects, situation.key()
	add := func(variant int, chance float64) {
		state := m.number(situation, imagined{k, variant}, len(m.states)+1)
		if state == len(m.starts) {
			m.starts = append(m.starts, network.Branch{State: state})
		}
		m.starts[state].Chance += float64(chance)
	}
	isVariant := func(c int) bool { return o.variants.has(c) && o.concepts[c].key == k }
	if variant >= 0 && variant < len(o.concepts) && isVariant(variant) {
		add(variant, chance)
		return
	}
	visits := 0
	for c := range o.variants.members {
		if isVariant(c) {
			visits += o.concepts[c].visits
		}
	}
	if visits == 0 {
		add(none, chance)
		return
	}
	for c := range o.variants.members {
		if isVariant(c) {
			add(c, chance*float64(o.concepts[c].visits)/float64(visits))
		}
	}
}

// keepLikelyStarts drops the states that are not worth planning from, and makes the chances add up to 1.
func (m *imagination) keepLikelyStarts() []network.Branch {
	const negligible = 0.002 // of the likeliest
	most, total, kept := 0.0, 0.0, 0
	for _, start := range m.starts {
		most = max(most, start.Chance)
	}
	clear(m.numbers)
	for i, start := range m.starts {
		if start.Chance >= negligible*most {
			m.situation(kept).copy(m.situation(i))
			m.states[kept], m.starts[kept], m.numbers[m.states[i]] = m.states[i], network.Branch{State: kept, Chance: start.Chance}, kept
			kept, total = kept+1, total+start.Chance
		}
	}
	m.states, m.starts, m.words = m.states[:kept], m.starts[:kept], m.words[:kept*m.store.width]
	m.queue, m.queued, m.followed = m.queue[:0], m.queued[:0], 0
	for i := range m.starts {
		m.starts[i].Chance /= total
		m.enqueue(i)
	}
	return m.starts
}

func (m *imagination) situation(state int) set { return m.words[state*m.store.width:][:m.store.width] }

// number returns a state's number, or none if it is new and there is no room.
func (m *imagination) number(situation set, s imagined, limit int) int {
	number, known := m.numbers[s]
	switch {
	case known:
		return number
	case len(m.states) >= limit:
		return none
	}
	m.numbers[s] = len(m.states)
	m.states, m.words = append(m.states, s), append(m.words, situation...)
	return len(m.states) - 1
}

func (m *imagination) enqueue(state int) {
	for len(m.queued) <= state {
		m.queued = append(m.queued, false)
	}
	if !m.queued[state] {
		m.queue, m.queued[state] = append(m.queue, state), true
	}
}

// Next implements [network.Imagination].
func (m *imagination) Next() int {
	if m.followed == len(m.queue) {
		return none
	}
	m.followed++
	return m.queue[m.followed-1]
}

// rareChance is that of an outcome which is followed only into a situation that has been met. Rare
// outcomes are where faults that were taken for true end up, and they lead to ever stranger situations.
const rareChance = 0.08

func (m *imagination) hasBeenLeft(situation set) bool {
	id := m.familiarity.identify(situation)
	for activity := range m.shape.Activities {
		if m.familiarity.find(id, activity).Tries > 0 {
			return true
		}
	}
	return false
}

// Count implements [network.Imagination].
func (m *imagination) Count() int { return len(m.states) }

// State implements [network.Imagination].
func (m *imagination) State(state int) (id uint64, features []int, variant int) {
	s, shown := m.states[state], m.work.labels.copy(m.aside)
	if state >= len(m.starts) {
		shown.and(shown, m.labels.lasting)
	}
	m.features = m.features[:0]
	for label := range shown.or(shown, m.situation(state)).members {
		m.features = append(m.features, label)
	}
	return uint64(s.key.with(key(s.variant))), m.features, s.variant + 1
}

// Move implements [network.Imagination].
func (m *imagination) Move(number, activity, limit int) *network.Move {
	from := state{m.situation(number), m.states[number].key, m.states[number].variant}
	f, move := m.pass(from, activity), &m.move
	tried := m.familiarity.find(m.familiarity.identify(from.situation), activity)
	*move = network.Move{Branches: move.Branches[:0], Cases: f.weakest.cases, Tries: int(tried.Tries)}
	// A fallback says only that no success has been seen, and so no more than no law does.
	if best := f.likeliest().effect; move.Cases == 0 || best != nil && best.role == fallback {
		move.Cases = m.coverage.least(activity, from.situation)
	}
	if tried.Tries > 0 {
		move.Idle = int(min(tried.age(m.now), 1<<30))
	}
	for i := range f.list {
		o, to := &f.list[i], number
		if o.key == failed {
			move.Failure = o.chance
			continue
		}
		if o.key != from.key {
			to = m.number(o.after, imagined{o.key, m.objects.variantAt(o.key, wayIn(from.key, activity))}, limit)
		}
		if to == none {
			continue
		}
		move.Branches = append(move.Branches, network.Branch{State: to, Chance: o.chance})
		if o.chance > rareChance || m.hasBeenLeft(o.after) {
			m.enqueue(to)
		}
	}
	return move
}
