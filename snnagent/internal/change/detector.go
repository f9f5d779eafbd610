package change

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Detector reads cases from a store, less what changes have outdated.
type Detector struct {
	// Steadiness is all that it remembers, by activity.
	Steadiness []Steadiness
	surprise   float64

	// working space
	latest   []int
	cases    []experience.Case
	outcomes []experience.Outcome
	history  []uint8
	earlier  []float64
	onsets   []onset
	varying  set.Set
	having   set.Postings
}

// NewDetector takes a change of the world to be as unlikely as so many bits of surprise.
func NewDetector(activities, surprise int) *Detector {
	const usualTries = 256 // of one case
	return &Detector{
		Steadiness: make([]Steadiness, activities), surprise: float64(surprise),
		history: make([]uint8, 0, usualTries), earlier: make([]float64, usualTries), latest: set.Room[int](),
		cases: make([]experience.Case, 0, 64), outcomes: set.Room[experience.Outcome](), onsets: set.Room[onset](), varying: set.Room[set.Label](), having: set.NewPostings(),
	}
}

// Prior says how chancy an activity is.
func (d *Detector) Prior(activity int) Prior { return priorOf(d.Steadiness, activity) }

// Cases returns those of an activity that still count, and marks the outdated records in the store.
// They are valid until the next call, or until the store changes.
func (d *Detector) Cases(store *experience.Store, activity int) []experience.Case {
	d.latest = d.latest[:0]
	for latest := range store.Cases(activity) {
		d.latest = append(d.latest, latest)
	}
	prior, all := d.Prior(activity), Steadiness{}
	for _, latest := range d.latest {
		shown := d.test(store, latest, prior)
		all = Steadiness{all.Repeated + shown.Repeated, all.Streaks + shown.Streaks, all.Flukes + shown.Flukes}
	}
	d.Steadiness[activity] = all
	d.outdateByOnsets(store)
	d.cases, d.outcomes = d.cases[:0], d.outcomes[:0]
	for _, latest := range d.latest {
		if !store.Record(latest).Outdated {
			d.cases = append(d.cases, d.tally(store, latest))
		}
	}
	return d.cases
}

// Case is [Detector.Cases] for one case alone, given its latest record. It also tells whether that has just shown a change.
func (d *Detector) Case(store *experience.Store, latest int) (_ experience.Case, changed bool) {
	r := store.Record(latest)
	before, _ := store.Tried(r.From, int(r.Activity))
	d.test(store, latest, d.Prior(int(r.Activity)))
	d.outcomes = d.outcomes[:0]
	c := d.tally(store, latest)
	return c, c.Tries < before
}

func (d *Detector) test(store *experience.Store, latest int, prior Prior) Steadiness {
	if r := store.Record(latest); r.Earlier == experience.None && !r.Outdated {
		return Steadiness{}
	}
	known, history := make([]set.Key, 0, maxOutcomes), d.history[:0]
	for i := latest; i != experience.None; i = int(store.Record(i).Earlier) {
		number := slices.Index(known, store.Record(i).To)
		if number < 0 && len(known) == maxOutcomes {
			break
		}
		if number < 0 {
			number, known = len(known), append(known, store.Record(i).To)
		}
		history = append(history, uint8(number))
	}
	if store.Record(latest).Doubt > 0 {
		overlookMisreadings(history)
	}
	prior.Fluke = max(prior.Fluke, float64(store.Record(latest).Doubt))
	prior.Chancy = max(prior.Chancy, float64(store.Record(latest).Doubt))
	d.history, d.earlier = history, set.Zeroed(d.earlier, len(history))
	count, shown := sinceLastChange(history, prior, d.surprise, d.earlier)
	store.KeepLatest(latest, count)
	return shown
}

func (d *Detector) tally(store *experience.Store, latest int) experience.Case {
	c, first := experience.Case{Situation: store.Before(latest), Latest: latest, At: store.Record(latest).At}, len(d.outcomes)
	for i := latest; i != experience.None; i = int(store.Record(i).Earlier) {
		r := store.Record(i)
		if c.Changed = r.Outdated; c.Changed {
			break
		}
		at := slices.IndexFunc(d.outcomes[first:], func(o experience.Outcome) bool { return o.Key == r.To })
		if at < 0 {
			at, d.outcomes = len(d.outcomes)-first, append(d.outcomes, experience.Outcome{After: store.After(i), Key: r.To})
		}
		o := &d.outcomes[first+at]
		o.Count, o.Weight = o.Count+1, o.Weight-stats.LogChance(float64(r.Doubt))
		if c.Tries++; r.Failed {
			c.Failures++
		}
	}
	c.Outcomes = slices.Clip(d.outcomes[first:])
	return c
}
