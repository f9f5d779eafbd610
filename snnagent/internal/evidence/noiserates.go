package evidence

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// These steps of a fit estimate the rates of faults.

// expect shares each reading out among the concepts, and counts the faults that this implies.
func (n *Network) expect() {
	f := &n.fit
	f.prepare()
	for _, counts := range [...][]float64{f.mass, f.loss, f.misses, f.falses, f.presence} {
		clear(counts)
	}
	for c := range f.rival {
		f.rival[c] = none
	}
	f.novelMass = 0
	allAbsent := 0.0
	for label := range f.labels.members {
		allAbsent += logChance(1 - f.spurious[label])
	}
	n.spend(100 * f.labels.size())
	for i := range f.readings {
		r := &f.readings[i]
		reading, count := n.meantIn(r.record), float64(r.count)
		guesses, likelihood := f.explain(reading)
		n.spend(100 + len(f.weight)*(2+reading.size()/4) + 80*len(guesses))
		likelihood += allAbsent
		r.concept, r.surplus = int32(guesses[0].concept), 0
		if count > 1 {
			for label := range reading.members {
				likelihood += logOdds(f.spurious[label])
			}
			r.surplus = float32((count - 1) * (logChance(count/f.total) - likelihood))
		}
		for _, g := range guesses {
			f.credit(g, reading, count, n.work.labels)
		}
		if best := guesses[0].concept; best != none && len(guesses) > 1 && f.rival[best] == none {
			f.rival[best] = guesses[1].concept
		}
	}
	for c, mass := range f.mass {
		f.weight[c] = mass
		for label := range f.features[c].members {
			f.presence[label] += mass
		}
	}
	f.novel = min(f.novelMass/f.total, 1)
}

func (f *noiseFit) credit(g guess, reading set, count float64, scratch set) {
	mass := float64(count * g.chance)
	if g.concept == none {
		f.novelMass += mass
		return
	}
	const leastRest = 1.0 / (1 << 14) // explain leaves out what is less likely than about this
	const slight = 1.0 / 1024         // its faults would hardly count
	f.mass[g.concept] += mass
	if g.chance < slight {
		f.loss[g.concept] += float64(mass * math.Log2E)
		return
	}
	f.loss[g.concept] -= float64(count * portable.Log2(max(1-g.chance, leastRest)))
	for label := range scratch.xor(reading, f.features[g.concept]).members {
		if reading.has(label) {
			f.falses[label] += mass
		} else {
			f.misses[label] += mass
		}
	}
}

func (f *noiseFit) fitRates() {
	explained := f.total - f.novelMass
	f.fitRate(f.missed, f.misses, func(label int) float64 { return f.presence[label] })
	f.fitRate(f.spurious, f.falses, func(label int) float64 { return explained - f.presence[label] })
}

// fitRate gives a label the rate of all, unless its own is clearly another: one flaky detector
// does not make the others suspect, and a rare label borrows from the common ones.
func (f *noiseFit) fitRate(rates, faults []float64, occasions func(label int) float64) {
	const clearly = 6 // bits
	pooled := -1.0    // until there is one
	differs := func(label int) bool {
		all, own := occasions(label), faults[label]
		if pooled < 0 || all < 1 {
			return false
		}
		rate := min(own/all, 1)
		return float64(own*(logChance(rate)-logChance(pooled)))+float64((all-own)*(logChance(1-rate)-logChance(1-pooled))) > clearly
	}
	for range 2 {
		sum, all := 0.0, 1.0
		for label := range f.labels.members {
			if !f.sound.has(label) && !differs(label) {
				sum, all = sum+faults[label], all+occasions(label)
			}
		}
		pooled = sum / all
	}
	for label := range f.labels.members {
		switch {
		case f.sound.has(label):
			rates[label] = 0
		case differs(label):
			rates[label] = min(faults[label]/occasions(label), mostRate)
		default:
			rates[label] = min(pooled, mostRate)
		}
	}
}
