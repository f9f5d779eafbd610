package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// imagination implements [network.Imagination] on a [network.Modeller].
type imagination struct {
	modeller   network.Modeller
	forecaster *law.Forecaster
	entered    int

	states     []law.State
	situations set.List
	numbers    set.Index
	// queue has the states that are worth following, of which so many have been.
	queue    []int
	queued   []bool // by state
	followed int

	reading, labels set.Set
	expected        []network.Belief
	starts          []network.Branch
	move            network.Move
	features        []int
}

// NewImagination implements [network.Imaginer].
func (l *Learner) NewImagination() network.Imagination {
	return &imagination{modeller: l, forecaster: law.NewForecaster(l.Model())}
}

func (m *imagination) Begin(features []int, expected []network.Expectation) []network.Branch {
	m.states, m.starts, m.expected, m.queue, m.queued, m.followed, m.entered = m.states[:0], m.starts[:0], m.expected[:0], m.queue[:0], m.queued[:0], 0, -1
	m.situations.Reset()
	m.numbers.Reset()
	for _, e := range expected {
		m.labels = set.FromInts(m.labels, e.Features).Sorted()
		m.expected = append(m.expected, network.Belief{State: law.State{Labels: m.situations.Add(m.labels), Place: e.Variant}, Chance: e.Chance})
	}
	m.reading = set.FromInts(m.reading, features)
	for _, b := range m.modeller.Locate(m.reading, m.expected) {
		state := m.number(b.State, len(m.states)+1)
		m.starts = append(m.starts, network.Branch{State: state, Chance: b.Chance})
		m.enqueue(state)
	}
	return m.starts
}

func (m *imagination) number(s law.State, limit int) int {
	if len(m.states) >= limit {
		return m.numbers.Find(s.Key())
	}
	number, fresh := m.numbers.Number(s.Key())
	if fresh {
		m.states, m.queued = append(m.states, law.State{Labels: m.situations.Add(s.Labels), Place: s.Place}), append(m.queued, false)
	}
	return number
}

func (m *imagination) enqueue(state int) {
	if !m.queued[state] {
		m.queue, m.queued[state] = append(m.queue, state), true
	}
}

func (m *imagination) Next() int {
	if m.followed == len(m.queue) {
		return -1
	}
	m.followed++
	return m.queue[m.followed-1]
}

func (m *imagination) Count() int { return len(m.states) }

func (m *imagination) State(state int) (id uint64, features []int, variant int) {
	s := m.states[state]
	m.labels, m.features = s.Labels.Copy(m.labels), m.features[:0]
	for _, label := range m.reading {
		if aside, lasts := m.modeller.IsAside(label); lasts || aside && state < len(m.starts) {
			m.labels = m.labels.With(label)
		}
	}
	for _, label := range m.labels {
		m.features = append(m.features, int(label))
	}
	return uint64(s.Key()), m.features, s.Place
}

func (m *imagination) Move(state, activity, limit int) *network.Move {
	const rare = 0.08
	from := m.states[state]
	if m.entered != state {
		m.forecaster.Enter(from)
		m.entered = state
	}
	f, move := m.forecaster.Next(activity), &m.move
	*move = network.Move{Branches: move.Branches[:0], Cases: f.Cases}
	move.Tries, move.Idle = m.modeller.Tried(from.Labels.Key(), activity)
	move.Tries = min(move.Tries, 16)
	if best := f.Likeliest().Effect; move.Cases == 0 || best != nil && best.Role == law.Fallback {
		move.Cases = m.modeller.Coverage(from.Labels, activity)
	}
	for _, o := range f.Outcomes {
		if o.Fails {
			move.Failure = o.Chance
		} else if to := m.number(o.State, limit); to >= 0 {
			move.Branches = append(move.Branches, network.Branch{State: to, Chance: o.Chance})
			if o.Chance > rare || m.hasBeenLeft(o.Situation) {
				m.enqueue(to)
			}
		}
	}
	return move
}

func (m *imagination) hasBeenLeft(situation set.Key) bool {
	for activity := range m.modeller.Model().Activities() {
		if tries, _ := m.modeller.Tried(situation, activity); tries > 0 {
			return true
		}
	}
	return false
}
