package pddl_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/pddl"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// compiled is a model beside its text. Labels and activities are named by their numbers.
type compiled struct {
	*law.Forecaster
	model      *law.Model
	has, lacks []string // by label; lacks is empty where the domain has no such fact
	avoid      set.Set
	export     snnagent.PDDL
	actions    solver
	warnings   string
}

func names(labels set.Set) (names []string) {
	for _, l := range labels {
		names = append(names, fmt.Sprint(l))
	}
	return label.Set(names)
}

// compile takes each label to have been met with all others and with none, unless it is given the known situations.
func compile(model *law.Model, labels int, start, avoid, aside set.Set, known ...set.Set) *compiled {
	source := pddl.Source{Model: model, Aside: aside}
	for _, situation := range known {
		source.Known = append(source.Known, names(situation))
	}
	for l := range labels {
		source.Labels = append(source.Labels, fmt.Sprint(l))
	}
	if known == nil {
		source.Known = [][]string{source.Labels}
		for _, name := range source.Labels {
			source.Known = append(source.Known, []string{name})
		}
	}
	for activity := range model.Activities() {
		source.Activities = append(source.Activities, fmt.Sprint(activity))
	}
	task := pddl.Task{Start: names(start), Avoid: names(avoid)}
	actions, warnings := pddl.Compile(source, task)
	c := &compiled{Forecaster: law.NewForecaster(model), model: model, avoid: avoid, warnings: fmt.Sprint(warnings)}
	c.export.Domain, _, c.export.Activities = pddl.Write(pddl.Domain{Actions: actions, Vocabulary: source.Labels, Activities: source.Activities}, task)
	c.actions = newSolver(c.export)
	for _, name := range source.Labels {
		c.has, c.lacks = append(c.has, "has-"+name), append(c.lacks, "")
		if strings.Contains(c.export.Domain, "(lacks-"+name+")") {
			c.lacks[len(c.lacks)-1] = "lacks-" + name
		}
	}
	return c
}

func (c *compiled) facts(situation set.Set, unharmed bool) (facts []string) {
	for l := range c.has {
		if situation.Has(set.Label(l)) {
			facts = append(facts, c.has[l])
		} else if c.lacks[l] != "" {
			facts = append(facts, c.lacks[l])
		}
	}
	if unharmed {
		facts = append(facts, "unharmed")
	}
	return label.Set(facts)
}

func (c *compiled) isSound(situation set.Set) bool {
	return c.Derive(situation).Equal(situation) && !slices.ContainsFunc(c.model.AllGroups(), func(g law.Group) bool {
		there := g.Labels.Shared(situation)
		return there > 1 || there == 0 && g.Complete
	})
}

// wantAgreement holds the actions to the forecaster in one situation, and counts the moves that change it.
func (c *compiled) wantAgreement(t *testing.T, situation set.Set) (changes int) {
	t.Helper()
	before := c.facts(situation, true)
	for activity := range c.model.Activities() {
		after := c.Move(law.State{Labels: situation}, activity).Likeliest().Labels
		name, applies, moves := fmt.Sprint(activity), false, !after.Equal(situation)
		for _, a := range c.actions {
			if a.activity != name || !label.HasAll(before, a.needs) {
				continue
			}
			if applies = true; !slices.Equal(a.apply(before), c.facts(after, !after.Meets(c.avoid))) {
				t.Fatalf("%v + %d is forecast as %v, but there is the action %+v", situation, activity, after, a)
			}
		}
		if applies != moves {
			t.Fatalf("%v + %d is forecast as %v, and that an action applies is %v", situation, activity, after, applies)
		}
		if moves {
			changes++
		}
	}
	return changes
}

// wantAgreementFrom follows the forecasts from some situations through so many that are sound.
func (c *compiled) wantAgreementFrom(t *testing.T, situations []set.Set, limit int) (changes int) {
	t.Helper()
	seen := map[set.Key]bool{}
	for ; len(situations) > 0 && len(seen) < limit; situations = situations[1:] {
		if s := situations[0]; !seen[s.Key()] && c.isSound(s) {
			seen[s.Key()] = true
			changes += c.wantAgreement(t, s)
			for activity := range c.model.Activities() {
				situations = append(situations, c.Move(law.State{Labels: s}, activity).Likeliest().Labels.Copy(nil))
			}
		}
	}
	return changes
}

// tangle makes models with every kind of law, of which few make sense.
type tangle struct {
	*rand.Rand
	*law.Model
}

// Derived laws set the labels from firstDerived on.
const firstDerived, tangleLabels = 7, 10

func (g tangle) some(from, to, most int) (labels set.Set) {
	for range g.IntN(most + 1) {
		labels = labels.With(set.Label(from + g.IntN(to-from)))
	}
	return labels
}

func (g tangle) premise(labels int) law.Premise {
	present := g.some(0, labels, 2)
	return law.Premise{Present: present, Absent: g.some(0, labels, 1).Without(present...)}
}

func (g tangle) effect(role law.Role) law.Effect {
	e := law.Effect{Role: role, Tried: 1 + g.IntN(5), Cases: 1 + g.IntN(3)}
	if e.Held = min(1+g.IntN(e.Tried+1), e.Tried); !role.Fails() {
		if e.Add = g.some(0, tangleLabels, 2); len(e.Add) == 2 && g.Excludes(e.Add[0], e.Add[1]) {
			e.Add = e.Add[:1]
		}
		e.Remove = g.some(0, tangleLabels, 2).Without(e.Add...)
	}
	return e
}

func newTangle(seed uint64) tangle {
	g := tangle{rand.New(rand.NewPCG(seed, 0)), law.NewModel([][]int{{0, 2}, {1, 2}})}
	for range g.IntN(4) {
		if labels := g.some(0, tangleLabels, 5); len(labels) > 0 {
			g.AddGroup(law.Group{Labels: labels, Complete: g.IntN(2) == 0})
		}
	}
	for range g.IntN(9) {
		l := law.Law{Head: law.Head{Kind: law.General, Motor: g.IntN(3)}, Premise: g.premise(tangleLabels)}
		for range 1 + g.IntN(2) {
			l.Effects = append(l.Effects, g.effect([]law.Role{law.Failure, law.Fallback, law.Partial, law.Partial, law.Whole, law.Whole, law.Whole}[g.IntN(7)]))
		}
		g.Add(l)
	}
	for range g.IntN(2) * g.IntN(5) {
		e := g.effect(law.Whole)
		e.Add = g.some(firstDerived, tangleLabels, 1)
		e.Remove = g.some(firstDerived, tangleLabels, 2).Without(e.Add...)
		g.Add(law.Law{Head: law.Head{Kind: law.Derived}, Premise: g.premise(firstDerived), Effects: []law.Effect{e}})
	}
	for range g.IntN(6) {
		g.Add(law.Law{
			Head: law.Head{Kind: law.Exact, Motor: g.IntN(2), Place: g.IntN(4) / 3}, Premise: law.Premise{Present: g.some(0, tangleLabels, 5)},
			Effects: []law.Effect{g.effect(law.Whole), g.effect(law.Role(2 * g.IntN(2)))},
		})
	}
	return g
}

func TestActionsGiveTheLikeliestOutcomeInRandomModels(t *testing.T) {
	changes := 0
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := newTangle(seed)
			c := compile(g.Model, tangleLabels, nil, g.some(0, tangleLabels, 2), nil)
			require.NotContains(t, c.warnings, "missing")
			var sound []set.Set
			for bits := range 1 << tangleLabels {
				var situation set.Set
				for l := range set.Label(tangleLabels) {
					if bits>>l&1 == 1 {
						situation = append(situation, l)
					}
				}
				if c.isSound(situation) {
					sound = append(sound, situation)
				}
			}
			if len(sound) == 0 {
				return
			}
			changes += c.wantAgreementFrom(t, sound, len(sound))
			for range 4 { // with what it may then assume of labels that are never together
				start, known := sound[g.IntN(len(sound))], sound[g.IntN(len(sound))]
				compile(g.Model, tangleLabels, start, c.avoid, nil, known).wantAgreementFrom(t, []set.Set{start, known}, len(sound))
			}
		})
	}
	require.Greater(t, changes, 10_000, "the models must do something")
}

func general(role law.Role, present, add, remove set.Set) law.Law {
	return law.Law{
		Head: law.Head{Kind: law.General}, Premise: law.Premise{Present: present},
		Effects: []law.Effect{{Change: law.Change{Add: add, Remove: remove}, Role: role, Held: 9, Tried: 9, Cases: 9}},
	}
}

func modelOf(groups []set.Set, laws ...law.Law) *law.Model {
	model := law.NewModel(law.Plain(1))
	for _, labels := range groups {
		model.AddGroup(law.Group{Labels: labels, Complete: true})
	}
	for _, l := range laws {
		model.Add(l)
	}
	return model
}

func TestCasesStayFew(t *testing.T) {
	of := set.Of
	dial, step := []set.Set{of(0, 1, 2), of(3, 4)}, general(law.Whole, of(0), of(1), of(0))
	exactly := func(l law.Law) law.Law { l.Kind = law.Exact; return l }
	derived := func(l law.Law) law.Law { l.Kind = law.Derived; return l }
	for name, test := range map[string]struct {
		model *law.Model
		want  []string
	}{
		"rivals never fire together": {
			modelOf(dial, step, general(law.Whole, of(1), of(2), nil)),
			[]string{"[has-0] [has-1] [has-0]", "[has-1] [has-2] [has-1]"},
		},
		"a failure's rival is asked for": {
			modelOf(dial, step, general(law.Failure, of(3), nil, nil)),
			[]string{"[has-0 has-4] [has-1] [has-0]"},
		},
		"partial effects come together": {
			modelOf(dial, general(law.Partial, of(0), of(1), nil), general(law.Partial, of(0), of(5), nil)),
			[]string{"[has-0] [has-1 has-5] [has-0]"},
		},
		"what goes wherever it is needs no condition": {
			modelOf(dial, step, general(law.Partial, of(0, 5), nil, of(5))),
			[]string{"[has-0] [has-1] [has-0 has-5]"},
		},
		"a law that another covers has no action": {
			modelOf(dial, general(law.Whole, of(0, 3), of(1), of(0)), step),
			[]string{"[has-0] [has-1] [has-0]"},
		},
		"an exact law that agrees has no action": {
			modelOf(dial, step, exactly(general(law.Whole, of(0, 3), of(1), of(0)))),
			[]string{"[has-0] [has-1] [has-0]"},
		},
		"a derived law elsewhere splits nothing": {
			modelOf(dial, step, derived(general(law.Whole, of(3), of(5), nil))),
			[]string{"[has-0] [has-1] [has-0]"},
		},
		"half an effect has no action": {modelOf(dial, general(law.Partial, of(0), nil, of(0))), nil},
	} {
		var got []string
		for _, a := range compile(test.model, 6, nil, nil, nil).actions {
			got = append(got, fmt.Sprint(a.needs[:len(a.needs)-1], a.adds, a.ends)) // the last is unharmed
		}
		require.Equal(t, test.want, got, name)
	}
}

func TestLabelsThatNeverMeetNeedNoGroup(t *testing.T) {
	const cells = 30
	ring := modelOf(nil)
	for cell := range set.Label(cells) {
		ring.Add(general(law.Whole, set.Of(cell), set.Of((cell+1)%cells), set.Of(cell)))
	}
	c := compile(ring, cells, nil, nil, nil, set.Of(0))
	require.Len(t, c.actions, cells)
	require.NotContains(t, c.export.Domain, "lacks")
	require.Equal(t, cells, c.wantAgreementFrom(t, []set.Set{{0}}, cells))
}

func TestAnExactLawIgnoresWhatIsSetAside(t *testing.T) {
	exact := general(law.Whole, set.Of(0), set.Of(1), set.Of(0))
	exact.Kind = law.Exact
	c := compile(modelOf(nil, exact, general(law.Failure, set.Of(2), nil, nil)), 4, nil, nil, set.Of(2, 3))
	require.Equal(t, []string{"has-0", "lacks-1", "lacks-2", "unharmed"}, c.actions[0].needs)
}

func TestTooManyCasesArePointedOut(t *testing.T) {
	const pairs = 14 // the move fails if both labels of any pair hold
	model := modelOf(nil, general(law.Whole, nil, set.Of(2*pairs), nil))
	for l := range set.Label(pairs) {
		model.Add(general(law.Failure, set.Of(l, pairs+l), nil, nil))
	}
	require.Contains(t, compile(model, 2*pairs+1, nil, nil, nil).warnings, `some actions are missing for ["0"]`)
}

func TestUnsoundSituationsArePointedOut(t *testing.T) {
	of := set.Of
	lamp, stray := general(law.Whole, of(1), of(2), nil), general(law.Whole, of(0), of(1), nil)
	lamp.Kind, stray.Kind = law.Derived, law.Exact
	groups := []set.Set{of(0, 1)}
	for want, start := range map[string]set.Set{
		`["0" "1"] exclude each other`: of(0, 1), `one of ["0" "1"] always holds`: of(2), `would add ["2"]`: of(1), "[]": of(1, 2),
	} {
		require.Contains(t, compile(modelOf(groups, lamp), 3, start, nil, nil).warnings, want)
	}
	require.Contains(t, compile(modelOf(groups, stray, general(law.Whole, nil, of(0, 1), nil)), 3, nil, nil, nil).warnings, "2 of the laws lead to")
}
