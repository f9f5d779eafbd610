package spiking

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Source is the laws, and what a prediction knows besides.
type Source struct {
	Model *law.Model
	// Labels are by number.
	Labels []Label
	// Untried are the activities of which nothing is predicted unless a law fires.
	Untried []int
	// Names gives each law in words, by its number.
	Names map[int]string
}

// Label says what part one takes in a prediction.
type Label struct {
	Name string
	// Unread means that the laws take it to be absent.
	Unread bool
	// Aside means that no law predicts it. If it also Lasts, it is predicted to stay as it is.
	Aside, Lasts bool
}

// Failure names the last output.
const Failure = "Failure"

type compiler struct {
	Source
	*circuit
	labels, activities []signal // the inputs
	before             []signal // the labels as the laws read them
	laws               []signal
}

// Compile returns the layers. Their inputs are the labels and then the activities. The last has the labels, and then [Failure].
func Compile(source Source) [][]Neuron {
	c := compiler{Source: source, circuit: newCircuit()}
	for i, label := range c.Labels {
		c.labels, c.before = append(c.labels, c.add(gate{})), append(c.before, never)
		if !label.Unread {
			c.before[i] = c.labels[i]
		}
	}
	for range c.Model.Activities() {
		c.activities = append(c.activities, c.add(gate{}))
	}

	exact := c.exactLaws()
	general := c.claims(law.General, c.before)
	effects, fails := c.contest(general)
	after, holds := c.arrive(effects)
	failure, noIdea := c.latch(exact.fails, c.or(fails...), []signal{exact.fires}), c.noIdea(general, exact.fires)

	var outputs []signal
	for i, label := range c.Labels {
		predicted := sum{}
		switch {
		case !label.Aside:
			moved := c.and(after[i], holds, -exact.fires, -failure, -noIdea)
			stayed := c.and(c.before[i], -holds, -exact.fires, -failure, -noIdea)
			predicted.plus(1, c.or(exact.arrivals[i]...), moved, stayed)
		case label.Lasts:
			predicted.plus(1, c.unless(c.labels[i], failure, noIdea))
		}
		outputs = append(outputs, c.named(label.Name, 1, predicted))
	}
	outputs = append(outputs, c.named(Failure, 1, sum{}.plus(1, failure)))
	return c.layOut(c.labels, c.activities, c.laws, outputs)
}

// neuronOf adds the neuron of a law.
func (c *compiler) neuronOf(id int, l *law.Law, situation []signal) signal {
	terms, threshold := sum{}, len(l.Present)
	for i, s := range situation {
		if label := set.Label(i); l.Present.Has(label) {
			terms[s]++
		} else if l.Kind == law.Exact || l.Absent.Has(label) {
			terms[s]--
		}
	}
	if l.Kind != law.Derived {
		threshold++
		for _, activity := range c.Model.Covers(l.Motor) {
			terms[c.activities[activity]]++
		}
	}
	c.laws = append(c.laws, c.named(c.Names[id], threshold, terms))
	return c.laws[len(c.laws)-1]
}

// claims adds the neurons of the laws of one kind.
func (c *compiler) claims(kind law.Kind, situation []signal) (claims []claim) {
	for id, l := range c.Model.All() {
		if l.Kind == kind {
			fires := c.neuronOf(id, l, situation)
			for i := range l.Effects {
				claims = append(claims, claim{&l.Effects[i], l, fires})
			}
		}
	}
	return claims
}

// verdict is what the exact laws say.
type verdict struct {
	fires    signal
	fails    []signal
	arrivals [][]signal // by label
}

// exactLaws leaves out those of look-alike places, as a question does not say which is meant.
func (c *compiler) exactLaws() verdict {
	v, forecaster := verdict{arrivals: make([][]signal, len(c.Labels))}, law.NewForecaster(c.Model)
	var all []signal
	for id, l := range c.Model.All() {
		if l.Kind != law.Exact || l.Place != 0 {
			continue
		}
		fires := c.neuronOf(id, l, c.before)
		all = append(all, fires)
		outcome := forecaster.Move(law.State{Labels: l.Present}, c.Model.Covers(l.Motor)[0]).Likeliest()
		if outcome.Fails {
			v.fails = append(v.fails, fires)
			continue
		}
		for _, label := range outcome.Labels {
			v.arrivals[label] = append(v.arrivals[label], fires)
		}
	}
	v.fires = c.or(all...)
	return v
}

// noIdea fires if the activity is untried, and no law fires.
func (c *compiler) noIdea(general []claim, exact signal) signal {
	var untried []signal
	for _, activity := range c.Untried {
		untried = append(untried, c.activities[activity])
	}
	fired := []signal{exact}
	for _, e := range general {
		fired = append(fired, e.when)
	}
	return c.unless(c.or(untried...), fired...)
}

// arrive gives the labels after some effects and the derived laws. They are the outcome only if it holds, and else nothing changes.
func (c *compiler) arrive(effects []claim) (after []signal, holds signal) {
	changed := c.apply(c.before, effects, true)
	derived := c.settle(c.claims(law.Derived, changed))
	after = c.apply(changed, derived, false)

	differs := always
	if len(derived) > 0 { // they set nothing unless something has changed
		var differences []signal
		for i, was := range c.before {
			differences = append(differences, c.unless(was, changed[i]), c.unless(changed[i], was))
		}
		differs = c.or(differences...)
	}
	var told []signal
	for _, e := range effects {
		if e.Role == law.Told {
			told = append(told, e.when)
		}
	}
	return after, c.unless(differs, c.unless(c.or(c.emptied(after, slices.Concat(effects, derived))...), told...))
}

// settle lets the best proven of the derived effects that speak of one label prevail.
func (c *compiler) settle(derived []claim) []claim {
	rank := func(e claim) int { return min(e.law.Len(), 1) * e.law.Effects[0].Cases }
	slices.SortStableFunc(derived, func(a, b claim) int { return rank(b) - rank(a) })
	settled := slices.Clone(derived)
	for i, e := range derived {
		labels := e.Add.Copy(nil).With(e.Remove...)
		meets := func(other claim) bool {
			return other.Key() != e.Key() && (other.Add.Meets(labels) || other.Remove.Meets(labels))
		}
		// Whatever overrules a rival within these labels overrules this effect too. So that need not be waited for, which saves layers.
		within := func(other claim) bool { return meets(other) && other.Add.Within(labels) && other.Remove.Within(labels) }
		beyond := func(other claim) bool { return meets(other) && !within(other) }
		settled[i].when = c.unless(e.when, slices.Concat(c.rivals(e, derived[:i], within), c.rivals(e, settled[:i], beyond))...)
	}
	return settled
}

// apply makes changes, of which the later have the last word. With groups, a label that comes puts out the others of its own.
func (c *compiler) apply(before []signal, effects []claim, groups bool) []signal {
	adds, on, off := make([][]signal, len(before)), make([][]signal, len(before)), make([][]signal, len(before))
	for i, e := range effects {
		for _, label := range e.Remove {
			off[label] = append(off[label], e.when)
		}
		for _, label := range e.Add {
			undoes := func(later claim) bool { return e.Role == law.Partial && c.clears(later, label) }
			adds[label], on[label] = append(adds[label], e.when), append(on[label], c.unless(e.when, c.rivals(e, effects[i+1:], undoes)...))
		}
	}
	for label, was := range before {
		if groups && len(adds[label]) > 0 {
			comes := c.atLeast(1, sum{}.plus(1, adds[label]...).plus(-len(adds[label]), was))
			for other := range before {
				if c.Model.Excludes(set.Label(label), set.Label(other)) {
					off[other] = append(off[other], comes)
				}
			}
		}
	}
	after := make([]signal, len(before))
	for label, was := range before {
		after[label] = c.latch(on[label], was, off[label])
	}
	return after
}

// clears tells whether an effect removes a label, or puts it out.
func (c *compiler) clears(e claim, label set.Label) bool {
	return !e.Add.Has(label) && (e.Remove.Has(label) || slices.ContainsFunc(e.Add, func(added set.Label) bool { return c.Model.Excludes(added, label) }))
}

// emptied has a signal for each complete group that some effect can leave without a label.
func (c *compiler) emptied(after []signal, effects []claim) (signals []signal) {
	for _, group := range c.Model.AllGroups() {
		canEmpty := func(e claim) bool {
			return !e.Add.Meets(group.Labels) && slices.ContainsFunc(group.Labels, func(label set.Label) bool { return c.clears(e, label) })
		}
		if group.Complete && slices.ContainsFunc(effects, canEmpty) {
			terms := sum{}
			for _, label := range group.Labels {
				terms.plus(1, c.before[label]).plus(-len(group.Labels), after[label])
			}
			signals = append(signals, c.atLeast(1, terms))
		}
	}
	return signals
}
