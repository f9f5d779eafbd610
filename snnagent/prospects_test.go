package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// twoRoads has a bridge from Home to Shop, and a road of three moves.
func twoRoads(t *testing.T, bridge ...string) *snnagent.Memory {
	memory := newMemory(t, snnagent.Evidence, 1)
	for range 10 {
		teach(t, memory, 1, "Home + E -> Lane", "Lane + E -> Road", "Road + E -> Shop")
		for _, outcome := range bridge {
			teach(t, memory, 1, "Home + N -> "+outcome)
		}
	}
	return memory
}

func TestAPlanWeighsChanceAndCost(t *testing.T) {
	for name, c := range map[string]struct {
		bridge string
		costs  map[string]float64
		want   string
	}{
		"a sure short cut is taken":         {"Shop", nil, "N"},
		"one that may end in a hole is not": {"Shop Shop Shop Shop KO", nil, "EEE"},
		"one that fails half the time is":   {"Shop Failure", nil, "N"},
		"one that mostly fails is not":      {"Shop Failure Failure Failure Failure", nil, "EEE"},
		"one that costs two moves is":       {"Shop", map[string]float64{"N": 2}, "N"},
		"one that costs four is not":        {"Shop", map[string]float64{"N": 4}, "EEE"},
	} {
		t.Run(name, func(t *testing.T) {
			policy := snnagent.DefaultPolicy()
			policy.Costs = c.costs
			wantPlan(t, deciderWithGoal(t, policy, "Shop"), 1, "Home", twoRoads(t, strings.Fields(c.bridge)...), c.want)
		})
	}
}

func TestACostForNoActivityIsNamed(t *testing.T) {
	policy := snnagent.DefaultPolicy()
	policy.Costs = map[string]float64{"NEE": 2}
	_, err := deciderWithGoal(t, policy, "Shop").Choose(1, []string{"Home"}, twoRoads(t, "Shop"))
	assert.ErrorContains(t, err, `there is no activity "NEE"`)
}

func TestAPlanDoesNotLookBeyondTheSearchLimit(t *testing.T) {
	policy := snnagent.DefaultPolicy()
	policy.SearchLimit = 2
	wantPlan(t, deciderWithGoal(t, policy, "Shop"), 1, "Home", twoRoads(t), "cut_short")
	policy.SearchLimit = 3
	wantPlan(t, deciderWithGoal(t, policy, "Shop"), 1, "Home", twoRoads(t), "EEE")
}

func TestAShortCutThatIsGoneIsGivenUpEvenWithoutLearning(t *testing.T) {
	memory, decider := twoRoads(t, "Shop"), deciderWithGoal(t, snnagent.DefaultPolicy(), "Shop")
	var moves string
	for step := range uint64(5) {
		moves += must(decider.Choose(step+1, []string{"Home"}, memory))(t).Prediction.Activity
	}
	if !strings.HasPrefix(moves, "N") || !strings.Contains(moves, "E") {
		t.Errorf("it tried %s", moves)
	}
	decider.BeginEpisode()
	wantPlan(t, decider, 6, "Home", memory, "N")
}

// Two cells of this maze look alike, and the food is to the east of one and to the west of the other.
func TestLookAlikePlacesAreToldApartByTheWayIn(t *testing.T) {
	pupil := testworld.NewPupil(t, testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"), 1)
	pupil.Teach(3000)
	if !slices.ContainsFunc(pupil.Memory.Laws(), func(law snnagent.Law) bool { return law.Variant == 2 }) {
		t.Error("no situation has two variants")
	}
	if reached, length := pupil.Goals(100); reached < 100 || length > 1.15 {
		t.Errorf("it reaches %v%% of its goals, in %.2f times the fewest moves", reached, length)
	}
}

func TestAnOldFailureIsTriedAgainOnlyIfThePolicySaysSo(t *testing.T) {
	for retryAfter, want := range map[int]bool{0: false, 50: true, 5000: false} {
		memory := newMemory(t, snnagent.Evidence, 1)
		for move := range strings.FieldsSeq("N NE SE S SW W NW") {
			teach(t, memory, 1, "Cell + "+move+" -> Failure")
		}
		teach(t, memory, 100, "Cell + E -> Cell")
		decider := must(snnagent.NewDecider(snnagent.Policy{ExplorationShare: 1, Curiosity: true, RetryAfter: retryAfter}, 1))(t)
		if choice := must(decider.Choose(1, []string{"Cell"}, memory))(t); choice.Prediction.Fails != want {
			t.Errorf("with retry_after %d it chose %+v", retryAfter, choice)
		}
	}
}

// dreamer imagines what it is told to.
type dreamer struct {
	atlas
	outlook []snnagent.Imagined
}

func (d dreamer) Imagine(snnagent.Query, []snnagent.Imagined) ([]snnagent.Imagined, error) {
	return d.outlook, nil
}

func TestAnImaginersNonsenseIsRefused(t *testing.T) {
	leadingTo := func(branches ...snnagent.Branch) snnagent.Imagined {
		return snnagent.Imagined{Chance: 1, Moves: []snnagent.Prospect{{Branches: branches}, {}, {}}}
	}
	for want, start := range map[string]snnagent.Imagined{
		"no situation that the agent is in": {},
		"a move for each activity":          {Chance: 1},
		"leads to no situation":             leadingTo(snnagent.Branch{To: 1, Chance: 1}),
		"add up to more than 1":             leadingTo(snnagent.Branch{Chance: 0.7}, snnagent.Branch{Chance: 0.7}),
	} {
		_, err := deciderWithGoal(t, snnagent.DefaultPolicy(), "Shop").Choose(1, []string{"Home"}, dreamer{outlook: []snnagent.Imagined{start}})
		assert.ErrorContains(t, err, want)
	}
}

// The memory knows that N from a corridor cell reaches the shop one time in four. From this one it never does.
func TestARunOfOneOutcomeIsNotPutDownToChanceForEver(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for round := range 60 {
		teach(t, memory, 1, "Corridor + N -> "+[]string{"Shop", "Wall", "Wall", "Wall"}[round%4], "Wall + S -> Corridor")
		teach(t, memory, 1, "Corridor + W -> "+[]string{"Shop", "Corridor"}[min(round%30, 1)])
		memory.BeginEpisode()
	}
	decider, here := deciderWithGoal(t, snnagent.DefaultPolicy(), "Shop"), "Corridor"
	for step := range uint64(50) {
		switch must(decider.Choose(step+1, []string{here}, memory))(t).Prediction.Activity {
		case "N":
			here = "Wall"
		case "S":
			here = "Corridor"
		case "W":
			if step < 10 {
				t.Errorf("it gave up after %d moves", step)
			}
			return
		}
	}
	t.Error("it still shuttles after 50 moves")
}

// No activity has been tried with the lamp on, and all have done nothing in enough places, and at enough hours.
func TestExplorationPrefersANewLabelToANewMixOfOldOnes(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for place := range 4 {
		for hour := range 4 {
			for move := range strings.FieldsSeq("N NE SE S SW W NW") {
				if place+hour > 0 {
					teach(t, memory, 1, fmt.Sprintf("place%d hour%d + %s -> place%[1]d hour%[2]d", place, hour, move))
				}
			}
		}
	}
	teach(t, memory, 2, "place0 hour0 + E -> place0 hour0 Lamp")
	for seed := range uint64(8) {
		choice := must(curiousDecider(t, seed).Choose(1, []string{"place0", "hour0"}, memory))(t)
		assert.Equal(t, "E", choice.Prediction.Activity)
	}
}

// blinkered is a memory in which the bridge is closed.
type blinkered struct{ *snnagent.Memory }

func (b blinkered) Imagine(query snnagent.Query, reuse []snnagent.Imagined) ([]snnagent.Imagined, error) {
	outlook, err := b.Memory.Imagine(query, reuse)
	outlook[0].Moves[slices.Index(b.Config().ActivityNames(), "N")] = snnagent.Prospect{Failure: 1}
	return outlook, err
}

func TestATypeThatEmbedsAMemoryIsObeyed(t *testing.T) {
	wantPlan(t, deciderWithGoal(t, snnagent.DefaultPolicy(), "Shop"), 1, "Home", blinkered{twoRoads(t, "Shop")}, "EEE")
}

// bothWays has a memory, which is planned on directly, and the same one as any other imaginer.
func bothWays(memory *snnagent.Memory) []snnagent.Predictor {
	return []snnagent.Predictor{memory, struct{ snnagent.Imaginer }{memory}}
}

func TestAPlanCarriesALabelThatWasNeverSeen(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for range 10 {
		for _, thing := range []string{"cup", "box", "pen"} {
			teach(t, memory, 1, fmt.Sprintf("day %s A + E -> day %[1]s B", thing), fmt.Sprintf("day %s B + E -> day %[1]s C", thing))
			teach(t, memory, 1, fmt.Sprintf("day %s A + N -> C", thing))
		}
	}
	for _, predictor := range bothWays(memory) {
		decider := deciderWithGoal(t, snnagent.DefaultPolicy(), "C", "book")
		wantPlan(t, decider, 1, "day A book", predictor, "EE")
		assert.ElementsMatch(t, []string{"day", "C", "book"}, decider.Plan().Moves[1].Features)
		wantPlan(t, decider, 2, "day B", predictor, "exploring")
	}
}

func TestAGoalAmongManySwitchesTakesTheFewestMoves(t *testing.T) {
	const count, flips = 40, 15
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities = snnagent.Evidence, nil
	for i := range count {
		config.Activities = append(config.Activities, snnagent.Activity{Name: fmt.Sprint(i)})
	}
	labels := func(lit uint64) (labels []string) {
		for i := range count {
			labels = append(labels, fmt.Sprint(i, "=", lit>>i&1))
		}
		return labels
	}
	memory, rng := must(snnagent.NewMemory(config, 1))(t), rand.New(rand.NewPCG(1, 0))
	flip := func(lit uint64, i int) uint64 {
		learn(t, memory, snnagent.Experience{Before: labels(lit), Activity: fmt.Sprint(i), After: labels(lit ^ 1<<i)})
		return lit ^ 1<<i
	}
	for range 60 * count {
		flip(rng.Uint64(), rng.IntN(count))
	}
	decider, lit := deciderWithGoal(t, snnagent.DefaultPolicy(), labels(1<<flips-1)...), uint64(0)
	for step := range uint64(flips) {
		lit = flip(lit, must(strconv.Atoi(must(decider.Choose(step+1, labels(lit), memory))(t).Prediction.Activity))(t))
		if step == 0 {
			snnagent.StarveSearches(decider)
		}
	}
	assert.Equal(t, uint64(1<<flips-1), lit)
}

func TestExplorationTestsAProvenLawBeforeOneThatWarnsOfHarm(t *testing.T) {
	harmless := snnagent.Prospect{Branches: []snnagent.Branch{{To: 0, Chance: 1}}, Cases: 100}
	feared := snnagent.Prospect{Branches: []snnagent.Branch{{To: 1, Chance: 1}}, Cases: 3}
	memory := dreamer{outlook: []snnagent.Imagined{
		{ID: 1, Chance: 1, Moves: []snnagent.Prospect{feared, harmless, feared}}, {ID: 2, Features: []string{"KO"}},
	}}
	assert.Equal(t, "y", must(curiousDecider(t, 1).Choose(1, nil, memory))(t).Prediction.Activity)
}

// The memory is never sure where the agent is, and never counts a move as tried.
func TestExplorationMovesOnEvenIfTheMemoryCountsNoTry(t *testing.T) {
	staying := func(id uint64, name string) snnagent.Imagined {
		stay := []snnagent.Branch{{To: int(id), Chance: 1}}
		return snnagent.Imagined{ID: id, Features: []string{name}, Chance: 0.5, Moves: []snnagent.Prospect{
			{Branches: stay}, {Branches: stay, Cases: 1}, {Branches: stay, Cases: 2},
		}}
	}
	memory, decider, moves := dreamer{outlook: []snnagent.Imagined{staying(0, "a"), staying(1, "b")}}, curiousDecider(t, 1), ""
	for step := range uint64(3) {
		moves += must(decider.Choose(step+1, nil, memory))(t).Prediction.Activity
	}
	assert.Equal(t, "xyz", moves)
}
