package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

func objectConfig(activities ...string) snnagent.Config {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities = snnagent.Evidence, nil
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	return config
}

func objectMemory(t testing.TB, activities ...string) *snnagent.Memory {
	memory, err := snnagent.NewMemory(objectConfig(activities...), 1)
	require.NoError(t, err)
	return memory
}

// show has a memory learn from one move in a world.
func show(t testing.TB, memory *snnagent.Memory, w *testobjects.World, move string) {
	before := w.Sense()
	failed, _ := w.Move(move)
	require.NoError(t, memory.Learn(snnagent.Experience{Before: before, Activity: move, Failed: failed, After: w.Sense()}))
}

func showAtRandom(t testing.TB, memory *snnagent.Memory, w *testobjects.World, moves int) *snnagent.Memory {
	for range moves {
		show(t, memory, w, w.Draw())
	}
	return memory
}

func taughtIn(t testing.TB, w *testobjects.World, moves int) *snnagent.Memory {
	return showAtRandom(t, objectMemory(t, w.Declared...), w, moves)
}

func wordsOf(laws []snnagent.Law) (words []string) {
	for _, l := range laws {
		words = append(words, l.String())
	}
	return words
}

// wrongIn counts the wrong predictions among so many moves in a world.
func wrongIn(t testing.TB, memory *snnagent.Memory, w *testobjects.World, moves int) (wrong int) {
	for range moves {
		move := w.Draw()
		p, err := memory.Predict(w.Labels, move)
		require.NoError(t, err)
		before := slices.Sorted(slices.Values(w.Labels))
		_, _ = w.Move(move)
		if p.Fails {
			p.Features = before
		}
		if !slices.Equal(slices.Sorted(slices.Values(p.Features)), slices.Sorted(slices.Values(w.Labels))) {
			wrong++
		}
	}
	return wrong
}

func TestOneExperienceTeachesALawForEveryObject(t *testing.T) {
	memory := objectMemory(t, "go(?)", "place")
	require.NoError(t, memory.Learn(snnagent.Experience{
		Before: strings.Fields("at(desk) holding(cup) lies(pen,bin)"), Activity: "place", After: strings.Fields("at(desk) lies(cup,desk) lies(pen,bin)"),
	}))
	assert.Equal(t, []string{"[at(?y), holding(?x)] + place -> [lies(?x,?y), not holding(?x)]"}, wordsOf(memory.Laws()))
	p, err := memory.Predict(strings.Fields("at(shelf) holding(apple) Raining"), "place")
	require.NoError(t, err)
	assert.ElementsMatch(t, strings.Fields("at(shelf) lies(apple,shelf) Raining"), p.Features)
	laws, err := memory.Explain(strings.Fields("at(shelf) holding(apple)"), "place")
	require.NoError(t, err)
	assert.Equal(t, memory.Laws(), laws)
	assert.Equal(t, []string{"at(?)", "holding(?)", "lies(?,?)"}, memory.Vocabulary())
}

func TestTheTrueLawsOfBlocksAreFoundThroughSlipsAndFaults(t *testing.T) {
	for seed := range uint64(3) {
		for name, spoil := range map[string]func(*testobjects.World){
			"sound": func(*testobjects.World) {}, "slips": func(w *testobjects.World) { w.Slip = 0.2 }, "faults": func(w *testobjects.World) { w.Missed = 0.02 },
		} {
			w := testobjects.Blocks(seed, "b", 4)
			spoil(w)
			memory := taughtIn(t, w, 400)
			if name != "faults" { // with which a condition that others imply may come too
				assert.ElementsMatch(t, testobjects.Lines(testobjects.BlocksLaws), wordsOf(memory.Laws()), "%s %d", name, seed)
			}
			assert.Zero(t, wrongIn(t, memory, testobjects.Blocks(seed, "new", 12), 200), "%s %d: %q", name, seed, wordsOf(memory.Laws()))
		}
	}
}

func TestWhatIsLearnedInOneHouseHoldsInAnother(t *testing.T) {
	for seed := range uint64(3) {
		memory := taughtIn(t, testobjects.House(seed, "", 4, 12), 500)
		assert.Zero(t, wrongIn(t, memory, testobjects.House(seed, "new_", 9, 20), 300), "%q", wordsOf(memory.Laws()))
	}
}

func TestLawsOfEveryShapeAreLearned(t *testing.T) {
	for name, c := range map[string]struct{ activities, laws, labels string }{
		"two effects": {"press(?)", `
			[is_lamp(?x), not lit(?x)] + press(?x) -> [lit(?x)]
			[is_lamp(?x), lit(?x)] + press(?x) -> [not lit(?x)]`, "is_lamp(%[1]sa) is_lamp(%[1]sb) is_lamp(%[1]sc) is_cat(%[1]sd)"},
		"values": {"up(?) down(?)", `
			[level(?x,low)] + up(?x) -> [level(?x,mid), not level(?x,low)]
			[level(?x,mid)] + up(?x) -> [level(?x,high), not level(?x,mid)]
			[level(?x,high)] + down(?x) -> [level(?x,low), not level(?x,high)]`, "level(%[1]sa,low) level(%[1]sb,mid) level(%[1]sc,high)"},
		"either of two conditions": {"open(?) shut(?) get drop", `
			[key, shut(?x)] + open(?x) -> [open(?x), not shut(?x)]
			[loose(?x), shut(?x)] + open(?x) -> [open(?x), not shut(?x)]
			[open(?x)] + shut(?x) -> [shut(?x), not open(?x)]
			[] + get -> [key]
			[] + drop -> [not key]`, "shut(%[1]sa) shut(%[1]sb) shut(%[1]sc) loose(%[1]sa)"},
		"an object that matters and does not change": {"go(?is_room) dust(?is_thing) soil(?is_thing)", `
			[at(?r)] + go(?x) -> [at(?x), not at(?r)]
			[at(?r), in(?s,?r), on(?x,?s)] + dust(?x) -> [clean(?x)]
			[] + soil(?x) -> [not clean(?x)]`, "at(%[1]sr) is_room(%[1]sr) is_room(%[1]sq) is_room(%[1]so) in(%[1]ss,%[1]sr) in(%[1]su,%[1]sq) in(%[1]sv,%[1]so) " +
			"is_thing(%[1]sa) is_thing(%[1]sb) is_thing(%[1]sc) on(%[1]sa,%[1]ss) on(%[1]sb,%[1]su) on(%[1]sc,%[1]sv)"},
		"an object that only changes": {"press(?is_button) reset(?is_lamp)", `
			[wired(?x,?l)] + press(?x) -> [lit(?l)]
			[] + reset(?x) -> [not lit(?x)]`, "is_button(%[1]sa) is_button(%[1]sb) is_lamp(%[1]sc) is_lamp(%[1]sd) wired(%[1]sa,%[1]sd) wired(%[1]sb,%[1]sc)"},
		"arguments that may be one": {"pass(?is_cat,?is_cat)", `
			[has(?x)] + pass(?x,?y) -> [has(?y), not has(?x)]`, "is_cat(%[1]sa) is_cat(%[1]sb) is_cat(%[1]sc) has(%[1]sa)"},
	} {
		for seed := range uint64(3) {
			world := func(prefix string) *testobjects.World {
				return testobjects.New(seed, c.activities, c.laws, fmt.Sprintf(c.labels, prefix))
			}
			memory := taughtIn(t, world(""), 400)
			assert.Zero(t, wrongIn(t, memory, world("new_"), 200), "%s: %q", name, wordsOf(memory.Laws()))
		}
	}
}

const doorLaws = `
	[open(?x)] + close(?x) -> [shut(?x), not open(?x)]
	[shut(?x)%s] + open(?x) -> [open(?x), not shut(?x)]`

func doors(condition string) *testobjects.World {
	return testobjects.New(1, "open(?) close(?)", fmt.Sprintf(doorLaws, condition), "shut(d1) shut(d2) shut(d3) shut(d4) shut(d5)")
}

func TestALawNamesTheOneDoorThatSticks(t *testing.T) {
	memory := taughtIn(t, doors(", not ?x=d3"), 100)
	assert.ElementsMatch(t, testobjects.Lines(fmt.Sprintf(doorLaws, ", not ?x=d3")), wordsOf(memory.Laws()))
}

func TestADoorThatBeginsToStickIsFoundOutAndSoIsItsRepair(t *testing.T) {
	w := doors("")
	memory := taughtIn(t, w, 200)
	tries := func(wantFailure bool) (count int) {
		for ; count < 20; count++ {
			if p, _ := memory.Predict([]string{"shut(d3)"}, "open(d3)"); p.Fails == wantFailure {
				break
			}
			for move := range strings.FieldsSeq("close(d3) open(d3) close(d1) open(d1)") {
				show(t, memory, w, move)
			}
		}
		return count
	}
	w.SetLaws(fmt.Sprintf(doorLaws, ", not ?x=d3"))
	assert.LessOrEqual(t, tries(true), 8, wordsOf(memory.Laws()))
	p, err := memory.Predict([]string{"shut(gate)"}, "open(gate)")
	require.NoError(t, err)
	assert.Equal(t, []string{"open(gate)"}, p.Features)
	w.SetLaws(fmt.Sprintf(doorLaws, ""))
	assert.LessOrEqual(t, tries(false), 4, wordsOf(memory.Laws()))
}

func TestANewEffectTakesOverFromAnOldOneSoon(t *testing.T) {
	w := doors("")
	memory := taughtIn(t, w, 300)
	w.SetLaws("[open(?x)] + close(?x) -> [shut(?x), not open(?x)]\n[shut(?x)] + open(?x) -> [Alarm, open(?x), not shut(?x)]")
	for _, door := range []string{"d1", "d2", "d3", "d4"} {
		w.Labels = []string{"shut(" + door + ")"}
		show(t, memory, w, "open("+door+")")
	}
	p, err := memory.Predict([]string{"shut(d5)"}, "open(d5)")
	require.NoError(t, err)
	assert.Equal(t, []string{"Alarm", "open(d5)"}, p.Features)
}

func TestALawsChanceIsThatOfItsEffect(t *testing.T) {
	w := doors("")
	w.Slip = 0.3
	p, err := taughtIn(t, w, 1500).Predict([]string{"shut(gate)"}, "open(gate)")
	require.NoError(t, err)
	assert.Equal(t, []string{"open(gate)"}, p.Features)
	assert.InDelta(t, 0.7, p.Chance, 0.07)
}

func TestACounterAndABlinkerAreNoPartOfAnyLaw(t *testing.T) {
	w, rng := testobjects.Blocks(1, "b", 4), rand.New(rand.NewPCG(1, 1))
	memory, noise := objectMemory(t, w.Declared...), []string{}
	for step := range 400 {
		e := snnagent.Experience{Before: slices.Concat(w.Labels, noise), Activity: w.Draw()}
		if noise = []string{fmt.Sprint("time=", step), fmt.Sprintf("frame(f%d)", step)}; rng.IntN(2) == 0 {
			noise = append(noise, "Blink")
		}
		e.Failed, _ = w.Move(e.Activity)
		e.After = slices.Concat(w.Labels, noise)
		require.NoError(t, memory.Learn(e))
	}
	assert.ElementsMatch(t, testobjects.Lines(testobjects.BlocksLaws), wordsOf(memory.Laws()))
}

func TestASavedMemoryWithObjectsGoesOnAsItWouldHave(t *testing.T) {
	config := objectConfig(testobjects.House(1, "", 1, 1).Declared...)
	config.Evidence.Experiences = 100
	var saved [2][]byte
	for i := range saved {
		memory, err := snnagent.NewMemory(config, 1)
		require.NoError(t, err)
		w := testobjects.House(1, "", 4, 70)
		w.Slip, w.Missed = 0.1, 0.002
		for range 3 {
			saved[i], err = showAtRandom(t, memory, w, 60).MarshalBinary()
			require.NoError(t, err)
			if i == 1 { // this one is also asked things, which must make no difference
				memory, err = snnagent.UnmarshalMemory(saved[i])
				require.NoError(t, err)
				_, err = memory.PredictAll(w.Labels, nil)
				require.NoError(t, err)
			}
		}
	}
	assert.Equal(t, saved[0], saved[1])
}

func TestBadInputWithObjectsIsRefusedAndChangesNothing(t *testing.T) {
	w := testobjects.Blocks(1, "b", 3)
	memory := taughtIn(t, w, 20)
	saved, err := memory.MarshalBinary()
	require.NoError(t, err)
	many := func(format string, count int) (labels []string) {
		for i := range count {
			labels = append(labels, fmt.Sprintf(format, i))
		}
		return labels
	}
	for cause, e := range map[string]snnagent.Experience{
		`no activity "stak"; did you mean "stack"`:  {Activity: "stak(a,b)"},
		"stack(?,?) takes 2":                        {Activity: "stack(a)"},
		"pickup(?) takes 1":                         {Activity: "pickup"},
		`"stack(a,b" has a ( with no )`:             {Activity: "stack(a,b"},
		"has the variable ?x, where a move":         {Activity: "pickup(?x)"},
		`after the move: "on(a,b))" has a ) with`:   {Activity: "pickup(a)", After: []string{"on(a,b))"}},
		"has the variable ?x, where a situation":    {Activity: "pickup(a)", Before: []string{"clear(?x)"}},
		"9 arguments; the limit is 8":               {Activity: "pickup(a)", Before: []string{"p(a,b,c,d,e,f,g,h,i)"}},
		"20001 atoms at once are too many":          {Activity: "pickup(a)", Before: many("p%d", 20001)},
		"more than 2000 objects at once, which is ": {Activity: "pickup(a)", After: many("p(o%d)", 2001)},
	} {
		assert.ErrorContains(t, memory.Learn(e), cause)
	}
	after, err := memory.MarshalBinary()
	require.NoError(t, err)
	assert.Equal(t, saved, after)
}

func TestUnsoundActivitiesWithObjectsAreRefused(t *testing.T) {
	paper := objectConfig("go(?)")
	paper.Plasticity = snnagent.Paper
	for cause, config := range map[string]snnagent.Config{
		"with no )": objectConfig("stack(?,?"), "the limit is 8": objectConfig("a(?,?,?,?,?,?,?,?,?)"), "mixes the object cup": objectConfig("put(cup,?)"),
		"could not be told apart": objectConfig("go(?)", "go(?is_place)"), "needs the rule evidence": paper,
	} {
		_, err := snnagent.NewMemory(config, 1)
		assert.ErrorContains(t, err, cause)
	}
}

func TestAFullStoreKeepsTheLawsOfAnActivityThatIsNotUsed(t *testing.T) {
	w := testobjects.House(1, "", 4, 4)
	config := objectConfig(w.Declared...)
	config.Evidence.Experiences = 600
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	showAtRandom(t, memory, w, 500)
	for i := range 3000 {
		show(t, memory, w, fmt.Sprintf("go(p%d)", i%4))
	}
	assert.Zero(t, wrongIn(t, showAtRandom(t, memory, w, 20), testobjects.House(1, "new_", 9, 20), 300), wordsOf(memory.Laws()))
	assert.Empty(t, memory.Overflow(0))
}

func TestTooFewNeuronsForLawsWithVariablesDrawAWarning(t *testing.T) {
	w := testobjects.Blocks(1, "b", 3)
	config := objectConfig(w.Declared...)
	config.ActionNeurons = 3
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	assert.Len(t, showAtRandom(t, memory, w, 100).Laws(), 3)
	assert.Contains(t, memory.Overflow(0), "raise action_neurons")
}

func TestAnEffectThatWasTakenForNoiseIsFoundAfterAll(t *testing.T) {
	const laws = `
		[free(?r), down(?x)] + lift(?x) -> [busy(?r), up(?x), not free(?r), not down(?x)]
		[busy(?r), up(?x)] + drop(?x) -> [free(?r), down(?x), not busy(?r), not up(?x)]`
	w, memory := testobjects.New(1, "lift(?) drop(?)", laws, "free(arm) down(a) down(b)"), objectMemory(t, "lift(?)", "drop(?)")
	for range 6 { // while the arm's sensor was loose
		for _, pair := range [][2]string{{"free(arm)", "busy(arm)"}, {"busy(arm)", "free(arm)"}} {
			require.NoError(t, memory.Learn(snnagent.Experience{Before: pair[:1], Activity: "lift(a)", Failed: true, After: pair[1:]}))
		}
	}
	assert.Zero(t, wrongIn(t, showAtRandom(t, memory, w, 100), w, 50), wordsOf(memory.Laws()))
}

func TestTheBandsOfABatteryAreLearnedBesideTheObjects(t *testing.T) {
	bands, rng := []string{"battery=high", "battery=medium", "battery=low"}, rand.New(rand.NewPCG(1, 1))
	memory, at, band := objectMemory(t, "go(?is_place)"), 0, 0
	situation := func() []string {
		return append(strings.Fields("is_place(p0) is_place(p1) is_place(p2) is_place(p3) is_place(p4) is_charger(p0)"), fmt.Sprintf("at(p%d)", at), bands[band])
	}
	for range 600 {
		e := snnagent.Experience{Before: situation()}
		if at = (at + 1 + rng.IntN(4)) % 5; at == 0 {
			band = 0
		} else if band < 2 && rng.IntN(3) == 0 {
			band++
		}
		e.Activity, e.After = fmt.Sprintf("go(p%d)", at), situation()
		require.NoError(t, memory.Learn(e))
	}
	at, band = 3, 2
	plan, err := memory.Plan(situation(), []string{"battery=high"}, snnagent.Policy{})
	require.NoError(t, err)
	require.Len(t, plan.Moves, 1, wordsOf(memory.Laws()))
	assert.Equal(t, "go(p0)", plan.Moves[0].Activity)
}

func TestOneExperienceTiesALawToTheRobotAmongThingsThatAreSomewhereToo(t *testing.T) {
	const laws = `
		[at(robot,?p), is_place(?x)] + go(?x) -> [at(robot,?x), not at(robot,?p)]
		[at(robot,?p), is_place(?p)] + open -> [open(?p)]`
	w := testobjects.New(1, "go(?) open", laws, "at(robot,a) at(cup,b) at(pen,c) is_place(a) is_place(b) is_place(c)")
	memory := objectMemory(t, w.Declared...)
	for move := range strings.FieldsSeq("go(c) go(b) open") {
		show(t, memory, w, move)
	}
	assert.Contains(t, wordsOf(memory.Laws()), "[at(robot,?x), is_place(?x)] + open -> [open(?x)]")
}
