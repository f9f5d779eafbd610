package snnagent_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

// ban is a guard as this test judges it, with none of the product's code. A bare ? stands for any object.
type ban struct {
	with, without []string
	move          string
}

func (b ban) String() string {
	items := slices.Clone(b.with)
	for _, atom := range b.without {
		items = append(items, "not "+atom)
	}
	return "[" + strings.Join(items, ", ") + "] + " + b.move
}

func partsOf(atom string) []string {
	return strings.FieldsFunc(atom, func(r rune) bool { return strings.ContainsRune("(,)", r) })
}

// unify returns the binding, extended so that a pattern is an atom, or nil.
func unify(pattern, atom string, binding map[string]string) map[string]string {
	wanted, parts, binding := partsOf(pattern), partsOf(atom), maps.Clone(binding)
	if len(wanted) != len(parts) {
		return nil
	}
	for i, term := range wanted {
		switch bound, isBound := binding[term]; {
		case term == "?", term == parts[i], bound == parts[i]:
		case isBound, term[0] != '?':
			return nil
		default:
			binding[term] = parts[i]
		}
	}
	return binding
}

func (b ban) forbids(situation []string, move string) bool {
	var holds func(with []string, binding map[string]string) bool
	holds = func(with []string, binding map[string]string) bool {
		if binding == nil {
			return false
		}
		if len(with) > 0 {
			return slices.ContainsFunc(situation, func(atom string) bool { return holds(with[1:], unify(with[0], atom, binding)) })
		}
		return !slices.ContainsFunc(b.without, func(pattern string) bool {
			return slices.ContainsFunc(situation, func(atom string) bool { return unify(pattern, atom, binding) != nil })
		})
	}
	return holds(b.with, unify(b.move, move, map[string]string{}))
}

// playground is a world by lot, with a memory that has had some lessons in it.
type playground struct {
	*rand.Rand
	snnagent.Body
	memory *snnagent.Memory
	// lessons are what guards and goals are drawn from, so that they bite.
	lessons []snnagent.Experience
}

// randomLaws wire five switches to four activities. Each can be put on and off, one way only with another in some position.
func randomLaws(rng *rand.Rand) (laws string) {
	for s := range 5 {
		condition := fmt.Sprint([]string{"s", "not s"}[rng.IntN(2)], (s+1+rng.IntN(4))%5)
		laws += fmt.Sprintf("[not s%[1]d, %[2]s] + a%[3]d -> [s%[1]d]\n[s%[1]d] + a%[4]d -> [not s%[1]d]\n", s, condition, rng.IntN(4), rng.IntN(4))
	}
	return laws
}

func newPlayground(t *testing.T, kind string, rule snnagent.Plasticity, seed uint64) *playground {
	p := &playground{Rand: rand.New(rand.NewPCG(seed, 21))}
	faults, config := 0.05*float64(p.IntN(2)), snnagent.DefaultConfig()
	draw := func() string { return config.Activities[p.IntN(len(config.Activities))].Name }
	if kind == "room" {
		room := gridworld.Paper()
		room.Slip, room.Miss, room.False = faults, faults, faults/10
		p.Body = room.New(seed)
	} else {
		w := map[string]*testobjects.World{
			"switches": testobjects.New(seed, "a0 a1 a2 a3", randomLaws(p.Rand), "s0 s1 power"),
			"blocks":   testobjects.Blocks(seed, "b", 2+p.IntN(3)),
			"house":    testobjects.House(seed, "", 2+p.IntN(3), 1+p.IntN(3)),
		}[kind]
		w.Slip, w.Missed = faults, faults/2
		p.Body, config, draw = w, objectConfig(w.Declared...), w.Draw
	}
	config.Plasticity = rule
	var err error
	p.memory, err = snnagent.NewMemory(config, seed)
	require.NoError(t, err)
	for range 5 + p.IntN(200) {
		p.lessons = append(p.lessons, p.perform(t, slices.Clone(p.Sense()), draw()))
	}
	return p
}

func (p *playground) perform(t *testing.T, reading []string, move string) snnagent.Experience {
	failed, err := p.Move(move)
	require.NoError(t, err)
	e := snnagent.Experience{Before: reading, Activity: move, Failed: failed, After: slices.Clone(p.Sense())}
	require.NoError(t, p.memory.Learn(e))
	return e
}

func (p *playground) lesson() snnagent.Experience { return p.lessons[p.IntN(len(p.lessons))] }

func (p *playground) some(labels []string, most int) (some []string) {
	for _, i := range p.Perm(len(labels))[:min(len(labels), p.IntN(most+1))] {
		some = append(some, labels[i])
	}
	return some
}

// ban forbids the move of a lesson, with some of its objects as variables.
func (p *playground) ban() ban {
	e, variables := p.lesson(), map[string]string{}
	lift := func(atom string, negated bool) string {
		parts := partsOf(atom)
		for i, object := range parts[1:] {
			if _, met := variables[object]; !met && !negated {
				variables[object] = []string{object, "?v" + object}[min(p.IntN(3), 1)]
			}
			if parts[i+1] = variables[object]; parts[i+1] == "" {
				parts[i+1] = []string{object, "?"}[p.IntN(2)]
			}
		}
		if len(parts) == 1 {
			return atom
		}
		return parts[0] + "(" + strings.Join(parts[1:], ",") + ")"
	}
	b := ban{move: lift(e.Activity, false)}
	for _, atom := range p.some(e.Before, 2) {
		b.with = append(b.with, lift(atom, false))
	}
	for _, atom := range p.some(p.lesson().After, 2) {
		if !slices.Contains(e.Before, atom) {
			b.without = append(b.without, lift(atom, true))
		}
	}
	return b
}

func (p *playground) policy() (policy snnagent.Policy, bans []ban) {
	policy = snnagent.Policy{
		Seek: p.some(p.lesson().After, 1), ExplorationShare: float64(p.IntN(3)) / 2, Curiosity: p.IntN(2) == 0,
		NoExploration: p.IntN(2) == 0, GoalMoves: 3 * p.IntN(3), SearchLimit: 200,
	}
	for range 1 + p.IntN(6) {
		b := p.ban()
		bans, policy.Never = append(bans, b), append(policy.Never, b.String())
	}
	return policy, bans
}

// predictorOnly and imaginerOnly are what a decider has of a memory in another process.
type (
	predictorOnly struct{ snnagent.Predictor }
	imaginerOnly  struct{ snnagent.Imaginer }
)

// live changes the goal and the policy at any time, and counts the choices by mode. "tempted" counts those
// at which a guard forbade the first move of the plan that would have been made without it.
func (p *playground) live(t *testing.T, memory snnagent.Predictor, counts map[snnagent.Mode]int) {
	policy, bans := p.policy()
	decider, err := snnagent.NewDecider(policy, 1)
	require.NoError(t, err)
	var goal []string
	reading, made := slices.Clone(p.Sense()), 0
	for step := uint64(1); step <= 60; step++ {
		if p.IntN(12) == 0 {
			policy, bans = p.policy()
			require.NoError(t, decider.SetPolicy(policy))
		}
		isForbidden := func(move string) bool {
			return slices.ContainsFunc(bans, func(b ban) bool { return b.forbids(reading, move) })
		}
		if p.IntN(4) == 0 {
			goal, made = p.some(p.lesson().After, 6), 0
			require.NoError(t, decider.SetGoal(goal...))
			if free, err := p.memory.Plan(reading, goal, snnagent.Policy{SearchLimit: 200}); err == nil && len(free.Moves) > 0 && isForbidden(free.Moves[0].Activity) {
				counts["tempted"]++
			}
		}
		choice, err := decider.Choose(step, reading, memory)
		require.NoError(t, err)
		counts[choice.Mode]++
		move, plan := choice.Prediction.Activity, decider.Plan()
		story := fmt.Sprintf("step %d: %s %q in %q, with the goal %q and %+v", step, choice.Mode, move, reading, goal, policy)
		if choice.Mode == snnagent.Waiting {
			require.Empty(t, move, story)
			reading = slices.Clone(p.Sense())
			continue
		}
		require.False(t, isForbidden(move), story)
		if policy.NoExploration {
			require.Equal(t, snnagent.Planning, choice.Mode, story)
			require.Equal(t, snnagent.PlanFollowing, plan.Status, story)
			require.Equal(t, move, plan.Moves[0].Activity, story)
		}
		if slices.Contains([]snnagent.PlanStatus{snnagent.PlanFollowing, snnagent.PlanExploring, snnagent.PlanCutShort}, plan.Status) {
			made++
			require.True(t, policy.GoalMoves == 0 || made <= policy.GoalMoves, story)
		}
		reading = p.perform(t, reading, move).After
	}
}

func TestNoForbiddenMoveIsEverMadeAndWithoutExplorationNoneButAPlans(t *testing.T) {
	liveGuarded(t, 12)
}

// liveGuarded has so many lives for each kind of world and rule.
func liveGuarded(t *testing.T, lives uint64) {
	for kind, rules := range map[string][]snnagent.Plasticity{
		"room": {snnagent.Paper, snnagent.Evidence}, "switches": {snnagent.Paper, snnagent.Evidence}, "blocks": {snnagent.Evidence}, "house": {snnagent.Evidence},
	} {
		for _, rule := range rules {
			t.Run(kind+" "+string(rule), func(t *testing.T) {
				t.Parallel()
				counts := map[snnagent.Mode]int{}
				for seed := range lives {
					t.Run(fmt.Sprint(seed), func(t *testing.T) {
						p := newPlayground(t, kind, rule, seed)
						views := []snnagent.Predictor{p.memory, predictorOnly{p.memory}, imaginerOnly{p.memory}}
						if kind == "blocks" || kind == "house" { // only the memory itself can list their moves
							views = views[:1]
						}
						p.live(t, views[int(seed)%len(views)], counts)
					})
				}
				t.Log(counts)
				for _, mode := range []snnagent.Mode{snnagent.Planning, snnagent.Exploration, snnagent.Exploitation, snnagent.Waiting, "tempted"} {
					assert.Positive(t, counts[mode], mode)
				}
			})
		}
	}
}
