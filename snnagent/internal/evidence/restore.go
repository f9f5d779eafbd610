package evidence

import (
	"errors"
	"fmt"
	"slices"
)

// maxSteps keeps a stored time far from overflow.
const maxSteps = 1 << 48

// loader keeps the first thing that is wrong with a stored state.
type loader struct {
	*Network
	err error
}

func (l *loader) want(ok bool, format string, args ...any) bool {
	if !ok && l.err == nil {
		l.err = fmt.Errorf(format, args...)
	}
	return l.err == nil
}

func below(i, limit int) bool { return i >= 0 && i < limit }

func isCount(counts ...int) bool {
	return !slices.ContainsFunc(counts, func(count int) bool { return !below(count, maxCount+1) })
}

func (l *loader) isPast(step int64) bool { return step >= 1 && step <= l.now }

func (l *loader) set(into set, members []int) set {
	clear(into)
	for _, label := range members {
		if l.want(below(label, l.shape.Features), "the feature %d is out of range", label) {
			into.add(label)
		}
	}
	return into
}

// Restore implements [network.Network].
func (n *Network) Restore(decode func(any) error) error {
	var s saved
	if err := decode(&s); err != nil {
		return err
	}
	if s.Steps < 0 || s.Steps > maxSteps {
		return fmt.Errorf("%d steps are out of range", s.Steps)
	}
	n.now, n.trail = s.Steps, s.Trail
	l := loader{Network: n}
	l.loadLabels(s.Labels)
	for _, stored := range s.Objects {
		l.loadConcept(stored)
	}
	for _, stored := range s.Actions {
		l.loadLaw(stored)
	}
	for _, m := range s.Marks {
		if l.want(uint64(m[0]) < uint64(len(n.familiarity.marks)) && m[3] <= habit, "the mark %d is out of range", m[0]) {
			n.familiarity.marks[m[0]] = mark{m[1], m[2], uint8(m[3])}
		}
	}
	for _, stored := range s.Records {
		l.loadRecord(stored)
	}
	l.loadCounts(&s)
	l.loadCoverage(s.Coverage)
	if s.Fit != nil {
		l.loadFit(s.Fit)
	}
	if l.err == nil {
		n.objects.prepare()
	}
	return l.err
}

func (l *loader) loadLabels(s labelsState) {
	o := &l.objects
	l.set(l.labels.erratic, s.Erratic)
	l.set(l.labels.cues, s.Cues)
	l.set(l.labels.lasting, s.Lasting)
	l.set(l.labels.derived, s.Derived)
	if l.want(len(s.Groups) <= maxGroups, "there are more than %d groups", maxGroups) {
		l.labels.groups = l.labels.groups[:len(s.Groups)]
		for i, members := range s.Groups {
			l.set(l.labels.groups[i], members)
		}
	}
	l.rates(o.missed, s.Missed, mostRate)
	l.rates(o.spurious, s.Spurious, mostRate)
	l.rates(o.frequency, s.Frequency, 1)
	l.want(s.Novel >= 0 && s.Novel <= 1 && len(s.Renewed) == l.shape.Features, "what is known of the features is out of range")
	o.novel = s.Novel
	copy(l.familiarity.renewed, s.Renewed)
}

func (l *loader) rates(into, stored []float64, most float64) {
	inRange := !slices.ContainsFunc(stored, func(rate float64) bool { return rate < 0 || rate > most })
	l.want(len(stored) == len(into) && inRange, "each feature needs rates from 0 to %v", most)
	copy(into, stored)
}

func (l *loader) loadFit(s *fitState) {
	f := &l.fit
	l.rates(f.missed, s.Missed, mostRate)
	l.rates(f.spurious, s.Spurious, mostRate)
	l.want(s.Novel >= 0 && s.Novel <= 1, "the share of new readings is out of range")
	f.novel = s.Novel
	l.set(f.sound, s.Sound)
	for _, c := range s.Concepts {
		if l.want(below(c.Neuron, len(f.weight)) && c.Weight > 0 && c.Weight <= mostWeight, "the concept %d that is being fitted is out of range", c.Neuron) {
			l.set(f.features[c.Neuron], c.Features)
			f.weight[c.Neuron] = c.Weight
		}
	}
}

// mostWeight is beyond any that a concept can get.
const mostWeight = 4 * maxCount

func (l *loader) loadConcept(s conceptState) {
	o := &l.objects
	isVariant := s.Weight == 0 && s.Visits > 0 && len(s.Ways) <= maxWays
	isConcept := s.Weight > 0 && s.Weight <= mostWeight && s.Visits == 0 && len(s.Ways) == 0
	if !l.want(below(s.Neuron, len(o.concepts)) && o.concepts[s.Neuron].firedAt == 0 && l.isPast(s.FiredAt) && isCount(s.Visits) && (isVariant || isConcept),
		"the O-neuron %d is out of range, repeated or from the future", s.Neuron) {
		return
	}
	o.wire(s.Neuron, l.set(l.work.labels, s.Features), s.FiredAt)
	neuron := &o.concepts[s.Neuron]
	o.weight[s.Neuron], neuron.ways, neuron.visits = s.Weight, append(neuron.ways, s.Ways...), s.Visits
	o.variants.put(s.Neuron, isVariant)
}

func (l *loader) loadLaw(s lawState) {
	a := &l.actions
	hasMotor := below(s.Motor, l.shape.MotorFeatures) && s.Kind != derivation || s.Motor == none && s.Kind == derivation
	hasVariant := s.Variant == none || s.Kind == exact && below(s.Variant, len(l.objects.concepts)) && l.objects.variants.has(s.Variant)
	if !l.want(below(s.Neuron, len(a.laws)) && a.free.has(s.Neuron) && l.isPast(s.FiredAt), "the A-neuron %d is out of range, repeated or from the future", s.Neuron) ||
		!l.want(s.Kind > unused && s.Kind <= inherited && hasMotor && hasVariant && below(len(s.Effects)-1, maxEffects), "the A-neuron %d holds no law", s.Neuron) {
		return
	}
	p, c := l.search.premise, l.work.change
	law := a.wire(s.Neuron, head{s.Kind, s.Motor, s.Variant}, premise{l.set(p.present, s.Present), l.set(p.absent, s.Absent)})
	law.firedAt = s.FiredAt
	for _, e := range s.Effects {
		l.want(e.Role <= fallback && isCount(e.Hits-1, e.Tries-e.Hits, e.Tries, e.Cases-1), "an effect of the A-neuron %d contradicts itself", s.Neuron)
		law.append(effect{change{l.set(c.add, e.Add), l.set(c.remove, e.Remove)}, e.Role, share{e.Hits, e.Tries}, e.Cases})
	}
}

func (l *loader) loadRecord(s recordState) {
	if !l.want(!l.store.full() && l.isPast(s.At) && int(s.Activity) < len(l.shape.Activities) && s.Trust <= certain && s.Backing <= 32 && (len(s.Sets) == 2 || len(s.Sets) == 4),
		"the experience of step %d is out of range, or one too many", s.At) {
		return
	}
	i := l.store.add(record{at: s.At, wayIn: s.WayIn, activity: s.Activity, trust: s.Trust, outdated: s.Outdated, backing: s.Backing})
	for which := range 4 {
		l.set(l.store.set(i, which), s.Sets[which%len(s.Sets)])
	}
	r := &l.store.records[i]
	r.from, r.to = l.store.before(i).key(), l.store.after(i).key()
	if s.Failed {
		r.to = failed
		clear(l.store.after(i))
	}
}

func (l *loader) loadCounts(s *saved) {
	activities, plan := len(l.shape.Activities), s.Schedule
	if !l.want(len(s.Persistence) == activities && len(s.Steadiness) == activities && len(plan.Unfit) == activities && len(plan.Overdue) == activities, "its counts are not those of %d activities", activities) {
		return
	}
	ok := plan.Next < jobCount && below(plan.Round, lastRound+1) && below(plan.Activity, activities) && below(plan.Credit+maxCredit, 2*maxCredit+1) && isCount(plan.Steps, plan.News, plan.Errors) && below(plan.Uncleaned, len(l.store.records)+1)
	for activity := range activities {
		p, steady := s.Persistence[activity], s.Steadiness[activity]
		ok = ok && isCount(p.Moves, p.Met, p.Kept, steady.Repeated, steady.Streaks, steady.Flukes) && steady.Flukes <= min(steady.Repeated, steady.Streaks)
	}
	for _, byTried := range s.Calibration {
		for _, byShape := range byTried {
			ok = ok && arePromises(byShape[:])
		}
	}
	ok = ok && len(s.Guesses.ByLabel) == l.shape.Features && areFates(s.Guesses.All)
	for _, bySource := range s.Guesses.ByLabel {
		ok = ok && areFates(bySource)
	}
	if !ok && l.err == nil {
		l.err = errors.New("its counts are out of range")
	}
	l.calibration, l.guesses, l.persistence, l.steadiness, l.schedule = s.Calibration, s.Guesses, s.Persistence, s.Steadiness, plan
}

func (l *loader) loadCoverage(stored coverage) {
	outOfRange := func(counts []uint8) bool { return len(counts) != l.shape.Features || slices.Max(counts) > fullCoverage }
	if l.want(len(stored) == len(l.coverage) && !slices.ContainsFunc(stored, outOfRange), "what it has tried with each feature is out of range") {
		l.coverage = stored
	}
}

func arePromises(list []promises) bool {
	return !slices.ContainsFunc(list, func(p promises) bool { return min(p.Given, p.Kept) < 0 || max(p.Given, p.Kept) > maxCount })
}

func areFates(list [sources]fate) bool {
	return !slices.ContainsFunc(list[:], func(f fate) bool {
		return slices.Min(f[:]) < 0 || slices.Max(f[:]) > maxCount || f[survived] > f[astray]
	})
}
