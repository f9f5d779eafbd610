package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Deriver finds the labels that follow from the others, such as what lies ahead from where the agent stands and faces.
type Deriver struct {
	table      table // of the distinct situations
	situations set.List
	// changes has each distinct effect of each activity as two sets, and effects the key of what is not derived of it.
	changes  set.List
	effects  []set.Key
	changing set.Postings
	// rests has the key of what is not derived of each situation.
	rests          []set.Key
	seen, distinct set.Index
	// weights has the evidence for each situation that has been seen.
	weights []float32

	derived, needed, labels set.Set
	change                  law.Change
	findings                []Finding
	sets                    set.List
}

// NewDeriver has room for a usual number of effects.
func NewDeriver() *Deriver {
	return &Deriver{changes: set.NewList(1024, 2048), effects: make([]set.Key, 0, 512), weights: make([]float32, 0, 512), change: newChange()}
}

// Laws derives each complete group or single label that the other labels fix, if that takes fewer laws than it saves, and at
// most so many. It returns those laws and the derived labels, which are valid until the next call.
func (d *Deriver) Laws(store *experience.Store, groups *law.Groups, unpredicted, relevant set.Set, most int) ([]Finding, set.Set) {
	d.tabulate(store, unpredicted)
	d.derived, d.needed, d.findings, d.table.favoured = d.derived[:0], d.needed[:0], d.findings[:0], relevant
	d.sets.Reset()
	d.table.work = 0
	for _, group := range groups.AllGroups() {
		if group.Complete {
			d.try(group.Labels, most)
		}
	}
	for _, label := range d.table.Labels() {
		if len(groups.GroupsOf(label)) == 0 {
			d.labels = append(d.labels[:0], label)
			d.try(d.labels, most)
		}
	}
	return d.findings, d.derived
}

// tabulate leaves out the situations that may be misreadings.
func (d *Deriver) tabulate(store *experience.Store, unpredicted set.Set) {
	// Three readings, each after one move and before the next, put a situation beyond doubt.
	const beyondDoubt = 4 * stats.Significant
	d.situations.Reset()
	d.changes.Reset()
	d.seen.Reset()
	d.distinct.Reset()
	d.effects, d.rests, d.weights, d.table.rows = d.effects[:0], d.rests[:0], d.weights[:0], d.table.rows[:0]
	isSure := func(k set.Key, labels set.Set, weight float64) bool {
		number, fresh := d.seen.Number(k)
		if fresh {
			d.weights = append(d.weights, 0)
		}
		if d.weights[number] < beyondDoubt {
			if d.weights[number] += float32(weight); d.weights[number] >= beyondDoubt {
				d.addSituation(labels, unpredicted)
			}
		}
		return d.weights[number] >= beyondDoubt
	}
	for i := range store.Len() {
		r := store.Record(i)
		if !r.Counts() {
			continue
		}
		weight := -stats.LogChance(float64(r.Doubt))
		before, after := isSure(r.From, store.Before(i), weight), !r.Failed && isSure(r.To, store.After(i), weight)
		if !before || !after {
			continue
		}
		d.change = law.Between(store.Before(i), store.After(i), d.change)
		k := effectKey(d.change.Add, d.change.Remove) ^ set.Key(r.Activity).With(1<<32)
		if _, fresh := d.distinct.Number(k); fresh {
			d.effects = append(d.effects, k)
			d.changes.Add(d.change.Add)
			d.changes.Add(d.change.Remove)
		}
	}
	for row := range d.situations.Len() {
		d.table.rows = append(d.table.rows, d.situations.At(row))
	}
	d.table.index()
	d.changing.Build(d.changes.Len(), d.changes.At)
}

func (d *Deriver) addSituation(labels, unpredicted set.Set) {
	d.labels = labels.Minus(unpredicted, d.labels)
	if k := d.labels.Key(); len(unpredicted) == 0 || !slices.Contains(d.rests, k) {
		d.situations.Add(d.labels)
		d.rests = append(d.rests, k)
	}
}

// effectKey is an exclusive or, so that a label can be taken out of it again.
func effectKey(added, removed set.Set) (k set.Key) {
	for _, label := range added {
		k ^= changeKey(label, 0)
	}
	for _, label := range removed {
		k ^= changeKey(label, 1)
	}
	return k
}

func changeKey(label set.Label, side int32) set.Key { return set.KeyOf(label).With(set.Key(side)) }

// toggle takes some labels out of the keys of the effects and the situations, or puts them back.
func (d *Deriver) toggle(group set.Set) {
	for _, label := range group {
		for _, i := range d.changing.Rows(label) {
			d.effects[i/2] ^= changeKey(label, i%2)
		}
		for _, row := range d.table.Rows(label) {
			d.rests[row] ^= set.KeyOf(label)
		}
	}
}

func (d *Deriver) countDistinct(keys []set.Key) int {
	d.distinct.Reset()
	for _, k := range keys {
		d.distinct.Number(k)
	}
	return d.distinct.Len()
}

func (d *Deriver) try(group set.Set, most int) {
	// A label that a derivation rests on is not itself derived. One that is in few effects saves few.
	changes := 0
	for _, label := range group {
		changes += len(d.changing.Rows(label))
	}
	if group.Meets(d.needed) || group.Meets(d.derived) || changes*most < len(d.effects) {
		return
	}
	saved := d.countDistinct(d.effects)
	d.toggle(group)
	saved -= d.countDistinct(d.effects)
	if saved < 2 || d.countDistinct(d.rests) < len(d.rests) || !d.cover(group, min(saved-1, most)) {
		d.toggle(group)
		return
	}
	d.derived = d.derived.With(group...)
}

// cover adds the laws of a group, unless that takes more than so many. Its most frequent label is the default, and needs one.
func (d *Deriver) cover(group set.Set, most int) bool {
	t, before := &d.table, len(d.findings)
	t.barred = d.derived.Copy(t.barred).With(group...)
	var fallback set.Set
	for i, label := range group {
		if len(group) > 1 && (i == 0 || len(t.Rows(label)) > len(t.Rows(fallback[0]))) {
			fallback = group[i : i+1]
		}
	}
	d.report(law.Premise{}, group, fallback, len(d.rests))
	for i, label := range group {
		if !fallback.Has(label) && len(d.findings)-before <= most {
			d.coverLabel(label, func() bool {
				d.report(t.premise, group, group[i:i+1], len(t.region))
				return len(d.findings)-before <= most
			})
		}
	}
	if len(d.findings)-before > most {
		d.findings = d.findings[:before]
		return false
	}
	for _, f := range d.findings[before:] {
		d.needed = d.needed.With(f.Present...).With(f.Absent...)
	}
	return true
}

// Work counts the rows that the last search went through.
func (d *Deriver) Work() int { return d.table.work }

func (d *Deriver) coverLabel(label set.Label, found func() bool) {
	t := &d.table
	for row := range t.shares {
		t.shares[row] = stats.Share{Tries: 1}
	}
	for _, row := range t.Rows(label) {
		t.shares[row].Hits = 1
	}
	t.cover(law.Premise{}, found)
}

func (d *Deriver) report(p law.Premise, group, holding set.Set, cases int) {
	d.change.Remove = group.Minus(holding, d.change.Remove)
	d.findings = append(d.findings, Finding{
		Premise: law.Premise{Present: d.sets.Add(p.Present), Absent: d.sets.Add(p.Absent)},
		Effect:  law.Effect{Change: law.Change{Add: d.sets.Add(holding), Remove: d.sets.Add(d.change.Remove)}, Role: law.Whole, Held: cases, Tried: cases, Cases: cases},
	})
}
