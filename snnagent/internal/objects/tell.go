package objects

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Told is a law that a person has given. Its counts say how far to trust its chance.
type Told struct {
	Activity int
	relation.Law
}

// Tell adds laws, and mends them at once by the stored experiences. One that revises an earlier one takes its place. After an error nothing has changed.
func (l *Learner) Tell(laws []Told) error {
	all, count := make([][]relation.Law, len(l.Skills)), 0
	for i := range l.Skills {
		all[i] = slices.Clone(l.Skills[i].Told)
	}
	for _, t := range laws {
		all[t.Activity] = slices.DeleteFunc(all[t.Activity], t.revises)
	}
	for _, t := range laws {
		all[t.Activity] = append(slices.DeleteFunc(all[t.Activity], t.SaysTheSame), t.Law)
	}
	for _, told := range all {
		count += len(told)
	}
	learned := 0 // by the activities that are not to be learned again
	for i := range l.Skills {
		if len(all[i]) == len(l.Skills[i].Told) {
			learned += max(len(l.Skills[i].Laws)-len(all[i]), 0)
		}
	}
	if count += learned; count > l.params.Laws {
		return fmt.Errorf("the memory would hold %d laws: raise action_neurons (now %d)", count, l.params.Laws)
	}
	for i := range l.Skills {
		l.Skills[i].Told = all[i]
	}
	for _, t := range laws {
		for i := 0; len(t.Constants) > 0 && i < len(l.Cases(t.Activity)); i++ {
			widen(l.Cases(t.Activity)[i], t.Constants)
		}
	}
	for i := range l.Skills {
		if slices.ContainsFunc(laws, func(t Told) bool { return t.Activity == i }) {
			l.refit(i)
		}
	}
	l.version++
	return nil
}

// revises tells whether a law is another with conditions added or left out, or effects, or both.
func (t Told) revises(earlier relation.Law) bool {
	spell := func(l *relation.Law, literals []relation.Literal) (words []string) {
		for _, literal := range literals {
			words = append(words, l.Spell(literal))
		}
		return words
	}
	isNested := func(a, b []relation.Literal) bool {
		now, before := spell(&t.Law, a), spell(&earlier, b)
		return label.HasAll(now, before) || label.HasAll(before, now)
	}
	if isNested(t.Premise, earlier.Premise) && isNested(t.Effect, earlier.Effect) {
		return true
	}
	t.Names, earlier.Names = nil, nil // variables that were renamed are matched by their order
	return isNested(t.Premise, earlier.Premise) && isNested(t.Effect, earlier.Effect)
}

// IsTold tells whether an activity has any law that was told.
func (l *Learner) IsTold(activity int) bool { return len(l.Skills[activity].Told) > 0 }

// IsMended tells whether a law of an activity comes of one that was told, and says something else.
func (l *Learner) IsMended(activity int, law *relation.Law) bool {
	return law.Told > 0 && !law.SaysTheSame(l.Skills[activity].Told[law.Told-1])
}

// The ways in which experience can depart from a told law.
const (
	NeedsMore = iota
	NeedsLess
	DoesMore
	DoesLess
	Unreliable
	OtherLaw
)

// Departure is one, which Hits of Tries bear out.
type Departure struct {
	Told *relation.Law
	Kind int
	// Item is a condition, an effect or a law, in words.
	Item string
	// Other is that law.
	Other *relation.Law
	stats.Share
}

// Diff compares the laws of an activity with those that were told, and counts the stored experiences behind each difference.
func (l *Learner) Diff(activity int) (departures []Departure) {
	s, main := &l.Skills[activity], map[int]*relation.Law{}
	for i := range s.Laws {
		if law := &s.Laws[i]; law.Told > 0 && (main[law.Told] == nil || law.Held > main[law.Told].Held) {
			main[law.Told] = law
		}
	}
	for i := range s.Told {
		if law := main[i+1]; law != nil {
			departures = append(departures, l.compare(s, &s.Told[i], law)...)
		}
	}
	for i := range s.Laws {
		if law := &s.Laws[i]; len(s.Told) > 0 && law != main[law.Told] {
			words := law.Words(l.activities[activity].Predicate).String()
			departures = append(departures, Departure{&s.Told[max(law.Told-1, 0)], OtherLaw, words, law, stats.Share{Hits: law.Held, Tries: law.Tried}})
		}
	}
	return departures
}

func (l *Learner) compare(s *skill, told, law *relation.Law) (departures []Departure) {
	// count goes through the cases in which the law would have changed something under other conditions.
	count := func(kind int, literal relation.Literal, premise []relation.Literal, judge func(*lift.Case, *relation.Outcome, *stats.Share)) {
		d, variant := Departure{Told: told, Kind: kind, Item: law.Spell(literal)}, *law
		variant.Premise = premise
		for _, c := range s.cases {
			if outcomes := relation.Forecast([]relation.Law{variant}, c.Situation, c.Arguments); len(outcomes) > 0 && !outcomes[0].IsEmpty() {
				came, _ := l.explain(c, outcomes)
				judge(c, came, &d.Share)
			}
		}
		if d.Tries > 0 {
			departures = append(departures, d)
		}
	}
	for _, condition := range missingFrom(told.Premise, law.Premise) {
		count(NeedsMore, condition, missingFrom([]relation.Literal{condition}, law.Premise), func(c *lift.Case, came *relation.Outcome, failed *stats.Share) {
			if !law.Applies(c.Situation, c.Arguments) {
				failed.Count(came == nil)
			}
		})
	}
	for _, condition := range missingFrom(law.Premise, told.Premise) {
		stricter := *law
		stricter.Premise = append(slices.Clip(law.Premise), condition)
		count(NeedsLess, condition, law.Premise, func(c *lift.Case, came *relation.Outcome, worked *stats.Share) {
			if !stricter.Applies(c.Situation, c.Arguments) {
				worked.Count(came != nil)
			}
		})
	}
	for kind, effects := range [...][]relation.Literal{missingFrom(told.Effect, law.Effect), missingFrom(law.Effect, told.Effect)} {
		for _, effect := range effects {
			count(DoesMore+kind, effect, law.Premise, func(c *lift.Case, came *relation.Outcome, seen *stats.Share) {
				if f := (relation.Frame{Situation: c.Situation, Constants: law.Constants}); came != nil && !f.Holds(&effect, &came.Binding) {
					a := f.Ground(&effect, &came.Binding)
					seen.Count(c.Change.Add.Has(a) || c.Change.Remove.Has(a))
				}
			})
		}
	}
	if worked := (stats.Share{Hits: law.Held, Tries: law.Tried}); (stats.Share{Hits: told.Held, Tries: told.Tried}).Exceeds(worked) {
		departures = append(departures, Departure{told, Unreliable, "", nil, worked})
	}
	return departures
}

// missingFrom returns those of some literals that a list lacks.
func missingFrom(list, literals []relation.Literal) []relation.Literal {
	return slices.DeleteFunc(slices.Clone(literals), func(l relation.Literal) bool { return slices.Contains(list, l) })
}
