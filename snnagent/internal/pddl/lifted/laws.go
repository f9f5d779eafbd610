package lifted

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// sureShare is the least chance at which an outcome counts as free of chance.
const sureShare = 0.9

// readLaws makes an action of each likely law.
func (t *task) readLaws() {
	activities, stems := t.Activities(), []string{}
	for _, activity := range activities {
		stems = append(stems, t.names.claim(activity.Name, ""))
	}
	for i := range activities {
		activity, laws, name := &activities[i], t.Laws(i), stems[i]
		for j := range laws {
			l := &laws[j]
			if len(l.Effect) == 0 {
				continue
			}
			if !isLikeliest(laws, j, activity) {
				t.warnf("PDDL knows no chance, so an unlikely law is left out: %s", t.Describe(i, j))
				continue
			}
			if l.Chance() < sureShare {
				t.warnf("PDDL knows no chance, so a law is written as if it always held: %s", t.Describe(i, j))
			}
			a := &action{
				comment: t.Describe(i, j), activity: activity, effect: t.literals(l.Effect, l.Constants),
				premise: t.literals(slices.Concat(activity.Types, l.Premise), l.Constants),
			}
			for v := range l.Variables {
				a.parameters = append(a.parameters, parameter{name: relation.VariableName(v)})
			}
			if a.tidy() {
				if a.name, name = name, ""; a.name == "" {
					a.name = t.names.claim(stems[i], "")
				}
				t.actions = append(t.actions, a)
			}
		}
	}
}

func (t *task) warnf(format string, arguments ...any) {
	t.warnings = append(t.warnings, fmt.Errorf(format, arguments...))
}

// isLikeliest tells whether a law prevails over the others with its premise, and over the chance that none takes effect.
func isLikeliest(laws []relation.Law, which int, activity *relation.Activity) bool {
	own, chance, rest := laws[which].Words(activity.Predicate), laws[which].Chance(), 1.0
	for i := range laws {
		if w := laws[i].Words(activity.Predicate); w.Activity == own.Activity && slices.Equal(w.Premise, own.Premise) && slices.Equal(w.Unless, own.Unless) {
			if laws[i].Chance() > chance || laws[i].Chance() == chance && i < which {
				return false
			}
			rest -= laws[i].Chance()
		}
	}
	return chance >= rest
}

// rivalries warns of the laws whose outcome is often not the likeliest where they apply, in the stored situations.
// Another law or another binding then vies with it, and a planner would take whichever suits it.
func rivalries(source Source) (warnings []error) {
	for i, activity := range source.Activities() {
		laws := source.Laws(i)
		for j := range laws {
			if isLikeliest(laws, j, &activity) && isOftenBeaten(source, laws, &laws[j], &activity) {
				warnings = append(warnings, fmt.Errorf("a plan may count on one of several outcomes that a move has under the law %s", source.Describe(i, j)))
			}
		}
	}
	return warnings
}

func isOftenBeaten(source Source, laws []relation.Law, l *relation.Law, activity *relation.Activity) bool {
	const mostBindings = 8 // in one situation
	premise, tried, beaten := slices.Concat(activity.Types, l.Premise), 0, 0
	for s := range source.Situations() {
		f, limit := relation.Frame{Situation: s, Constants: l.Constants}, tried+mostBindings
		f.Match(premise, l.Variables, relation.Bind(), func(b relation.Binding) bool {
			likeliest := relation.Likeliest(relation.Forecast(laws, s, b[:activity.Arity]))
			if tried++; likeliest != nil && !likeliest.Equal(f.Change(l.Effect, &b)) {
				beaten++
			}
			return tried < limit
		})
	}
	return float64(beaten) > rare*float64(tried)
}
