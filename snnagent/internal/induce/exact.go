package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// MaxEffects is how many effects one law has at most: enough for a die.
const MaxEffects = 6

// Explains tells whether a forecast accounts for a case's outcomes about as well as their own counts do.
// Where no law fires, so many cases bear out that nothing happens.
func (c *Context) Explains(f *law.Forecast, here experience.Case, cases int) bool {
	tried := f.Tried
	if len(f.Fired) == 0 {
		tried = cases
	}
	if len(here.Outcomes) == 1 {
		o := here.Outcomes[0]
		if f.Find(o.Fails(), o.Key) == f.Likeliest() || misread(tried, o) > 0 {
			return true
		}
		if !c.IsChancy(o.Count - 1) {
			return false
		}
	}
	var own stats.Outcomes
	likelihood := 0.0
	for _, o := range here.Outcomes {
		chance := 0.0
		if foreseen := f.Find(o.Fails(), o.Key); foreseen != nil {
			chance = foreseen.Chance
		}
		own.Add(o.Count)
		likelihood += max(float64(float64(o.Count)*stats.LogChance(chance)), min(misread(tried, o), 0))
	}
	return own.Likelihood() < likelihood+c.Proof
}

// misread is the evidence that an outcome is a fault of the sensors, and no exception to laws that have held so many times.
func misread(tried int, o experience.Outcome) float64 {
	if tried <= o.Count {
		return stats.Impossible
	}
	return stats.Log(tried) + stats.NamingBits - o.Weight
}

// Memoriser makes exact laws. Its zero value is ready for use.
type Memoriser struct {
	outcomes []experience.Outcome
	effects  []law.Effect
	sets     set.List
	removed  set.Set
}

// Exact returns the law that says just how a case has ended, for the caller to give a motor feature. If the outcomes are
// too many, it has the latest and the most frequent. It is valid until the next call.
func (m *Memoriser) Exact(here experience.Case) law.Law {
	m.outcomes, m.effects = append(m.outcomes[:0], here.Outcomes...), m.effects[:0]
	m.sets.Reset()
	if len(m.outcomes) > MaxEffects {
		slices.SortStableFunc(m.outcomes[1:], func(a, b experience.Outcome) int { return b.Count - a.Count })
	}
	for _, o := range m.outcomes[:min(len(m.outcomes), MaxEffects)] {
		e := law.Effect{Role: law.Failure, Held: o.Count, Tried: here.Tries, Cases: 1}
		if !o.Fails() {
			m.removed = here.Situation.Minus(o.After, set.Emptied(m.removed))
			e.Role, e.Change = law.Whole, law.Change{Add: o.After, Remove: m.sets.Add(m.removed)}
		}
		m.effects = append(m.effects, e)
	}
	return law.Law{Head: law.Head{Kind: law.Exact}, Premise: law.Premise{Present: here.Situation}, Effects: m.effects}
}
