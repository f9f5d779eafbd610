package paper

import "slices"

// modulated is the range of gains in a query.
func (n *Network) modulated() gainRange {
	return gainRange{int64(n.params.ModulationMin), int64(n.params.ModulationMax)}
}

// spikeActions lowers the threshold until enough A-neurons fire, but not below a least
// one (spikeA). It returns them by falling input. Their scores tell only which of them tie.
func (n *Network) spikeActions(d *drive, wanted, threshold int) []ranked {
	least := threshold*d.resolution + 1
	// Usually the winners' bounds reach this guess, and then no other neuron need be looked at.
	guess := max(least, nthPeak(d.bounds, wanted)-d.slack())
	candidates := n.reaching(d.bounds, guess)
	if n.rankByBounds(d, candidates, wanted, guess) {
		return n.firing.best
	}
	n.rankByInputs(d, candidates, wanted, threshold)
	proven := len(n.firing.best) >= wanted && n.firing.floor*int64(d.resolution) >= int64(guess)*d.scale()
	if !proven && guess > least {
		n.rankByInputs(d, n.reaching(d.bounds, least), wanted, threshold)
	}
	return n.firing.best
}

// rankByBounds succeeds if the greatest bounds lie so far apart, and so far above
// noise and above the guess, that the exact inputs can be in no other order.
func (n *Network) rankByBounds(d *drive, candidates []uint16, wanted, guess int) bool {
	if wanted > len(candidates) || len(candidates) > fewKeys || wanted == fewKeys {
		return false
	}
	var keys [fewKeys]key
	for i, a := range candidates {
		keys[i] = key(d.bounds[a])<<marginShift | key(a)
	}
	sortFew(&keys)
	noise := n.params.ActionNoise * d.resolution
	best, closest := n.firing.best[:wanted], laneMax
	for i := range best {
		a, bound, next := neuronOf(keys[i]), marginOf(keys[i]), max(marginOf(keys[i+1]), guess-1)
		first := int(d.departBounds[a])
		closest = min(closest, bound-next, first-noise, bound-first-noise)
		best[i] = ranked{a, int64(bound)}
	}
	n.firing.best = best
	return closest > d.slack()
}

// rankByInputs ranks the candidates whose input is above a threshold (sumInputsA1A2).
func (n *Network) rankByInputs(d *drive, candidates []uint16, wanted, threshold int) {
	r, noise := &n.firing, int64(n.params.ActionNoise)
	resolution, scale := int64(d.resolution), d.scale()
	r.reset(wanted)
	r.floor = int64(threshold)*scale + 1
	for _, a := range candidates {
		if int64(d.bounds[a])*scale < r.floor*resolution {
			continue
		}
		first, second := d.depart.input(int(a)), d.motor.input(int(a))
		if first > noise*d.depart.scale && second > noise*d.motor.scale {
			r.offer(int(a), first*d.motor.scale+second*d.depart.scale)
		}
	}
}

// reaching lists the neurons whose lane is at least a positive value. The list is valid until the next call.
func (n *Network) reaching(l lanes, value int) []uint16 {
	if value > laneMax {
		return nil
	}
	return n.found[:atLeast(n.found, l, value)]
}

// learnActions learns the action that was just made (learnA).
func (n *Network) learnActions(departure, motor, outcome []int, wrong, incomplete bool) {
	n.selectActionLearners(departure, motor)
	n.setLearningRates()
	for _, a := range n.learners.neurons {
		n.departs.incoming.prefetch(a)
		n.motors.incoming.prefetch(a)
		n.outcomes.incoming.prefetch(a)
	}
	n.departs.activate(departure)
	n.motors.activate(motor)
	n.outcomes.activate(outcome)

	if !wrong && !incomplete {
		n.rewireLearners(n.departs, generalise)
		n.rewireLearners(n.motors, generalise)
		n.rewireLearners(n.outcomes, adjust)
	}
	if wrong {
		n.rewireLearners(n.departs, specialise)
		n.rewireLearners(n.motors, specialise)
		n.rewireLearners(n.outcomes, adjust)
	}
	if incomplete {
		n.rewireLearners(n.departs, specialise)
		n.rewireLearners(n.motors, specialise)
		n.rewireLearners(n.outcomes, specialise)
	}
}

// update is a way in which the learners' synapses on one compartment move to the active sources.
type update int

const (
	generalise update = iota // all the inactive ones
	specialise               // those, and active ones up to the learning rate
	adjust                   // inactive ones, up to the learning rate
)

func (n *Network) rewireLearners(s *synapses, how update) {
	for i, a := range n.learners.neurons {
		switch rate := n.learners.rates[i]; how {
		case generalise:
			s.replaceAtLeast(a, 0, &n.rng)
		case specialise:
			s.replaceAtLeast(a, rate, &n.rng)
		case adjust:
			s.replaceInactive(a, rate, &n.rng)
		}
	}
}

// selectActionLearners takes the A-neurons that fit well, then the best by
// boosted input (selectLearningNeurons_A). If too few have any input it takes
// the oldest, or a new concept or motor feature could never enter an action.
func (n *Network) selectActionLearners(departure, motor []int) {
	l := &n.learners
	l.reset()
	d := &n.drive
	n.sendDeparture(d, departure, unmodulated)
	n.sendMotor(d, motor, unmodulated)
	for _, a := range n.spikeActions(d, n.params.ActionFiring, n.params.ActionLearningThreshold) {
		l.add(a.neuron)
	}
	if wanted := min(n.params.ActionLearning, n.shape.Actions); len(l.neurons) < wanted {
		l.boosted.reset(wanted - len(l.neurons))
		noise := n.params.ActionNoise * d.resolution
		for _, a := range n.reaching(d.departBounds, noise+1) {
			input := int(d.bounds[a]) * positive(int(d.bounds[a]-d.departBounds[a])-noise)
			l.offer(int(a), int64(input), &n.actions, n.params.ActionBoost)
		}
		l.admitBoosted(&n.actions)
		for len(l.neurons) < wanted {
			l.add(n.actions.oldest(l.excludes))
		}
	}
	slices.Sort(l.neurons)
}

// setLearningRates lets old learners change most, and young ones least (calculateLR).
func (n *Network) setLearningRates() {
	l, most := &n.learners, int64(n.params.ActionSynapses)
	youngest, oldest := l.ages(&n.actions)
	spread := max(1, oldest-youngest)
	l.rates = l.rates[:0]
	for _, a := range l.neurons {
		roundedUp := ((n.actions.age(a)-youngest)*most + spread - 1) / spread
		l.rates = append(l.rates, int(max(1, roundedUp)))
	}
	if oldest == youngest {
		l.rates[n.rng.IntN(len(l.rates))] = int(most)
	}
}
