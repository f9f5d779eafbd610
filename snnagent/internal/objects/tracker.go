package objects

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Tracker is an agent's recent past. It tells what holds when a reading may be faulty, and which moves
// keep ending otherwise than a memory says, as they may if that is not learning. Its zero value has no past.
type Tracker struct {
	moves []pastMove // the latest last
	here  pastMove
	// isHeld means that moves were barred at this step, and that none has been chosen.
	isHeld bool
}

type pastMove struct {
	step     uint64
	from     set.Key
	activity string
	// belief has what was taken to hold before it, and disputed the atoms in which the reading differed. Only the last two moves keep them.
	belief, disputed []string
	// misled is the bits of surprise that it did not end as it should have, by this version of the laws.
	misled   float64
	version  uint64
	pardoned bool
	// while has the atoms that settled what it was about, besides its arguments.
	while []string
	// futile means that no law applied, that nothing came of it, and that the memory, which had learned so many steps, did not learn that.
	futile  bool
	learned int64
}

// pastSteps is how long a move is remembered.
const pastSteps = 128

// Forget is for the start of an episode.
func (t *Tracker) Forget() { t.moves = nil }

// Arrive returns what holds at a step, with some further objects. A step that is decided again gets the same.
func (t *Tracker) Arrive(l *Learner, step uint64, reading, objects []string) (relation.Situation, error) {
	// The difference wraps if the steps have started again, or if this one is being decided again.
	t.moves = slices.DeleteFunc(t.moves, func(m pastMove) bool { return step-1-m.step > pastSteps })
	was := t.here.from
	t.here = pastMove{step: step, learned: l.Steps}
	s, err := l.Read(reading, objects...)
	if err != nil {
		return s, err
	}
	if n := len(t.moves); n > 0 && t.moves[n-1].step == step-1 {
		last := &t.moves[n-1]
		// The last move may have been chosen with another memory.
		if activity, c, err := l.readCase(last.belief, last.activity, false, reading, s.Names); err == nil {
			s = withOnly(t.follow(l, last, activity, c), s.Names)
		}
	}
	if t.here.from, t.here.belief = s.Key(s.Atoms), s.Labels(s.Atoms); t.here.from != was {
		t.Pardon()
	}
	return s, nil
}

// withOnly drops the objects that are neither among some nor in any atom.
func withOnly(s relation.Situation, names relation.Names) relation.Situation {
	if len(s.Names) == len(names) {
		return s
	}
	kept := make([]bool, len(s.Names))
	for _, object := range append(s.Objects(), s.FindAll(names)...) {
		kept[object] = true
	}
	part := s.Part(kept)
	return relation.Situation{Names: part.Names, Atoms: part.Of(s.Atoms)}
}

// Pardon gives each barred move another try if the agent is waiting, for then no step passes that would end a bar.
func (t *Tracker) Pardon() {
	for i := 0; t.isHeld && i < len(t.moves); i++ {
		t.moves[i].pardoned = true
	}
}

// follow takes what the last move should have left, where a reading that is known to be faulty differs from it for the first time.
func (t *Tracker) follow(l *Learner, last *pastMove, activity int, c *lift.Case) relation.Situation {
	// A law that fails more often than by chancy more likely lacks a condition.
	const sound, chancy = 1.0 / 256, 1.0 / 4
	outcomes := l.Forecast(c.Situation, relation.Move{Activity: activity, Arguments: c.Arguments})
	came, surprise := l.explain(c, outcomes)
	last.misled, last.version, last.futile = 0, l.version, len(outcomes) == 0 && surprise < stats.Significant && last.learned == l.Steps
	if len(outcomes) > 0 && came == nil && !outcomes[0].IsEmpty() || relation.Likeliest(outcomes) != nil && came != &outcomes[0] {
		likeliest := &outcomes[0]
		_, tried := l.Laws(activity)[likeliest.Law].Counts()
		last.misled = -stats.LogChance(max(min(1-likeliest.Chance, chancy), l.noise.Slip, 1/float64(tried+2)))
		last.while = about(&l.Laws(activity)[likeliest.Law], c, &likeliest.Binding)
	} else if last.futile && len(c.Arguments) == 0 {
		last.while = c.Labels(slices.DeleteFunc(slices.Clone(c.Atoms), func(r relation.Relation) bool { return len(r.Tuples) > 1 }))
	}
	read, expected := c.Apply(c.Change), c.Atoms
	if came != nil {
		expected = c.Apply(came.Change)
	}
	isDoubted := func(a relation.Atom) bool {
		if rate := l.noise.Rate(a.Predicate); rate < sound || rate >= lift.Erratic || slices.Contains(last.disputed, c.Spell(a)) {
			return false
		}
		t.here.disputed = append(t.here.disputed, c.Spell(a))
		return true
	}
	return relation.Situation{Names: c.Names, Atoms: read.Apply(relation.Change{Add: expected.Minus(read).Filter(isDoubted), Remove: read.Minus(expected).Filter(isDoubted)})}
}

// about returns the atoms of a law's premise that are about objects which are no arguments.
func about(l *relation.Law, c *lift.Case, b *relation.Binding) (atoms []string) {
	f := relation.Frame{Situation: c.Situation, Constants: l.Constants}
	for _, literal := range l.Premise {
		if !literal.Negated && literal.Predicate != relation.Same && slices.ContainsFunc(literal.Arguments(), func(t relation.Term) bool { return int(t) >= len(c.Arguments) }) {
			atoms = append(atoms, c.Spell(f.Ground(&literal, b)))
		}
	}
	return atoms
}

// Depart notes the move that is chosen for the step of the last arrival.
func (t *Tracker) Depart(activity string) {
	if n := len(t.moves); n > 1 {
		t.moves[n-2].belief, t.moves[n-2].disputed = nil, nil
	}
	t.here.activity, t.isHeld = activity, false
	t.moves = append(t.moves, t.here)
}

// Repeats counts the times that a move was made lately in a situation, given its key.
func (t *Tracker) Repeats(situation set.Key, activity string) (count int) {
	for i := range t.moves {
		if t.moves[i].from == situation && t.moves[i].activity == activity {
			count++
		}
	}
	return count
}

// isLike tells whether two are one move about the same objects.
func (m *pastMove) isLike(other *pastMove) bool {
	return m.activity == other.activity && slices.Equal(m.while, other.while)
}

// Futile lists the experiments that have lately come to nothing more often than slips account for, unknown to the memory.
func (t *Tracker) Futile(l *Learner) (bars []relation.Bar) {
	for i := range t.moves {
		m, times := &t.moves[i], 0
		for j := 0; j <= i && m.futile; j++ {
			if t.moves[j].futile && t.moves[j].isLike(m) {
				times++
			}
		}
		if -float64(times)*stats.LogChance(l.noise.Slip) > stats.Significant/2 {
			bars = append(bars, relation.Bar{Activity: m.activity, While: m.while})
		}
	}
	return bars
}

// Barred lists the moves that have just misled the agent more often in a row than bad luck accounts for.
// A memory that learns expects less of such a move each time, so the run is judged by its greatest surprise.
func (t *Tracker) Barred(l *Learner) (bars []relation.Bar) {
	const rest = 16 // steps, after which such a move gets another try
	for i := range t.moves {
		m, times, greatest := &t.moves[i], 0, 0.0
		if m.misled == 0 || m.pardoned || m.version != l.version || t.here.step-m.step > rest {
			continue
		}
		for _, earlier := range t.moves[:i+1] {
			if earlier.activity == m.activity && earlier.misled == 0 {
				times, greatest = 0, 0
			} else if earlier.isLike(m) {
				times, greatest = times+1, max(greatest, earlier.misled)
			}
		}
		if float64(times)*greatest > stats.Significant+2 {
			bars = append(bars, relation.Bar{Activity: m.activity, While: m.while})
		}
	}
	t.isHeld = len(bars) > 0
	return bars
}
