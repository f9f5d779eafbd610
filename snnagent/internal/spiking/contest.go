package spiking

import (
	"cmp"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
)

const (
	// certainty is a chance of 1 as a weight.
	certainty = 10000
	// tie is the difference in chance that rounding a few of them to weights can make.
	tie = 2.0 / certainty
)

func weightOf(chance float64) int { return int(math.Round(chance * certainty)) }

// claim is one effect of a law, and the signal on which it is made.
type claim struct {
	*law.Effect
	law  *law.Law
	when signal
}

func (c claim) isLikely() bool { return 2*c.Held > c.Tried }

// rivals gives the signals of the claims that pass a test, and whose laws can fire together with that of one.
func (c *compiler) rivals(one claim, others []claim, test func(claim) bool) (signals []signal) {
	for _, other := range others {
		if c.canCoincide(one.law, other.law) && (test == nil || test(other)) {
			signals = append(signals, other.when)
		}
	}
	return signals
}

func (c *compiler) canCoincide(a, b *law.Law) bool {
	isOfBoth := func(activity int) bool { return c.Model.IsOf(b, activity) }
	return (a.Kind == law.Derived || slices.ContainsFunc(c.Model.Covers(a.Motor), isOfBoth)) && !a.Present.Meets(b.Absent) && !b.Present.Meets(a.Absent)
}

// contest finds the likeliest outcome of the general laws. It returns the effects that come about
// unless the move fails, of which the later have the last word, and the signals that it fails.
func (c *compiler) contest(claims []claim) (effects []claim, fails []signal) {
	var wholes, failures []claim
	for _, e := range claims {
		switch {
		case e.Role.Fails():
			failures = append(failures, e)
		case e.Role != law.Partial:
			wholes = append(wholes, e)
		case e.isLikely():
			effects = append(effects, e)
		}
	}
	slices.SortStableFunc(effects, func(a, b claim) int { return a.Cases - b.Cases })
	slices.SortStableFunc(wholes, func(a, b claim) int { return cmp.Compare(b.rank(), a.rank()) })
	// Of the effects with one change, only the surest adds its chance.
	distinct := slices.Clone(wholes)
	for i, e := range wholes {
		distinct[i].when = c.unless(e.when, c.rivals(e, wholes[:i], func(other claim) bool { return other.Key() == e.Key() || joins(e, other) })...)
	}
	winners := c.winners(wholes, distinct)
	for _, e := range failures {
		fails = append(fails, c.fails(e, distinct, winners))
	}
	return append(effects, winners...), fails
}

// rank is the chance of a whole effect, and among the sure ones how well it is proven.
func (c claim) rank() float64 {
	if c.Held == c.Tried {
		return float64(c.Cases)
	}
	return c.Chance()
}

// isTold means that it is one outcome together with all others that are.
func (c claim) isTold() bool { return c.Role == law.Told && c.isLikely() }

func joins(a, b claim) bool { return a.isTold() && b.isTold() }

// winners lets a whole effect come about if no likelier one fires, and it is as likely as what all that fire leave.
func (c *compiler) winners(wholes, distinct []claim) []claim {
	winners := slices.Clone(wholes)
	for i, e := range wholes {
		if !e.isTold() {
			winners[i].when = c.unless(c.and(e.when, c.leaveAtMost(e.Chance(), e, distinct)), c.rivals(e, wholes[:i], nil)...)
		}
	}
	for i, e := range wholes {
		if e.isTold() {
			winners[i].when = c.unless(e.when, c.rivals(e, winners, func(other claim) bool { return !other.isTold() })...)
		}
	}
	return winners
}

// leaveAtMost tells, given that one claim is made, whether the whole effects leave no more than some chance.
func (c *compiler) leaveAtMost(chance float64, given claim, wholes []claim) signal {
	if !given.Role.Fails() && 1-given.Chance() <= chance {
		return always
	}
	total := sum{}
	for _, e := range wholes {
		if c.canCoincide(given.law, e.law) {
			total[e.when] += weightOf(e.Chance())
		}
	}
	return c.atLeast(weightOf(1-chance-tie), total)
}

// fails tells whether a failure is the likeliest outcome.
func (c *compiler) fails(e claim, wholes, winners []claim) signal {
	switch {
	case e.Role == law.Fallback && 2*e.Held >= e.Tried:
		return c.unless(e.when, c.rivals(e, winners, nil)...)
	case e.Role == law.Fallback:
		return c.unless(c.and(e.when, c.or(c.rivals(e, wholes, nil)...)), c.rivals(e, winners, nil)...)
	case e.isLikely():
		return e.when
	}
	// The other outcomes share what the failure leaves, and win a tie.
	odds := float64(e.Held) / float64(e.Tried-e.Held)
	likelier := c.rivals(e, wholes, func(other claim) bool { return other.Chance() >= odds })
	return c.unless(c.and(e.when, c.leaveAtMost(odds-2*tie, e, wholes)), likelier...)
}
