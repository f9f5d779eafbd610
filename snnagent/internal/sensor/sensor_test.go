package sensor_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

func forSeeds(t *testing.T, test func(t *testing.T, seed uint64)) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, seed) })
	}
}

func TestSoundReadingsStay(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		// In a bare room a wall is rare, and seems to come by chance.
		for name, w := range map[string]world{"ring": ring(6), "dials": dials(5), "small bare room": bareRoom(5), "large bare room": bareRoom(9)} {
			l := live(w, sound, 1000, seed)
			assert.False(t, l.Faulty(), name)
			assert.Empty(t, l.marked((*sensor.Label).Aside), name)
			assert.Equal(t, 1.0, l.rightShare(), name)
			assert.Zero(t, l.Risk(l.truths[0]), name)
		}
	})
}

func TestRatesAndConceptsAreFound(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		l := live(ring(4), faulty, 1000, seed)
		require.True(t, l.Faulty())
		assert.InDelta(t, faulty.missed, l.Label(0).Missed, 0.015)
		assert.InDelta(t, faulty.spurious, l.Label(0).Spurious, 0.005)
		var found []string
		for _, c := range l.Concepts() {
			if c.Weight > float64(l.Len())/50 { // a common fault may be left as a slight one
				found = append(found, l.words.Text(c.Labels))
			}
		}
		assert.ElementsMatch(t, []string{"cell0 colour0 thing0", "cell1 colour1 thing1", "cell2 colour0 thing2", "cell3 colour1 thing3"}, found)
		assert.Equal(t, "cell1 colour1 thing1", l.clean("colour1 thing1"))
		assert.Equal(t, "cell1 colour1 thing1", l.clean("cell1 cell2 colour1 thing1"))
	})
}

// Of the 625 situations, 40 could be concepts.
func TestAWorldTooLargeForConceptsIsCleanedByGroups(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		l := live(dials(5), faulty, 1000, seed)
		require.ElementsMatch(t, []string{"a0 a1 a2 a3 a4", "b0 b1 b2 b3 b4", "c0 c1 c2 c3 c4", "d0 d1 d2 d3 d4"}, l.groups())
		assert.Regexp(t, `^a1 b2 c3 d\d$`, l.clean("a1 b2 c3"))
		assert.Regexp(t, `^a[14] b2 c3 d0$`, l.clean("a1 a4 b2 c3 d0"))
		expected := sensor.Guess{Labels: l.words.Set("a4 b2 c3 d2"), Chance: 0.9}
		assert.Equal(t, expected.Labels, l.likeliest(l.words.Set("a1 a4 b2 c3"), expected))
	})
}

// A thing in the hand is both where that thing is, and what the hand holds.
func TestGroupsMayOverlap(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		places := [2]string{"shelf", "table"}
		fetch := func(activity int, _ *rand.Rand) string {
			switch thing := activity % 2; {
			case places[thing] == "hand":
				places[thing] = [2]string{"shelf", "table"}[activity/2]
			case places[1-thing] != "hand":
				places[thing] = "hand"
			}
			return "cup@" + places[0] + " pen@" + places[1] + when(places[0] != "hand" && places[1] != "hand", "empty")
		}
		want := []string{"cup@hand cup@shelf cup@table", "pen@hand pen@shelf pen@table", "cup@hand empty pen@hand"}
		assert.ElementsMatch(t, want, live(fetch, sound, 400, seed).groups())
	})
}

func TestOneSoundReadingDisprovesAGroup(t *testing.T) {
	for reading, want := range map[string][]string{
		"a0 b0 c0 d1":    {"d0 d1 d2"},
		"a0 b0 c0":       {"d0 d1 d2 or none"},
		"a0 b0 c0 d1 d2": nil,
	} {
		l := live(dials(3), sound, 400, 1)
		l.Meet(l.words.Set(reading), l.words.Set(reading), 0, l.now())
		assert.ElementsMatch(t, append(want, "a0 a1 a2", "b0 b1 b2", "c0 c1 c2"), l.groups(), reading)
	}
}

func TestAFaultThatKeepsComingIsBelieved(t *testing.T) {
	const usual = "cell1 colour1 thing1"
	for _, changed := range []string{"cell1 colour1", "cell1 colour1 thing1 thing2"} {
		l := live(ring(4), faulty, 1000, 1)
		meet := func(text string) string {
			reading := l.words.Set(text)
			return l.words.Text(l.Meet(reading, l.likeliest(reading), 0, l.now()))
		}
		for range 10 {
			require.Equal(t, usual, meet(changed), "now and then it is a fault")
			meet(usual)
			meet(usual)
		}
		for range 5 {
			meet(changed)
		}
		assert.Equal(t, changed, l.clean(changed))
	}
}

// The rare label comes in another situation each time, and less often than it is seen falsely.
func TestARareValueIsBelievedByItsApproach(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		l := live(dials(3).with(once("d9")), faulty, 2000, seed)
		require.Empty(t, l.Groups().GroupsOf(l.words.Label("d9")))
		approach, taken := l.Approach(l.words.Set("a0 b0 c0 d0"), 3), ""
		for _, rest := range []string{"a0 b1 c0", "a1 b0 c2", "a2 b2 c1", "a1 b1 c1"} {
			taken = l.words.Text(l.Meet(l.words.Set(rest+" d9"), l.words.Set(rest+" d1"), approach, l.now()))
		}
		assert.Equal(t, "a1 b1 c1 d9", taken)
		assert.Equal(t, l.words.Label("d1")+1, l.Label(l.words.Label("d9")).Replaces)
	})
}

// Each of twelve rooms has four things of its own kind, and the dials make most situations new.
func TestLabelsThatImplyEachOtherAreCleanedTogether(t *testing.T) {
	forSeeds(t, func(t *testing.T, seed uint64) {
		room := 0
		things := func(_ int, rng *rand.Rand) (text string) {
			if rng.IntN(20) == 0 {
				room = rng.IntN(12)
			}
			for thing := range 5 {
				text += when(thing != room%4, fmt.Sprintf("thing%d%d", room/4, thing))
			}
			return text
		}
		l := live(dials(4).with(things), faulty, 4000, seed)
		assert.InDelta(t, faulty.missed, l.Label(0).Missed, 0.015)
		assert.Equal(t, "a1 b2 c3 d0 thing01 thing02 thing03 thing04", l.clean("a1 b2 c3 d0 thing01 thing02 thing03 thing04 thing21"))
		assert.Greater(t, l.rightShare(), 0.6)
	})
}

func TestLabelsWithNoCauseAreSetAside(t *testing.T) {
	// Activity 0 lights a lamp if the sign was there before it, and the sign is tossed anew.
	signal := func() world {
		sign, lamp := false, false
		return func(activity int, rng *rand.Rand) string {
			lamp, sign = sign && activity == 0, rng.IntN(2) == 0
			return when(sign, "sign") + when(lamp, "lamp")
		}
	}
	slippery := func(activity int, rng *rand.Rand) string { return when(activity == 1 && rng.IntN(2) == 0, "skid") }
	forSeeds(t, func(t *testing.T, seed uint64) {
		for name, c := range map[string]struct {
			extra                world
			erratic, lasts, cues string
		}{
			"blinking":            {flicker("led", 0.5, 0.5), "led", "", ""},
			"in bursts":           {flicker("ghost", 0.03, 0.1), "ghost", "ghost", ""},
			"a cue":               {signal(), "sign", "", "sign"},
			"chance with a cause": {slippery, "", "", ""},
		} {
			l := live(ring(4).with(c.extra), sound, 1500, seed)
			assert.Equal(t, c.erratic, l.marked((*sensor.Label).Aside), name)
			assert.Equal(t, c.lasts, l.marked(func(l *sensor.Label) bool { return l.Lasts }), name)
			assert.Equal(t, c.cues, l.words.Text(l.WithCues(nil, l.words.Set("cell0 "+c.erratic))), name)
			assert.Equal(t, "cell0 colour0 thing0", l.clean("cell0 colour0 thing0 "+c.erratic), name)
		}
	})
}

func TestTheValuesOfACounterAreSetAsideUntilOneOutlivesTheOthers(t *testing.T) {
	for _, every := range []int{1, 3} {
		l := live(ring(4).with(counter(every)), sound, 400, 1)
		assert.NotContains(t, l.marked(func(l *sensor.Label) bool { return !l.Aside() }), "tick")
		assert.Equal(t, "cell0 colour0 thing0", l.clean("cell0 colour0 thing0 tick7"))

		door, outlived := l.words.Set("door"), false
		for step := range int64(20) {
			outlived = l.See(sensor.Step{Before: door, After: door}, l.now()+1+step) || outlived
			if step == 0 {
				assert.Empty(t, l.Meant(door, nil))
			}
		}
		assert.True(t, outlived)
		assert.Equal(t, door, l.Meant(door, nil))
	}
}

func TestTheNamesAlongARoadAreNoCounter(t *testing.T) {
	assert.Empty(t, live(counter(1), sound, 400, 1).marked((*sensor.Label).Aside))
}

// A label with no number may be the name of a new cell.
func TestAReadingWithAStrangerIsNotFilledIn(t *testing.T) {
	l := live(ring(4), faulty, 1000, 1)
	reading := l.words.Set("colour1 thing1")
	assert.Equal(t, "cell1 colour1 thing1", l.words.Text(l.likeliest(reading)))
	assert.Equal(t, "colour1 thing1", l.words.Text(l.likeliest(reading.With(labels))))
}

func TestAnExpectationSettlesWhatAReadingLeavesOpen(t *testing.T) {
	const one, three = "cell1 colour1 thing1", "cell3 colour1 thing3"
	l := live(ring(4), faulty, 1000, 1)
	for _, c := range []struct {
		reading, expected string
		onlySettles       bool
		want              string
	}{
		{"cell1 colour1 thing3", one, true, one},
		{"cell1 colour1 thing3", three, true, three},
		{one, three, false, one},
		{"cell1 colour1", "cell1 colour1", false, "cell1 colour1"},
		{"cell1 colour1", "cell1 colour1", true, one},
	} {
		expected := sensor.Expectation{Guesses: []sensor.Guess{{Labels: l.words.Set(c.expected), Chance: 0.9}}, OnlySettles: c.onlySettles}
		guesses, _ := l.Filter(l.words.Set(c.reading), expected)
		assert.Equal(t, c.want, l.words.Text(guesses[0].Labels), "%+v", c)
		total := 0.0
		for _, g := range guesses {
			total += g.Chance
		}
		assert.InDelta(t, 1, total, 1e-9)
	}
}

func TestASoundReadingKeepsThePlacesThatLookLikeIt(t *testing.T) {
	s, hall, bath := sensor.New(labels, concepts, activities), set.Of(0), set.Of(1)
	expected := []sensor.Guess{{Labels: hall, Place: 1, Chance: 0.1}, {Labels: hall, Place: 2, Chance: 0.3}, {Labels: bath, Chance: 0.6}}
	guesses, _ := s.Filter(hall, sensor.Expectation{Guesses: expected})
	assert.Equal(t, []int{2, 1}, []int{guesses[0].Place, guesses[1].Place})
	assert.InDelta(t, 0.75, guesses[0].Chance, 0.001)
}

func TestAPartCallsItsConceptToMind(t *testing.T) {
	l := &life{Sensor: sensor.New(labels, concepts, activities)}
	for _, text := range []string{"kitchen tiles warm", "bath warm", "bath warm", "bath warm"} {
		l.Meet(l.words.Set(text), l.words.Set(text), 0, 1)
	}
	for part, want := range map[string]string{"tiles": "kitchen tiles warm", "warm": "", "tiles bath": ""} {
		assert.Equal(t, want, l.words.Text(l.Recall(l.words.Set(part))), part)
	}
	chances := map[string]float64{}
	l.Complete(l.words.Set("warm"), func(label set.Label, chance float64) { chances[l.words[label]] = chance })
	assert.Equal(t, map[string]float64{"bath": 0.75, "warm": 1}, chances)
}

func TestAForgottenLabelIsInNoGroupOrConcept(t *testing.T) {
	l := live(ring(4), faulty, 1000, 1)
	label := l.words.Label("cell1")
	require.NotEmpty(t, l.Groups().GroupsOf(label))
	l.Forget(label)
	assert.Zero(t, *l.Label(label))
	assert.Empty(t, l.Groups().GroupsOf(label))
	for _, c := range l.Concepts() {
		assert.NotContains(t, c.Labels, label)
	}
}

// saved has passed through JSON, and so shares nothing with the sensor.
func saved(t *testing.T, l *life) (state sensor.State) {
	data, err := json.Marshal(l.State())
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &state))
	return state
}

func TestARestoredSensorGoesOnAsTheOriginal(t *testing.T) {
	for _, w := range []world{ring(4).with(flicker("led", 0.5, 0.5)), dials(3)} {
		l, restored := live(w, faulty, 600, 1), sensor.New(labels, concepts, activities)
		require.NoError(t, restored.Restore(saved(t, l), l.now()))
		for _, step := range l.steps[:50] {
			want, _ := l.Filter(step.After, sensor.Expectation{})
			got, _ := restored.Filter(step.After, sensor.Expectation{})
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
		}
		l.Survey(l, l.now())
		restored.Survey(l, l.now())
		assert.Equal(t, fmt.Sprint(l.State()), fmt.Sprint(restored.State()))
	}
}

func TestRestoreRefusesNonsense(t *testing.T) {
	l := live(ring(4), faulty, 400, 1)
	for name, spoil := range map[string]func(*sensor.State){
		"too many labels":           func(s *sensor.State) { s.Labels = make([]sensor.Label, labels+1) },
		"a rate below 0":            func(s *sensor.State) { s.Labels[0].Spurious = -0.1 },
		"always missed":             func(s *sensor.State) { s.Labels[0].Missed = 1 },
		"a label from the future":   func(s *sensor.State) { s.Labels[0].Last = l.now() + 1 },
		"a share above 1":           func(s *sensor.State) { s.Novel = 2 },
		"a group that is no set":    func(s *sensor.State) { s.Groups = []law.Group{{Labels: set.Set{2, 1}}} },
		"no such neuron":            func(s *sensor.State) { s.Concepts[0].Neuron = concepts },
		"a neuron twice":            func(s *sensor.State) { s.Concepts[0].Neuron = s.Concepts[1].Neuron },
		"a concept twice":           func(s *sensor.State) { s.Concepts[0].Labels = s.Concepts[1].Labels },
		"no such label":             func(s *sensor.State) { s.Concepts[0].Labels = set.Of(labels) },
		"no such fault":             func(s *sensor.State) { s.Runs = []sensor.Run{{Label: labels, Bits: 1}} },
		"no such label in a motif":  func(s *sensor.State) { s.Motifs = []sensor.Motif{{Labels: set.Of(labels)}} },
		"no such label replaced":    func(s *sensor.State) { s.Labels[0].Replaces = labels + 1 },
		"no weight":                 func(s *sensor.State) { s.Concepts[0].Weight = 0 },
		"a concept from the future": func(s *sensor.State) { s.Concepts[0].MetAt = l.now() + 1 },
	} {
		state := saved(t, l)
		spoil(&state)
		assert.Error(t, sensor.New(labels, concepts, activities).Restore(state, l.now()), name)
	}
}
