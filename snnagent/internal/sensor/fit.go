package sensor

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

const (
	// A fit starts from high rates, since from low ones it would keep a concept for each common fault.
	firstMissed, firstSpurious, firstNovel = 0.05, 0.04, 0.05
	// leastRate is the rate of faults under which a label is taken as it is read. Beyond mostRate a fault would be the rule.
	leastRate, mostRate = 0.001, 0.5
	// leastSample is the distinct readings that a fit takes, unless the concepts are many.
	leastSample = 1024
	// largeSample is the steps from which a fit starts from the last one.
	largeSample = 300
	// alike is how many readings in a row tell about as much as one of what can happen, and mostLeast bounds what that leaves open.
	alike, mostLeast = 12, 1.0 / 8
)

// fitter explains readings by a few concepts and each label's rates of faults, by expectation and maximisation. It is working space.
type fitter struct {
	*model // which has these concepts during a fit
	*sample
	concepts   *concepts
	activities int
	explainer  explainer
	judge      judge

	// counts are those that the last round expected, by label.
	tallies []tally
	// claims has each concept's chance for each reading, and left what the concepts that stay have of each reading.
	claims    []claim
	lastClaim []int32 // by concept
	left      []float64
	order     []int
	votes     []float64
	labels    set.Set
}

type tally struct {
	present, missed, spurious float64
	// sound means that it is taken as it is read.
	sound bool
}

type claim struct {
	// earlier is the place of the concept's claim before this one, plus one.
	reading, earlier int32
	chance           float32
}

// fit gives a model its groups and, if faults are suspected, its rates and the concepts that go with them.
func (f *fitter) fit(history History, m *model, groups []candidate, suspect bool, now int64) {
	held := m.concepts
	f.model = m
	m.groups.ClearGroups()
	m.motifs.reset()
	for _, c := range groups {
		m.groups.AddGroup(c.Group)
	}
	if suspect {
		// A model that a large sample has borne out needs only to be brought up to date.
		rounds, warm := coldStart[:], m.faulty && history.Len() >= largeSample
		if m.concepts = f.concepts; warm {
			rounds = warmStart[:]
		}
		f.start(history, held, warm)
		f.run(history, groups, rounds)
		m.concepts = held
	}
	for label := range m.labels {
		if l := &m.labels[label]; !suspect {
			l.Missed, l.Spurious, l.Frequency = 0, 0, 0
		}
	}
	if m.prepare(); m.faulty {
		f.handOver(held, now)
	}
	// What the sensors cannot account for is the truth about a group.
	g := 0
	m.regroup(func(group law.Group) law.Group {
		if groups[g].crowds > 0 && !m.excuse(group, 2) {
			group.Labels = nil
		}
		group.Complete = group.Complete && (groups[g].gaps == 0 || m.excuse(group, 0))
		g++
		return group
	})
}

// start takes the concepts that clean readings now, and the most frequent readings.
func (f *fitter) start(history History, held *concepts, warm bool) {
	f.take(history, f.model.labels, max(leastSample, 4*len(held.list)))
	f.tallies = set.Zeroed(f.tallies, len(f.model.labels))
	for row, count := range f.counts {
		for _, label := range f.readings.At(row) {
			f.tallies[label].present += float64(count)
		}
	}
	for label, t := range f.tallies {
		l := &f.model.labels[label]
		l.Frequency = t.present / float64(f.total)
		switch {
		case l.Frequency == 0:
			l.Missed, l.Spurious = 0, 0
		case warm && l.Missed+l.Spurious > 0: // no rate starts at 0, which it could never leave
			l.Missed, l.Spurious = max(l.Missed, 2*leastRate), max(l.Spurious, 2*leastRate)
		default:
			l.Missed, l.Spurious = firstMissed, min(firstSpurious, l.Frequency/2) // a rare label is not mostly false
		}
	}
	f.concepts.deleteFunc(func(*Concept) bool { return true })
	for c, concept := range held.list {
		if f.labels = meant(f.model.labels, concept.Labels, f.labels); f.faulty && concept.Weight > 2 {
			f.concepts.replace(c, Concept{Labels: f.labels, Weight: concept.Weight / 2})
		}
	}
	f.least = min(max(alike/float64(f.total), rarest), mostLeast)
	f.prepare()
	f.findMotifs()
	if !warm {
		f.novel = firstNovel
		f.seed(1)
	}
}

// round is what is done before one step of expectation and maximisation.
type round struct{ seed, eliminate, judge, holdRates bool }

// Until faults have been found, the rates start high and stay so at first, so that concepts which are only common faults die out.
var (
	coldStart = [...]round{{holdRates: true}, {eliminate: true}, {seed: true, eliminate: true}, {}, {judge: true}, {seed: true, eliminate: true}, {}}
	warmStart = [...]round{{eliminate: true}, {judge: true}, {seed: true, eliminate: true}}
)

func (f *fitter) run(history History, groups []candidate, rounds []round) {
	for _, r := range rounds {
		if f.prepare(); r.judge && f.faulty {
			f.judge.findSoundLabels(history, groups, f)
			f.prepare()
		}
		if !f.faulty {
			return
		}
		if r.seed {
			f.seed(2)
		}
		if r.eliminate {
			f.expect(false)
			f.eliminate()
		}
		f.expect(true)
		f.maximise(!r.holdRates)
	}
}

// seed fills the free neurons with the most frequent readings, of at least some count.
func (f *fitter) seed(least int) {
	f.order = f.order[:0]
	for row, count := range f.counts {
		if count >= least {
			f.order = append(f.order, row)
		}
	}
	slices.SortStableFunc(f.order, func(a, b int) int { return f.counts[b] - f.counts[a] })
	for _, row := range f.order {
		free := slices.Index(f.concepts.keys, 0)
		if free == none {
			return
		}
		if reading := f.readings.At(row); len(reading) > 0 && f.concepts.find(reading.Key()) == none {
			f.concepts.put(free, Concept{Labels: reading, Weight: float64(f.counts[row])})
		}
	}
}

// expect shares each reading out among its explanations, and counts the faults that this implies.
func (f *fitter) expect(countFaults bool) {
	const slight = 1.0 / 256 // a chance whose faults would hardly count
	for label := range f.tallies {
		f.tallies[label] = tally{sound: f.tallies[label].sound}
	}
	f.claims, f.lastClaim, f.left = f.claims[:0], set.Zeroed(f.lastClaim, len(f.concepts.list)), set.Zeroed(f.left, len(f.counts))
	for row, count := range f.counts {
		reading := f.readings.At(row)
		f.explainer.forget()
		for _, x := range f.explainer.explain(f.model, reading) {
			if x.concept == none {
				f.left[row] += x.chance
			} else {
				f.claims = append(f.claims, claim{int32(row), f.lastClaim[x.concept], float32(x.chance)})
				f.lastClaim[x.concept] = int32(len(f.claims))
			}
			if countFaults && x.chance > slight {
				f.credit(x.labels, reading, float64(float64(count)*x.chance))
			}
		}
	}
}

func (f *fitter) credit(situation, reading set.Set, mass float64) {
	for _, label := range situation {
		if f.tallies[label].present += mass; !reading.Has(label) {
			f.tallies[label].missed += mass
		}
	}
	for _, label := range reading {
		if !situation.Has(label) {
			f.tallies[label].spurious += mass
		}
	}
}

func (f *fitter) claimsOf(concept int) iter.Seq[claim] {
	return func(yield func(claim) bool) {
		for i := f.lastClaim[concept]; i > 0; i = f.claims[i-1].earlier {
			if !yield(f.claims[i-1]) {
				return
			}
		}
	}
}

// eliminate gives up each concept that explains less than it costs to describe, the lightest first.
func (f *fitter) eliminate() {
	o, total := f.concepts, 0.0
	for _, c := range f.claims {
		f.left[c.reading] += float64(c.chance)
	}
	f.order = f.order[:0]
	for c := range o.list {
		if o.keys[c] != 0 {
			f.order, total = append(f.order, c), total+o.list[c].Weight
		}
	}
	slices.SortStableFunc(f.order, func(a, b int) int { return cmp.Compare(o.list[a].Weight, o.list[b].Weight) })
	const leastLeft = 1.0 / (1 << (negligible + 2)) // explanations below about this are not listed
	for _, c := range f.order {
		// The others would share out its weight.
		gain := -float64(float64(o.list[c].Weight/total*float64(f.total)) * float64((1-f.novelty())*math.Log2E))
		for claim := range f.claimsOf(c) {
			left := f.left[claim.reading]
			gain += float64(float64(f.counts[claim.reading]) * stats.LogChance(max(left, leastLeft)/max(left-float64(claim.chance), leastLeft)))
		}
		// Labels go together, so a concept takes only some of the bits that a new situation does.
		if prior, _ := f.explainer.priorOfNew(f.model, o.list[c].Labels, none); gain < -0.6*prior {
			for claim := range f.claimsOf(c) {
				f.left[claim.reading] -= float64(claim.chance)
			}
			o.put(c, Concept{})
		}
	}
}

// maximise gives each concept the weight of its readings and the labels that most of them have, and each label its rates.
func (f *fitter) maximise(freeRates bool) {
	f.votes, f.novel = set.Zeroed(f.votes, len(f.tallies)), 1/float64(f.total)
	for row, count := range f.counts {
		f.novel += float64(f.left[row]*float64(count)) / float64(f.total)
	}
	f.novel = min(f.novel, 1)
	for c := range f.concepts.list {
		f.concepts.list[c].Weight = 0
	}
	for c := range f.concepts.list {
		if f.concepts.keys[c] != 0 {
			f.reshape(c)
		}
	}
	f.concepts.deleteFunc(func(c *Concept) bool { return c.Weight < rarest })
	for label, t := range f.tallies {
		if l := &f.model.labels[label]; l.Frequency > 0 {
			l.Frequency = min(max(t.present/float64(f.total), rarest), 1)
		}
	}
	if freeRates {
		f.fitRate(func(l *Label, t tally) (*float64, float64, float64) { return &l.Missed, t.missed, t.present })
		f.fitRate(func(l *Label, t tally) (*float64, float64, float64) {
			return &l.Spurious, t.spurious, float64(f.total) - t.present
		})
	}
}

func (f *fitter) reshape(c int) {
	concept := f.concepts.list[c]
	f.labels = concept.Labels.Copy(f.labels)
	mass := rarest / 2
	for claim := range f.claimsOf(c) {
		share := float64(float64(claim.chance) * float64(f.counts[claim.reading]))
		for _, label := range f.readings.At(int(claim.reading)) {
			if f.votes[label] == 0 {
				f.labels = f.labels.With(label)
			}
			f.votes[label] += share
		}
		mass += share
	}
	// A label is there if the votes are likelier with it than without.
	f.labels = slices.DeleteFunc(f.labels, func(label set.Label) bool {
		votes, costs := f.votes[label], f.costs[label]
		f.votes[label] = 0
		return votes*min(costs.spurious, negligible) <= (mass-votes)*min(costs.missed, negligible)
	})
	f.concepts.replace(c, Concept{Labels: f.labels, Weight: min(concept.Weight+mass, MostWeight)})
}

// fitRate gives a label the rate of all, unless its own is clearly another: one flaky detector
// does not make the others suspect, and a rare label borrows from the common ones.
func (f *fitter) fitRate(of func(*Label, tally) (rate *float64, faults, occasions float64)) {
	pooled := -1.0 // until there is one
	differs := func(faults, occasions float64) bool {
		if pooled < 0 || occasions < 1 {
			return false
		}
		rate := min(faults/occasions, 1)
		hits, misses := stats.LogChance(rate)-stats.LogChance(pooled), stats.LogChance(1-rate)-stats.LogChance(1-pooled)
		return float64(faults*hits)+float64((occasions-faults)*misses) > stats.Significant
	}
	for pass := range 3 {
		sum, all := 0.0, 1.0
		for label, t := range f.tallies {
			l := &f.model.labels[label]
			if t.sound || l.Frequency == 0 {
				continue
			}
			rate, faults, occasions := of(l, t)
			switch own := differs(faults, occasions); {
			case pass < 2 && !own:
				sum, all = sum+faults, all+occasions
			case pass == 2 && own:
				*rate = usable(faults / occasions)
			case pass == 2:
				*rate = usable(pooled)
			}
		}
		pooled = sum / all
	}
}

func usable(rate float64) float64 {
	if rate < leastRate {
		return 0
	}
	return min(rate, mostRate)
}

// handOver gives the O-layer the concepts of the fit. One that stays keeps its neuron.
func (f *fitter) handOver(held *concepts, now int64) {
	held.deleteFunc(func(c *Concept) bool { return f.concepts.find(c.Labels.Key()) == none })
	for c, concept := range f.concepts.list {
		if concept.Weight == 0 {
			continue
		}
		neuron := held.find(f.concepts.keys[c])
		if concept.MetAt = now; neuron == none {
			neuron = held.spare(now)
		} else {
			concept.MetAt = held.list[neuron].MetAt
		}
		held.put(neuron, concept)
	}
}
