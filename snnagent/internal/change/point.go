package change

import (
	"bytes"

	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// maxOutcomes is how many different outcomes of a case count.
const maxOutcomes = 32

// Steadiness is what the cases of an activity say of how chancy it is. It is part of the memory file's format.
type Steadiness struct {
	// Repeated counts the cases that have been tried again.
	Repeated int `json:"repeated"`
	// Streaks counts the repeats of a case's first outcome, until another came.
	Streaks int `json:"streaks"`
	// Flukes counts the cases in which that other did not last.
	Flukes int `json:"flukes"`
}

// Prior is what to expect of a case of some activity.
type Prior struct {
	// Chancy is the chance that it is a matter of chance.
	Chancy float64
	// Fluke is the chance that an outcome which has always come fails to, for no lasting reason.
	Fluke float64
}

// priorOf takes an activity with few repeats to be like the others.
func priorOf(activities []Steadiness, activity int) Prior {
	const borrowed = 8
	var all Steadiness
	for _, s := range activities {
		all = Steadiness{all.Repeated + s.Repeated, all.Streaks + s.Streaks, all.Flukes + s.Flukes}
	}
	own := activities[activity]
	estimate := func(ownOccasions, allOccasions int) float64 {
		return (float64(own.Flukes) + float64(borrowed*all.Flukes)/float64(allOccasions+1)) / float64(ownOccasions+borrowed)
	}
	return Prior{estimate(own.Repeated, all.Repeated), estimate(own.Streaks, all.Streaks)}
}

// sinceLastChange counts the outcomes that still count, given the latest first, and says what they show of the activity.
// A change of the world is as unlikely as so many bits of surprise. The last argument is working space, as long as the first.
func sinceLastChange(outcomes []uint8, prior Prior, surprise float64, earlier []float64) (count int, shown Steadiness) {
	latest, earliest, runs := runsOf(outcomes)
	if runs > 2 && !isBrieflyInterrupted(outcomes) {
		// The agent's own habits make outcomes come in spells, so a mere shift of the chances needs much evidence.
		outcomes = sinceChancesShifted(outcomes, 2*surprise, earlier)
		latest, earliest, runs = runsOf(outcomes)
	}
	if len(outcomes) > 1 {
		shown = Steadiness{Repeated: 1, Streaks: min(earliest, len(outcomes)-1)}
	}
	if runs == 1 {
		return latest, shown
	}
	// Either each run is a change of the world, or the case is a matter of chance.
	changes, chancy := -float64(float64(runs-1)*(surprise+1)), stats.LogChance(prior.Chancy)
	if runs > 2 { // this very case is then a reason to think that some are
		chancy = max(chancy, -surprise)
	}
	if !isBrieflyInterrupted(outcomes) && !hasOneOff(outcomes) && changes > chancy+orderLikelihood(outcomes) && float64(latest)*stats.LogChance(prior.Fluke) < -surprise {
		return latest, shown
	}
	if runs > 2 {
		shown.Flukes = 1
	}
	return len(outcomes), shown
}

// overlookMisreadings takes an outcome that has come once, within a run of another, for that one.
// Else one misreading would make a case seem chancy, and slow to show a change.
func overlookMisreadings(outcomes []uint8) {
	var counts [maxOutcomes]int
	for _, o := range outcomes {
		counts[o]++
	}
	for i := 1; i+1 < len(outcomes); i++ {
		if counts[outcomes[i]] == 1 && outcomes[i-1] == outcomes[i+1] && 2*counts[outcomes[i-1]] > len(outcomes) {
			outcomes[i] = outcomes[i-1]
		}
	}
}

// isBrieflyInterrupted tells whether other outcomes have only come for rare spells within the usual one. Those are no states of the world.
func isBrieflyInterrupted(outcomes []uint8) bool {
	const rare = 8
	others := len(outcomes) - bytes.Count(outcomes, outcomes[:1])
	return others > 0 && outcomes[0] == outcomes[len(outcomes)-1] && rare*others < len(outcomes)
}

// hasOneOff tells whether some outcome came once between others.
func hasOneOff(outcomes []uint8) bool {
	for i := 1; i+1 < len(outcomes); i++ {
		if outcomes[i] != outcomes[i-1] && outcomes[i] != outcomes[i+1] {
			return true
		}
	}
	return false
}

// likeliest returns the most frequent outcome.
func likeliest(outcomes []uint8) (best uint8) {
	var counts [maxOutcomes]int
	for _, o := range outcomes {
		if counts[o]++; counts[o] > counts[best] {
			best = o
		}
	}
	return best
}

// runsOf returns the lengths of the latest and the earliest run of one outcome, and the number of runs.
func runsOf(outcomes []uint8) (latest, earliest, runs int) {
	for i, o := range outcomes {
		if i == 0 || o != outcomes[i-1] {
			runs, earliest = runs+1, 0
		}
		if earliest++; runs == 1 {
			latest++
		}
	}
	return latest, earliest, runs
}

// orderLikelihood is that of some outcomes by chance. Naming them costs the same either way, and is left out.
func orderLikelihood(outcomes []uint8) float64 {
	var counts [maxOutcomes]int
	var sequence stats.Outcomes
	naming := 0.0
	for _, o := range outcomes {
		if sequence.Again(counts[o]); counts[o] == 0 {
			naming += stats.NamingBits
		}
		counts[o]++
	}
	return sequence.Likelihood() + naming
}

// sinceChancesShifted cuts a history where two sets of chances explain it better than one, by some bits (binary segmentation).
func sinceChancesShifted(outcomes []uint8, surprise float64, earlier []float64) []uint8 {
	var counts [maxOutcomes]int
	var sequence stats.Outcomes
	for i := len(outcomes) - 1; i >= 0; i-- {
		sequence.Again(counts[outcomes[i]])
		counts[outcomes[i]]++
		earlier[i] = sequence.Likelihood() // of the outcomes from this one back
	}
	cut, best := len(outcomes), earlier[0]+surprise
	sequence, counts = stats.Outcomes{}, [maxOutcomes]int{}
	for i, o := range outcomes[:len(outcomes)-1] {
		sequence.Again(counts[o])
		counts[o]++
		if split := sequence.Likelihood() + earlier[i+1]; split > best {
			cut, best = i+1, split
		}
	}
	// A rare outcome may stay away for long, as the end of a corridor does. To keep it does no harm.
	if cut == len(outcomes) || likeliest(outcomes[:cut]) == likeliest(outcomes[cut:]) {
		return outcomes
	}
	return sinceChancesShifted(outcomes[:cut], surprise, earlier)
}
