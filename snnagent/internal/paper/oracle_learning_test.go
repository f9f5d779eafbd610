package paper

import (
	"math"
	"slices"
)

func isSubset(part, whole []int) bool {
	return !slices.ContainsFunc(part, func(n int) bool { return !slices.Contains(whole, n) })
}

// oldestOf returns the first of the neurons with the greatest age.
func oldestOf(neurons, lastSpiked []int) int {
	return slices.MaxFunc(neurons, func(a, b int) int { return lastSpiked[a] - lastSpiked[b] })
}

func allExcept(size int, taken []int) (neurons []int) {
	for n := range size {
		if !slices.Contains(taken, n) {
			neurons = append(neurons, n)
		}
	}
	return neurons
}

// addBoosted adds the neurons with the greatest boosted input, up to a number.
func addBoosted(learning []int, wanted int, inputSum map[int]int, lastSpiked []int, boostParam int) []int {
	boosted := map[int]int{}
	for n, input := range inputSum {
		if !slices.Contains(learning, n) {
			boosted[n] = input * (lastSpiked[n] + boostParam)
		}
	}
	for len(learning) < wanted && len(boosted) > 0 {
		added := popMax(boosted)
		slices.SortStableFunc(added, func(a, b int) int { return lastSpiked[b] - lastSpiked[a] })
		learning = append(learning, added[:min(len(added), wanted-len(learning))]...) // Guard: a tie is cut short
	}
	return learning
}

func (o *oracle) recruitO(learningO []int, wanted int, inputSumO []int) []int {
	wanted = min(wanted, o.shape.Objects)
	if len(learningO) >= wanted {
		return learningO
	}
	inputs := map[int]int{}
	for n, input := range inputSumO {
		if input > 0 {
			inputs[n] = input
		}
	}
	if 4*len(inputs) >= o.shape.Objects { // Guard
		learningO = addBoosted(learningO, wanted, inputs, o.lastSpikedO, o.ObjectBoost)
	}
	for len(learningO) < wanted { // Guard: spare neurons
		free := allExcept(o.shape.Objects, learningO)
		n := oldestOf(free, o.lastSpikedO)
		inUse := o.everSpikedO[n] && o.lastSpikedO[n] <= o.ObjectInitialAge
		isSettled := func(n int) bool { return !o.newcomer[n] }
		newcomers := slices.DeleteFunc(allExcept(o.shape.Objects, nil), isSettled)
		free = slices.DeleteFunc(free, isSettled)
		if inUse && len(free) > 0 && len(newcomers) >= 2*(o.ObjectLearning+1) {
			n = oldestOf(free, o.lastSpikedO)
		}
		learningO, o.newcomer[n] = append(learningO, n), true
	}
	return learningO
}

func (o *oracle) learnO(inputLO []int) {
	inputSumO, firedO := o.spikeO(inputLO)
	for _, n := range firedO {
		o.newcomer[n] = false
	}
	learningO := o.recruitO(slices.Clone(firedO), o.ObjectLearning, inputSumO)
	s := site{o, o.cnxLO, inputLO, growthRatesOf(inputLO, o.cnxLO, o.ObjectGrowthOffset, o.ObjectGrowthSlope, o.ObjectGrowthBase)}
	firedL := o.spikeL(o.exciteL(firedO, make([]int, o.shape.Features)), map[int]bool{})
	if isSubset(inputLO, firedL) {
		s.replaceAllInactive(slices.Sorted(slices.Values(learningO)))
		return
	}
	if len(learningO) < o.ObjectFiring {
		learningO = o.recruitO(learningO, len(learningO)+1, inputSumO)
	}
	slices.Sort(learningO)
	maxLastSpike := o.lastSpikedO[oldestOf(learningO, o.lastSpikedO)]
	oldest := slices.DeleteFunc(slices.Clone(learningO), func(n int) bool { return o.lastSpikedO[n] < maxLastSpike })
	maxLearn := oldest[o.rng.IntN(len(oldest))]
	s.replaceAllInactive(slices.DeleteFunc(learningO, func(n int) bool { return n == maxLearn }))
	s.grow(maxLearn, s.delete(maxLearn, false, math.MaxInt)+s.delete(maxLearn, true, math.MaxInt))
}

func (o *oracle) selectLearningNeuronsA(inputOA1, inputMA2 []int) []int {
	inputSum, firedA := o.spikeA(inputOA1, inputMA2, false)
	learningA := slices.DeleteFunc(firedA, func(a int) bool { return inputSum[a] <= o.ActionLearningThreshold })
	wanted := min(o.ActionLearning, o.shape.Actions)
	learningA = addBoosted(learningA, wanted, inputSum, o.lastSpikedA, o.ActionBoost)
	for len(learningA) < wanted { // Guard: neurons with no input
		learningA = append(learningA, oldestOf(allExcept(o.shape.Actions, learningA), o.lastSpikedA))
	}
	slices.Sort(learningA)
	return learningA
}

func (o *oracle) calculateLR(learningA []int) map[int]int {
	var ages []int
	for _, a := range learningA {
		ages = append(ages, o.lastSpikedA[a])
	}
	lr, mini, diff := map[int]int{}, slices.Min(ages), slices.Max(ages)-slices.Min(ages)
	for _, a := range learningA {
		lr[a] = 1
		if diff > 0 {
			lr[a] = max(1, min(o.ActionSynapses, int(math.Ceil(float64((o.lastSpikedA[a]-mini)*o.ActionSynapses)/float64(diff)))))
		}
	}
	if diff == 0 {
		lr[learningA[o.rng.IntN(len(learningA))]] = o.ActionSynapses
	}
	return lr
}

func (o *oracle) learnA(inputOA1, inputMA2, inputOA3, actResult, predFeat []int) {
	learningA := o.selectLearningNeuronsA(inputOA1, inputMA2)
	compartment := func(inputSet []int, cnx matrix) site {
		return site{o, cnx, inputSet, growthRatesOf(inputSet, cnx, o.ActionGrowthOffset, o.ActionGrowthSlope, o.ActionGrowthBase)}
	}
	first, second, third := compartment(inputOA1, o.cnxOA1), compartment(inputMA2, o.cnxMA2), compartment(inputOA3, o.cnxOA3)
	lr := o.calculateLR(learningA)
	predictionErrors, missedFeatures := !isSubset(predFeat, actResult), !isSubset(actResult, predFeat)
	if !predictionErrors && !missedFeatures {
		first.replaceAllInactive(learningA)
		second.replaceAllInactive(learningA)
		third.replaceSomeInactive(learningA, lr)
	}
	if predictionErrors {
		first.replaceAllInactivePlusSomeActive(learningA, lr)
		second.replaceAllInactivePlusSomeActive(learningA, lr)
		third.replaceSomeInactive(learningA, lr)
	}
	if missedFeatures {
		first.replaceAllInactivePlusSomeActive(learningA, lr)
		second.replaceAllInactivePlusSomeActive(learningA, lr)
		third.replaceAllInactivePlusSomeActive(learningA, lr)
	}
}

// growthRatesOf is probaNewSynapses before it is normalised, in steps of 2^-16.
func growthRatesOf(inputSet []int, cnx matrix, a, b int, c float64) (sgr []int) {
	for _, n := range inputSet {
		sgr = append(sgr, int(math.Round(65536*(math.Tanh(float64(-sum(cnx[n])+a)/float64(b))+c))))
	}
	return sgr
}

// site is the arguments that the paper's replace functions share.
type site struct {
	*oracle
	cnx      matrix
	inputSet []int
	sgr      []int
}

func (s site) replaceAllInactive(learning []int) {
	for _, n := range learning {
		s.grow(n, s.delete(n, false, math.MaxInt))
	}
}

func (s site) replaceSomeInactive(learning []int, lr map[int]int) {
	for _, n := range learning {
		s.grow(n, s.delete(n, false, lr[n]))
	}
}

func (s site) replaceAllInactivePlusSomeActive(learning []int, lr map[int]int) {
	for _, n := range learning {
		decreasedWeight := s.delete(n, false, math.MaxInt)
		s.grow(n, decreasedWeight+s.delete(n, true, max(0, lr[n]-decreasedWeight)))
	}
}

// delete removes up to count active or inactive synapses, and says how many.
func (s site) delete(n int, active bool, count int) int {
	var synapses []int
	for i := range s.cnx {
		if slices.Contains(s.inputSet, i) == active {
			synapses = append(synapses, slices.Repeat([]int{i}, s.cnx[i][n])...)
		}
	}
	if count >= len(synapses) {
		for _, i := range synapses {
			s.cnx[i][n]--
		}
		return len(synapses)
	}
	for range count {
		pick := s.rng.IntN(len(synapses))
		s.cnx[synapses[pick]][n]--
		synapses = slices.Delete(synapses, pick, pick+1)
	}
	return count
}

func (s site) grow(n, count int) {
	for range count {
		i := 0
		for pick := s.rng.IntN(sum(s.sgr)); pick >= s.sgr[i]; i++ {
			pick -= s.sgr[i]
		}
		s.cnx[s.inputSet[i]][n]++
	}
}
