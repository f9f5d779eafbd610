package evidence

// A case that has had several outcomes is either a matter of chance, or the world has changed there.

// history is the experiences of one case, the latest first.
type history struct {
	records  [maxTries]int32
	outcomes [maxTries]uint8 // numbered from 0
	length   int
}

// readHistory follows a case's records from its latest. It takes doubtful ones only if there are no others.
func (n *Network) readHistory(latest int32, h *history) {
	var known [maxOutcomes]key
	distinct, least := 0, doubtful
	h.length = 0
	for i := latest; i != none && (least < likely || h.length < maxTries); i = n.work.perRecord[i] {
		r := &n.store.records[i]
		if r.trust >= likely && least < likely {
			least, distinct, h.length = likely, 0, 0
		}
		if r.trust < least || h.length == maxTries {
			continue
		}
		number := 0
		for number < distinct && known[number] != r.to {
			number++
		}
		if number == maxOutcomes {
			break
		}
		known[number], distinct = r.to, max(distinct, number+1)
		h.records[h.length], h.outcomes[h.length] = i, uint8(number)
		h.length++
	}
	if distinct > 1 && n.objects.noisy {
		n.dropMisreadings(h)
	}
}

// dropMisreadings leaves out each rare outcome that no certain experience has had.
func (n *Network) dropMisreadings(h *history) {
	const rare = 8 // times as many for the most frequent outcome
	var counts [maxOutcomes]int
	var sure [maxOutcomes]bool
	most := 0
	for i, o := range h.outcomes[:h.length] {
		counts[o]++
		most, sure[o] = max(most, counts[o]), sure[o] || n.store.records[h.records[i]].trust == certain
	}
	kept := 0
	for i, o := range h.outcomes[:h.length] {
		if sure[o] || counts[o] == most || counts[o] > 1+most/rare {
			h.records[kept], h.outcomes[kept] = h.records[i], o
			kept++
		} else {
			n.store.records[h.records[i]].outdated = true
		}
	}
	h.length = kept
}

// steadiness is what the cases of an activity say of its chanciness. It is part of the memory file's format.
type steadiness struct {
	// Repeated counts the cases that have been tried again.
	Repeated int `json:"repeated"`
	// Streaks counts the repeats of a case's first outcome, until another came.
	Streaks int `json:"streaks"`
	// Flukes counts the cases in which that other did not last.
	Flukes int `json:"flukes"`
}

// chanciness is what to expect of a case of some activity.
type chanciness struct {
	// share is the chance that it is a matter of chance.
	share float64
	// fluke is the chance that an outcome which has always come fails to, for no lasting reason.
	fluke float64
}

// chanciness takes an activity with few repeats to be like the others.
func (n *Network) chanciness(activity int) chanciness {
	const borrowed = 8
	var all steadiness
	for _, s := range n.steadiness {
		all = steadiness{all.Repeated + s.Repeated, all.Streaks + s.Streaks, all.Flukes + s.Flukes}
	}
	own := n.steadiness[activity]
	estimate := func(ownOccasions, allOccasions int) float64 {
		return (float64(own.Flukes) + float64(borrowed*all.Flukes)/float64(allOccasions+1)) / float64(ownOccasions+borrowed)
	}
	return chanciness{estimate(own.Repeated, all.Repeated), estimate(own.Streaks, all.Streaks)}
}

// sinceLastChange returns the outcomes that still count, and adds what they say of the activity.
func (n *Network) sinceLastChange(outcomes []uint8, prior chanciness, found *steadiness) []uint8 {
	surprise := float64(n.params.Surprise)
	latest, earliest, runs := runsOf(outcomes)
	if runs > 2 && n.uses(Revision) {
		// The agent's own habits make outcomes come in spells, so a mere shift of the chances needs much evidence.
		outcomes = sinceChancesShifted(outcomes, 2*surprise)
		latest, earliest, runs = runsOf(outcomes)
	}
	changed := !n.uses(Chances)
	if runs > 1 && n.uses(Revision) {
		// Either each run is a change of the world, or the case is a matter of chance.
		changes, chance := -float64(float64(runs-1)*(surprise+1)), logChance(prior.share)+likelihoodOfRuns(outcomes)
		if runs > 2 { // this very case is then a reason to think that some are
			chance = max(logChance(prior.share), -surprise) + likelihoodOfRuns(outcomes)
		}
		changed = changed || changes > chance && float64(latest)*logChance(prior.fluke) < -surprise
	}
	if len(outcomes) > 1 {
		found.Repeated++
		found.Streaks += min(earliest, len(outcomes)-1)
	}
	if changed {
		return outcomes[:latest]
	}
	if runs > 2 {
		found.Flukes++
	}
	return outcomes
}

// runsOf returns the lengths of the latest and the earliest run of one outcome, and the number of runs.
func runsOf(outcomes []uint8) (latest, earliest, runs int) {
	for i, o := range outcomes {
		if i == 0 || o != outcomes[i-1] {
			runs, earliest = runs+1, 0
		}
		earliest++
		if runs == 1 {
			latest++
		}
	}
	return latest, earliest, runs
}

// likelihoodOfRuns is that of some outcomes by chance. Naming them costs the same either way, and is left out.
func likelihoodOfRuns(outcomes []uint8) float64 {
	var counts [maxOutcomes]int
	distinct := 0
	for _, o := range outcomes {
		if counts[o] == 0 {
			distinct++
		}
		counts[o]++
	}
	return likelihoodOf(counts[:]) + float64(distinct*namingBits)
}

// sinceChancesShifted cuts a history where two sets of chances explain it better than one, by some bits.
func sinceChancesShifted(outcomes []uint8, surprise float64) []uint8 {
	if latest, _, _ := runsOf(outcomes); latest == len(outcomes) {
		return outcomes
	}
	var earlier [maxTries]float64 // the likelihood of the outcomes from each on
	var counts [maxOutcomes]uint8
	var s sequence
	for i := len(outcomes) - 1; i >= 0; i-- {
		s.append(int(counts[outcomes[i]]))
		counts[outcomes[i]]++
		earlier[i] = s.likelihood
	}
	cut, best := len(outcomes), earlier[0]+surprise
	s, counts = sequence{}, [maxOutcomes]uint8{}
	for i, o := range outcomes[:len(outcomes)-1] {
		s.append(int(counts[o]))
		counts[o]++
		if split := s.likelihood + earlier[i+1]; split > best {
			cut, best = i+1, split
		}
	}
	if cut == len(outcomes) {
		return outcomes
	}
	return sinceChancesShifted(outcomes[:cut], surprise)
}
