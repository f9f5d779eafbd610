package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// clause is a law in the making.
type clause struct {
	effect    int
	variables int
	// given are the conditions that were chosen to tell hits from misses.
	given []relation.Literal
	// told is the law that it mends, if any, and kept are those conditions of that which the hits bear out.
	told *told
	kept []relation.Literal
	// hits are the cases that it is to cover, the oldest first.
	hits []trial
	// since is the first step whose case counts, as the world was otherwise before.
	since int64
	// sibling, if there is one, is the premise of a commoner effect of the same moves. No more is presumed than that has.
	sibling []relation.Literal
}

// trial is one way in which a premise held in a case, under each of some bindings.
type trial struct {
	index    int // of the case
	bindings []relation.Binding
	hit      bool
}

// split is a way to account for some misses: the clauses that take the place of one.
type split struct {
	// gain is in bits, less the cost.
	gain  float64
	parts []clause
}

// mostGiven bounds the conditions that are chosen for one law.
const mostGiven = 16

func (in *inducer) coverEffect(j int) {
	if in.OnlyTold {
		in.coverAlone(j)
		return
	}
	e := in.effects[j]
	k := clause{effect: j, variables: e.variables}
	for i, owner := range in.owners {
		if owner == j {
			k.hits = append(k.hits, trial{i, []relation.Binding{e.fits[i].binding}, true})
		}
	}
	if e.told != nil {
		in.coverTold(k)
		return
	}
	for _, l := range in.laws {
		within := 0
		for _, t := range k.hits {
			if c := in.cases[t.index]; in.frame(c).Satisfies(l.Premise, l.Variables, relation.Bind(c.Arguments...)) {
				within++
			}
		}
		if 2*within > len(k.hits) && k.sibling == nil {
			k.sibling = append([]relation.Literal{}, l.Premise...)
		}
	}
	in.cover(k)
}

// cover splits a clause for as long as that gains anything, as a decision tree grows.
func (in *inducer) cover(k clause) {
	if len(k.hits) == 0 || in.cases[k.hits[len(k.hits)-1].index].At < k.since {
		return
	}
	premise := in.premise(k)
	trials := in.trials(k, premise, nil)
	all := shareOf(trials)
	var best split
	if all.Misses() > 0 && len(k.given) < mostGiven && len(k.kept)+len(k.given)+3 <= relation.MaxConditions {
		best = in.bestCondition(k, trials, all, 0)
		if other := in.bestReference(k, trials, all, best.gain); other.gain > best.gain {
			best = other
		}
		if other := in.bestChange(k, trials, all); other.gain > best.gain {
			best = other
		}
	}
	for _, part := range best.parts {
		in.cover(part)
	}
	if best.parts == nil {
		in.report(k, premise, trials)
	}
}

func shareOf(trials []trial) (s stats.Share) {
	for _, t := range trials {
		s.Count(t.hit)
	}
	return s
}

// trials has a clause's hits, and each way in which its premise held and its effect did not come. If
// it is given the trials of a wider premise, it looks only at their cases.
func (in *inducer) trials(k clause, premise []relation.Literal, wider []trial) (trials []trial) {
	const mostBindings = 8
	e, hits := in.effects[k.effect], k.hits
	for i, c := range in.cases {
		for len(wider) > 1 && wider[0].index < i {
			wider = wider[1:]
		}
		isHit := len(hits) > 0 && hits[0].index == i
		var changes []relation.Change // of this case's trials, and first that of a hit
		if isHit {
			if c.At >= k.since {
				trials = append(trials, hits[0])
			}
			hits = hits[1:]
		}
		switch {
		case c.At < k.since, wider != nil && wider[0].index != i, isHit && e.variables == in.Arity:
			continue
		case isHit:
			changes = append(changes, in.changeOf(e, i))
		case in.owners[i] != none && e.fits[i].gain > gainOf(in.effects, in.owners, i)-rounding: // it is another clause's hit
			continue
		}
		f, first, left := in.frame(c), len(trials)-len(changes), mostBindings
		f.Match(premise, e.variables, relation.Bind(c.Arguments...), func(b relation.Binding) bool {
			change := f.Change(e.literals, &b)
			switch same := slices.IndexFunc(changes, change.Equal); {
			case change.IsEmpty() && (isHit || in.owners[i] == none): // it cannot show whether the effect came
			case same < 0:
				changes, trials = append(changes, change), append(trials, trial{i, []relation.Binding{b}, false})
			case !trials[first+same].hit:
				trials[first+same].bindings = append(trials[first+same].bindings, b)
			}
			left--
			return left > 0
		})
	}
	return trials
}

// likelihood is that of some hits and misses, if the moves slip as others do, or never work, or have a chance of their own.
func (in *inducer) likelihood(s stats.Share) float64 {
	usual, own, never := s.LikelihoodAt(1-in.Noise.Slip)-1, s.Marginal()-2, s.LikelihoodAt(0)-2
	top := max(usual, own, never)
	return top + portable.Log2(portable.Exp2(usual-top)+portable.Exp2(own-top)+portable.Exp2(never-top))
}

// gain is the evidence that a part of some trials ends otherwise than the rest.
func (in *inducer) gain(all, part stats.Share) float64 {
	return in.likelihood(part) + in.likelihood(all.Minus(part)) - in.likelihood(all)
}

// report makes a law of a clause, without the given conditions and variables that later ones have made needless.
func (in *inducer) report(k clause, premise []relation.Literal, trials []trial) {
	e, evidence := in.effects[k.effect], 0.0
	for _, t := range k.hits {
		evidence += e.fits[t.index].gain
	}
	if len(k.given) > 0 && evidence+in.likelihood(shareOf(trials)) < 2*in.Proof { // a few faults have been split off
		return
	}
	prune := func(isDoubted func(relation.Literal) bool) {
		if without := slices.DeleteFunc(slices.Clone(premise), isDoubted); len(without) < len(premise) && !in.testCondition(trials, in.trials(k, without, nil)) {
			premise = without
		}
	}
	for v := relation.Term(k.variables - 1); int(v) >= e.variables; v-- {
		prune(func(l relation.Literal) bool { return slices.Contains(l.Arguments(), v) })
	}
	for _, l := range k.given {
		if l.Negated || !slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return int(t) >= e.variables }) { // a link goes only with its variable
			prune(func(other relation.Literal) bool { return other == l })
		}
	}
	law := relation.Law{Variables: k.variables, Premise: premise, Effect: e.literals}
	if k.told != nil {
		law.Told, law.Premise = k.told.number, slices.Clone(premise)
	}
	for i, t := range trials {
		if i == 0 || t.index != trials[i-1].index {
			if law.Tried++; t.hit {
				law.Held++
			} else if in.owners[t.index] == none {
				in.tally.Slips++
			}
		}
	}
	in.tally.Tries += law.Tried
	if countVariables(law) <= relation.MaxVariables && in.isSettled(&law) {
		in.laws = append(in.laws, law)
	}
}

// isSettled tells whether something must hold of each further object that a law is about. If not, the law could not say which is meant.
func (in *inducer) isSettled(l *relation.Law) bool {
	for v := relation.Term(in.Arity); int(v) < l.Variables; v++ {
		if relation.Mentions(slices.Concat(l.Effect, l.Premise), v) && !slices.ContainsFunc(l.Premise, func(c relation.Literal) bool {
			return !c.Negated && slices.Contains(c.Arguments(), v) && (c.Predicate != relation.Same || c.Terms[1] < 0)
		}) {
			return false
		}
	}
	return true
}

// countVariables counts those too that [inducer.finish] will add.
func countVariables(l relation.Law) int {
	for _, literal := range l.Premise {
		for _, term := range literal.Arguments() {
			if term == relation.Any && !literal.Negated {
				l.Variables++
			}
		}
	}
	return l.Variables
}

// testCondition tells whether there are more trials without a condition, and marks the latest few as its witnesses.
func (in *inducer) testCondition(with, without []trial) (needed bool) {
	const witnesses = 4
	excluded := 0
	for _, t := range slices.Backward(without) {
		if _, stays := slices.BinarySearchFunc(with, t.index, func(t trial, index int) int { return t.index - index }); !stays {
			if excluded++; excluded <= witnesses {
				in.cases[t.index].Support = 0
			}
		}
	}
	if excluded == 1 {
		in.tally.Slips, in.tally.Tries = in.tally.Slips+1, in.tally.Tries+1
	}
	return len(without) > len(with)
}
