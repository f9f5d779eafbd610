package sensor_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

const labels, concepts, activities = 512, 40, 4

// world makes a move, and returns the labels that then hold.
type world func(activity int, rng *rand.Rand) string

// ring has named cells, and each has a colour and a thing of its own. An activity goes on by so many cells.
func ring(cells int) world {
	at := 0
	return func(activity int, _ *rand.Rand) string {
		at = (at + activity) % cells
		return fmt.Sprintf("cell%d thing%[1]d colour%d", at, at%2)
	}
}

// dials has one for each activity, which turns it on by one.
func dials(positions int) world {
	var at [activities]int
	return func(activity int, _ *rand.Rand) string {
		at[activity] = (at[activity] + 1) % positions
		return fmt.Sprintf("a%d b%d c%d d%d", at[0], at[1], at[2], at[3])
	}
}

// bareRoom has nothing to tell its cells apart but the walls.
func bareRoom(side int) world {
	x, y := 0, 0
	return func(activity int, _ *rand.Rand) string {
		step := [activities][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}[activity]
		x, y = min(max(x+step[0], 0), side-1), min(max(y+step[1], 0), side-1)
		return "floor" + when(x == 0, "west") + when(x == side-1, "east") + when(y == 0, "south") + when(y == side-1, "north")
	}
}

func when(holds bool, word string) string {
	if holds {
		return " " + word
	}
	return ""
}

// with adds further labels.
func (w world) with(other world) world {
	return func(activity int, rng *rand.Rand) string { return w(activity, rng) + " " + other(activity, rng) }
}

// flicker is a label that comes and goes at some rates, whatever is done.
func flicker(word string, comes, goes float64) world {
	holds := false
	return func(_ int, rng *rand.Rand) string {
		holds = holds && rng.Float64() >= goes || !holds && rng.Float64() < comes
		return when(holds, word)
	}
}

// once is a label that holds only at first. The sensors may go on seeing it.
func once(word string) world {
	steps := 0
	return func(int, *rand.Rand) string {
		steps++
		return when(steps == 1, word)
	}
}

// counter has a new label after every so many steps.
func counter(every int) world {
	steps := 0
	return func(int, *rand.Rand) string {
		steps++
		return fmt.Sprint("tick", steps/every)
	}
}

// faults are the chances that a label is missed, and that one is seen falsely.
type faults struct{ missed, spurious float64 }

var sound, faulty = faults{}, faults{0.05, 0.01}

// life is a sensor, and the history that it has seen.
type life struct {
	*sensor.Sensor
	words testwords.Vocabulary
	steps []sensor.Step
	// truths are what held after each step.
	truths []set.Set
}

func (l *life) Len() int               { return len(l.steps) }
func (l *life) Step(i int) sensor.Step { return l.steps[i] }
func (l *life) now() int64             { return int64(len(l.steps)) }

// live makes random moves, with a survey halfway and one at the end.
func live(w world, f faults, steps int, seed uint64) *life {
	l, rng := &life{Sensor: sensor.New(labels, concepts, activities)}, rand.New(rand.NewPCG(seed, 0))
	read := func(activity int) (truth, reading set.Set) {
		truth = l.words.Set(w(activity, rng))
		for label := range set.Label(len(l.words)) {
			if chance := rng.Float64(); truth.Has(label) && chance >= f.missed || !truth.Has(label) && chance < f.spurious {
				reading = append(reading, label)
			}
		}
		return truth, reading
	}
	_, before := read(0)
	for range steps {
		activity := rng.IntN(activities)
		truth, after := read(activity)
		l.steps, l.truths = append(l.steps, sensor.Step{Before: before, After: after, Activity: activity}), append(l.truths, truth)
		l.See(l.steps[l.Len()-1], l.now())
		if before = after; l.Len()%(steps/2) == 0 {
			l.Survey(l, l.now())
		}
	}
	return l
}

func (l *life) likeliest(reading set.Set, expected ...sensor.Guess) set.Set {
	guesses, _ := l.Filter(reading, sensor.Expectation{Guesses: expected})
	return slices.Clone(guesses[0].Labels)
}

// clean returns what a reading is taken for.
func (l *life) clean(reading string) string { return l.words.Text(l.likeliest(l.words.Set(reading))) }

// rightShare is that of the latest readings which are taken for what held.
func (l *life) rightShare() (share float64) {
	const latest = 200
	for i := l.Len() - latest; i < l.Len(); i++ {
		if l.likeliest(l.steps[i].After).Equal(l.truths[i]) {
			share++
		}
	}
	return share / latest
}

func (l *life) groups() (groups []string) {
	for _, g := range l.Groups().AllGroups() {
		groups = append(groups, l.words.Text(g.Labels)+when(!g.Complete, "or none"))
	}
	return groups
}

// marked spells the labels of which something is true.
func (l *life) marked(is func(*sensor.Label) bool) string {
	var found set.Set
	for label := range set.Label(len(l.words)) {
		if is(l.Label(label)) {
			found = append(found, label)
		}
	}
	return l.words.Text(found)
}
