package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

// oddWorld draws laws that no one would write, with further variables, constants, equations and negations.
type oddWorld struct{ *rand.Rand }

var oddActivities = []string{"a(?,?)", "b(?is_t)", "c"}

func (o oddWorld) atoms(count int, terms ...string) (atoms []string) {
	for range count {
		arity := o.IntN(3)
		a := label.Atom{Name: fmt.Sprint("p", arity, o.IntN(2))}
		for range arity {
			a.Arguments = append(a.Arguments, terms[o.IntN(len(terms))])
		}
		atoms = append(atoms, a.String())
	}
	return label.Set(atoms)
}

// laws has one for each activity, in which the arguments settle the effect unless it may be ambiguous.
func (o oddWorld) laws(ambiguous bool) (laws string) {
	for i, activity := range []string{"a(?x,?y)", "b(?x)", "c"} {
		terms := slices.Concat([]string{"?x", "?y"}[:2-i], []string{"o0"})
		l := lawtext.Law{Activity: activity, Premise: o.atoms(o.IntN(3), append(terms, "?z")...)}
		l.Unless = slices.DeleteFunc(o.atoms(o.IntN(2), append(terms, "?")...), func(a string) bool { return slices.Contains(l.Premise, a) })
		if i == 0 && o.IntN(3) == 0 {
			l.Unless = append(l.Unless, "?x=?y")
		}
		if ambiguous {
			l.Premise, terms = append(l.Premise, "is_t(?z)"), append(terms, "?z")
		}
		if i == 1 {
			l.Premise = append(l.Premise, "is_t(?x)")
		}
		l.Outcome, l.Removes = o.atoms(1+o.IntN(2), terms...), o.atoms(o.IntN(3), terms...)
		laws += l.String() + "\n"
	}
	return laws
}

func (o oddWorld) world(laws string) *testobjects.World {
	w := testobjects.New(o.Uint64(), "a(?,?) b(?is_t) c", laws, "is_t(o1) is_t(o2) is_u(o0) is_u(o3)")
	w.Labels = append(w.Labels, o.atoms(8, "o0", "o1", "o2", "o3")...)
	return w
}

func TestEveryPlanByOddLawsWorksAndIsFoundIfAWalkFindsTheGoal(t *testing.T) {
	moves := 0
	for seed := range uint64(300) {
		o := oddWorld{rand.New(rand.NewPCG(seed, 1))}
		laws := o.laws(false)
		w := o.world(laws)
		memory, start := told(t, w, laws), w.Labels
		for range 6 {
			_, _ = w.Move(w.Draw())
		}
		goal := []string{"is_t(?x)"}
		for _, atom := range o.atoms(6, "o0", "o1", "o2", "o3") {
			if !slices.Contains(w.Labels, atom) {
				atom = label.Negation + atom
			}
			goal = append(goal, atom)
		}
		plan, err := memory.Plan(start, goal, snnagent.Policy{})
		require.NoError(t, err)
		require.Contains(t, []snnagent.PlanStatus{snnagent.PlanFollowing, snnagent.PlanReached}, plan.Status, "%s%q\n%q", laws, start, goal)
		w.Labels, moves = start, moves+len(plan.Moves)
		for _, move := range plan.Moves {
			failed, _ := w.Move(move.Activity)
			require.False(t, failed, laws)
		}
		plan, err = memory.Plan(w.Labels, goal, snnagent.Policy{})
		require.NoError(t, err)
		require.Equal(t, snnagent.PlanReached, plan.Status, laws)
	}
	require.Greater(t, moves, 100)
}

func TestAnAgentInAnOddWorldWithWrongLawsKeepsASoundMemory(t *testing.T) {
	for seed := range uint64(24) {
		o := oddWorld{rand.New(rand.NewPCG(seed, 2))}
		w, memory := o.world(o.laws(seed%2 == 0)), objectMemory(t, oddActivities...)
		if w.Slip, w.Missed = 0.2*float64(o.IntN(2)), 0.1*float64(o.IntN(2)); seed%3 == 0 {
			require.NoError(t, memory.Tell(testobjects.Lines(o.laws(true)+o.laws(false))...))
		}
		decider, err := snnagent.NewDecider(chorePolicy(), seed)
		require.NoError(t, err)
		for range 4 {
			w.Labels = o.world("").Labels
			require.NoError(t, decider.SetGoal(o.atoms(o.IntN(3), "o1", "?x")...))
			agent := snnagent.NewAgent(showAtRandom(t, memory, w, 10), decider, w)
			for range 5 {
				_, err := agent.Step()
				require.NoError(t, err, seed)
			}
			_, err = snnagent.UnmarshalMemory([]byte(bytesOf(t, memory)))
			require.NoError(t, err, "%d: %q %q", seed, wordsOf(memory.Laws()), texts(memory.Diff()))
			require.NoError(t, objectMemory(t, oddActivities...).Tell(wordsOf(memory.Laws())...), "%d: %q", seed, wordsOf(memory.Laws()))
		}
	}
}
