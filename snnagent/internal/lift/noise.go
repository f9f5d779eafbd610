package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Tally is what the cases of one activity say of faults and chance. It is part of the memory file's format.
type Tally struct {
	Faults   []Faults `json:"faults,omitempty"`
	Readings int      `json:"readings,omitempty"`
	// OneOffs counts the effects, after the commonest, that have come just once.
	OneOffs int `json:"one_offs,omitempty"`
	// Slips of Tries did nothing though a law applied. One that a condition was made to fit counts too.
	Slips int `json:"slips,omitempty"`
	Tries int `json:"tries,omitempty"`
}

// Faults are those of one predicate.
type Faults struct {
	relation.Predicate
	// Read counts its atoms, and Unexplained the changes that no effect accounts for. OneOff counts those that only a one-off does.
	Read        int `json:"read"`
	Unexplained int `json:"unexplained,omitempty"`
	OneOff      int `json:"one_off,omitempty"`
}

func (t *Tally) of(p relation.Predicate) *Faults {
	i, found := slices.BinarySearchFunc(t.Faults, p, Faults.Compare)
	if !found {
		t.Faults = slices.Insert(t.Faults, i, Faults{Predicate: p})
	}
	return &t.Faults[i]
}

func (t *Tally) count(c *Case, explained relation.Change) {
	read := func(atoms relation.Atoms, times int) {
		for _, r := range atoms {
			t.of(r.Predicate).Read += times * len(r.Tuples)
		}
	}
	t.Readings += 2
	read(c.Atoms, 2)
	read(c.Change.Add, 1)
	read(c.Change.Remove, -1)
	for a := range c.mismatches(explained) {
		t.of(a.Predicate).Unexplained++
	}
}

// Count takes all of a case's changes for faults. Earlier cases fade, so the tally stays small.
func (t *Tally) Count(c *Case) {
	const most, mostPredicates = 1 << 14, 1024
	t.count(c, relation.Change{})
	if t.Readings > most || len(t.Faults) > mostPredicates || slices.ContainsFunc(t.Faults, func(f Faults) bool { return f.Read > most }) {
		for i := range t.Faults {
			t.Faults[i].Read, t.Faults[i].Unexplained = t.Faults[i].Read/2, t.Faults[i].Unexplained/2
		}
		t.Readings /= 2
		t.Faults = slices.DeleteFunc(t.Faults, func(f Faults) bool { return f.Read == 0 })
	}
}

// Valid tells whether a tally from a file is sound.
func (t *Tally) Valid() bool {
	within := func(counts ...int) bool { return slices.Min(counts) >= 0 && slices.Max(counts) < 1<<40 }
	return within(t.Readings, t.OneOffs, t.Slips, t.Tries-t.Slips) && !slices.ContainsFunc(t.Faults, func(f Faults) bool { return !within(f.Read, f.Unexplained, f.OneOff) })
}

// Noise is how far experiences can be trusted.
type Noise struct {
	predicates map[relation.Predicate]rate
	usual      rate
	// Slip is the chance that a move which should work does nothing.
	Slip float64
}

// rate is the chance that an atom changes for no reason, and the bits that such a change takes to describe.
// A label that is seldom there may often go, and still seldom come: comingBits are those of its coming.
type rate struct{ chance, bits, comingBits float64 }

const (
	// Erratic is the rate from which a predicate is taken to come and go by itself.
	Erratic = 1.0 / 3
	// worstSensor is the most that an atom is taken to be missed, and soundest the least rate of all.
	worstSensor, soundest = 1.0 / 8, 1.0 / (1 << 24)
)

func newRate(chance float64) rate {
	bounded := min(max(chance, soundest), Erratic)
	return rate{chance: chance, bits: stats.LogChance((1 - bounded) / bounded)}
}

// Estimate pools the tallies of all activities. Each predicate's rate is shrunk towards that of them all (empirical Bayes).
// Sensors are taken to be sound until there is evidence, so that one experience teaches an effect.
func Estimate(tallies []Tally) Noise {
	const (
		soundRate, borrowed = 1.0 / (1 << 16), 16
		// mostOneOffs is as many as a few rare effects make. Faults make more, each of which would else be learned as an effect.
		mostOneOffs = 2
		// seenOnce is how often a counter's value is read: after one move, and before the next.
		seenOnce = 2
	)
	var all Tally
	for _, t := range tallies {
		all.Readings, all.OneOffs, all.Slips, all.Tries = all.Readings+t.Readings, all.OneOffs+t.OneOffs, all.Slips+t.Slips, all.Tries+t.Tries
	}
	read, faults := 0, 0
	for _, t := range tallies {
		for _, f := range t.Faults {
			if all.OneOffs > mostOneOffs {
				f.Unexplained += f.OneOff
			}
			sum := all.of(f.Predicate)
			sum.Read, sum.Unexplained, read, faults = sum.Read+f.Read, sum.Unexplained+f.Unexplained, read+f.Read, faults+f.Unexplained
		}
	}
	n := Noise{map[relation.Predicate]rate{}, newRate((float64(faults) + soundRate) / float64(read+1)), (float64(all.Slips) + 1.0/16) / float64(all.Tries+4)}
	for _, f := range all.Faults {
		r := newRate((float64(f.Unexplained) + float64(borrowed*n.usual.chance)) / float64(f.Read+borrowed))
		if f.Arity == 0 && f.Read > seenOnce {
			r.comingBits = newRate(float64(f.Unexplained+1) / float64(max(all.Readings-f.Read, 0)+1)).bits
		}
		n.predicates[f.Predicate] = r
	}
	return n
}

func (n *Noise) of(p relation.Predicate) rate {
	if r, known := n.predicates[p]; known {
		return r
	}
	return n.usual
}

// Level is the bits of a usual fault, rounded down to an even number. Laws that were found at another level are out of date.
func (n *Noise) Level() int { return int(n.usual.bits) &^ 1 }

// Rate is the chance that an atom which is read is gone at the next reading for no reason, or the other way round.
func (n *Noise) Rate(p relation.Predicate) float64 { return n.of(p).chance }

// bits is the evidence that a change of an atom is an effect. It is less if the atom is one of many that might as well have changed.
func (n *Noise) bits(c *Case, a relation.Atom, went bool) float64 {
	if a.Arity == 0 && !went {
		return max(n.of(a.Predicate).bits, n.of(a.Predicate).comingBits)
	}
	alike := 0
	for i, object := range a.Objects() {
		if !slices.Contains(c.Arguments, object) {
			a.Tuple[i] = relation.Unbound
		}
	}
	if slices.Contains(a.Objects(), relation.Unbound) {
		for _, t := range c.Of(a.Predicate) {
			if a.Fits(t) {
				alike++
			}
		}
	}
	return max(n.of(a.Predicate).bits-stats.Log(alike), 0)
}

// Surprise is the bits that it takes to put down to faults all in which a case differs from what was expected.
func (n *Noise) Surprise(c *Case, expected relation.Change) (bits float64) {
	for a, went := range c.mismatches(expected) {
		bits += n.bits(c, a, went)
	}
	return bits
}

// beyondFaults is the evidence that a share has more misses than faults at some rate would make.
func beyondFaults(s stats.Share, rate float64) float64 {
	if float64(s.Misses()) <= rate*float64(s.Tries) {
		return 0
	}
	return s.Marginal() - s.LikelihoodAt(1-rate)
}
