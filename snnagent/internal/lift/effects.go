package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// effect is what some moves have done.
type effect struct {
	variables int
	// literals has those that add first. Each one's evidence is the bits that it gains where it changes an atom.
	literals []relation.Literal
	evidence []float64
	fits     []fit // by case
	// barred counts the cases in which it could not have come, and context is the bits that it takes to say which.
	barred  int
	context float64
	// told is the law that it comes of, if any. It then has all the variables of that.
	told *told
}

// fit is the binding under which an effect best explains a case, and the bits that this gains over no effect.
type fit struct {
	binding relation.Binding
	gain    float64
	// shows means that some of the effect came, and moot that all of it held already.
	shows, moot bool
	// barred means that the effect could not have come.
	barred bool
	// applies means that the premise that was told holds.
	applies bool
}

// none is in place of the effect of a case that has none.
const none = -1

// findEffects adds them one by one, each from the case that is least explained so far, while the description gets shorter.
func (in *inducer) findEffects() {
	const patience = 4 // different changes in a row that lead to nothing
	surprises, best := make([]float64, len(in.cases)), in.length(in.effects)
	for i := range in.cases {
		surprises[i] = in.surprise(i)
	}
	var tried []*effect
	for futile := 0; futile < patience && len(in.effects) < in.MostLaws; futile++ {
		seed := slices.Index(surprises, slices.Max(surprises))
		if surprises[seed] == 0 {
			break
		}
		surprises[seed] = 0
		first := in.seed(in.cases[seed])
		if slices.ContainsFunc(tried, func(other *effect) bool { return slices.Equal(other.literals, first.literals) }) {
			futile-- // there are only so many cases
			continue
		}
		tried = append(tried, first)
		// An effect of all that is unexplained gets past the ambiguity of single cases. One of those like the seed tells several effects apart.
		unexplained := func(i int) bool { return i == seed || surprises[i] > 0 }
		for _, isMember := range []func(int) bool{unexplained, nil} {
			e := in.refine(&effect{variables: first.variables, literals: first.literals, evidence: first.evidence}, isMember)
			if length := in.length(append(in.effects, e)); len(e.literals) > 0 && length < best {
				in.effects, futile = append(in.effects, e), none
				best = in.dropNeedless(length)
				in.owners = in.assign(in.effects)
				for i := range in.cases {
					if surprises[i] > 0 && in.owners[i] != none {
						surprises[i] = in.surprise(i)
					}
				}
				if e.fits[seed].gain > 0 && in.Noise.Surprise(in.cases[seed], in.changeOf(e, seed)) == 0 {
					break
				}
			}
		}
	}
	counts := in.counts(in.effects, in.owners)
	order := slices.Clone(in.effects)
	slices.SortStableFunc(order[len(in.Told):], func(a, b *effect) int {
		return counts[slices.Index(in.effects, b)] - counts[slices.Index(in.effects, a)]
	})
	in.effects, in.owners = order, in.assign(order)
}

// surprise is the bits that a case's effect leaves to faults.
func (in *inducer) surprise(i int) float64 {
	if in.owners[i] == none {
		return in.Noise.Surprise(in.cases[i], relation.Change{})
	}
	return in.Noise.Surprise(in.cases[i], in.changeOf(in.effects[in.owners[i]], i))
}

func (in *inducer) changeOf(e *effect, i int) relation.Change {
	return in.frame(in.cases[i]).Change(e.literals, &e.fits[i].binding)
}

// dropNeedless drops the effects that later ones have taken over from, and returns the length that is left.
func (in *inducer) dropNeedless(length float64) float64 {
	latest := in.effects[len(in.effects)-1]
	for j := len(in.effects) - 2; j >= len(in.Told); j-- {
		overlaps := false
		for i, f := range in.effects[j].fits {
			overlaps = overlaps || f.gain > 0 && latest.fits[i].gain > 0
		}
		if overlaps {
			others := slices.Delete(slices.Clone(in.effects), j, j+1)
			if shorter := in.length(others); shorter < length {
				in.effects, length = others, shorter
			}
		}
	}
	return length
}

// assign gives each case its likeliest effect: first by the gains alone, and then also by how common each is.
func (in *inducer) assign(effects []*effect) []int {
	owners, priors := make([]int, len(in.cases)), make([]float64, len(effects)+1)
	for range 2 {
		for i := range owners {
			best := priors[len(effects)]
			owners[i] = none
			for j, e := range effects {
				if f := &e.fits[i]; f.shows && !f.barred && f.gain+priors[j] > best+rounding {
					owners[i], best = j, f.gain+priors[j]
				}
			}
		}
		for j, count := range in.counts(effects, owners) {
			if priors[j] = stats.Log(count) - stats.Log(len(owners)); j < len(effects) {
				priors[j] = stats.Log(count) - stats.Log(max(len(owners)-effects[j].barred, count))
			}
		}
	}
	return owners
}

// rounding is the bits by which two gains can differ and still be as good.
const rounding = 0.5

func gainOf(effects []*effect, owners []int, i int) float64 {
	if owners[i] == none {
		return 0
	}
	return effects[owners[i]].fits[i].gain
}

// counts has the cases of each effect, and then those of none. It leaves out those in which it goes without saying that nothing changed.
func (in *inducer) counts(effects []*effect, owners []int) []int {
	counts := make([]int, len(effects)+1)
	for i, owner := range owners {
		if owner != none {
			counts[owner]++
		} else if !in.cases[i].Failed && !slices.ContainsFunc(effects, func(e *effect) bool { return e.fits[i].moot }) {
			counts[len(effects)]++
		}
	}
	return counts
}

// length is that of the description, in bits, apart from a constant: the effects, which came in each case, and the faults.
func (in *inducer) length(effects []*effect) (bits float64) {
	owners := in.assign(effects)
	for i := range owners {
		bits -= gainOf(effects, owners, i)
	}
	// The cases of each effect are named among those that the later effects have left, and in which it could have come.
	for j, e := range effects {
		var came stats.Share
		for i, owner := range owners {
			if f := &e.fits[i]; owner == j || owner < j && !in.cases[i].Failed && !f.moot && !f.barred {
				came.Count(owner == j)
			}
		}
		bits += e.context + naming(came)
		for _, l := range e.literals {
			bits += in.cost(l)
		}
	}
	return bits
}

// naming is the bits that say which of some cases are hits: how many, where few or nearly all are likeliest, and then which.
func naming(s stats.Share) float64 {
	return float64(2*stats.Log(min(s.Hits, s.Misses())+1)) + stats.LogChoose(s.Tries, s.Hits)
}

// cost is the bits that name a literal of an effect.
func (in *inducer) cost(l relation.Literal) float64 {
	if slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return t < 0 || in.isFurther(t) }) {
		return in.Proof + stats.Significant/2
	}
	return in.Proof
}

// isFurther tells whether a term is a variable that is no argument.
func (in *inducer) isFurther(t relation.Term) bool { return int(t) >= in.Arity }
