package paper

import (
	"maps"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// oracle is the paper's pseudocode as it stands, under the paper's own names, with
// dense matrices and dictionaries. It shares no code with Network. What it adds
// to the paper is marked "Guard". It draws random numbers in the same order.
type oracle struct {
	Params
	shape  network.Shape
	rng    random.Source
	groups []network.Groups

	cnxLO, cnxOA1, cnxMA2, cnxOA3 matrix
	sto                           []int
	lastSpikedO, lastSpikedA      []int
	everSpikedO, newcomer         []bool

	// queried has the spikes of each activity's last query, from the A-neurons on.
	queried []map[Spike]bool
}

// matrix is indexed by source, then target.
type matrix [][]int

// failureI is Failure among the interface neurons.
const failureI = -1

func newOracle(params Params, shape network.Shape, seed uint64) *oracle {
	o := &oracle{Params: params, shape: shape, rng: random.New(seed, random.Memory, 0)}
	o.groups = make([]network.Groups, shape.Features)
	// Guard: the last row of cnxLO keeps the synapses of forgotten labels.
	o.cnxLO = o.randomMatrix(shape.Features+1, min(params.WiredFeatures, shape.Features), shape.Objects, params.ObjectSynapses)
	o.cnxOA1 = o.randomMatrix(shape.Objects, shape.Objects, shape.Actions, params.ActionSynapses)
	o.cnxMA2 = o.randomMatrix(shape.MotorFeatures, shape.MotorFeatures, shape.Actions, params.ActionSynapses)
	o.cnxOA3 = o.randomMatrix(shape.Objects+1, shape.Objects+1, shape.Actions, params.ActionSynapses)
	o.sto = o.randomVector(shape.Objects, params.ObjectThresholdMin, params.ObjectThresholdMax)
	o.lastSpikedO = o.randomVector(shape.Objects, 1, params.ObjectInitialAge)
	o.lastSpikedA = o.randomVector(shape.Actions, 1, params.ActionInitialAge)
	o.everSpikedO, o.newcomer = make([]bool, shape.Objects), make([]bool, shape.Objects)
	return o
}

func (o *oracle) randomMatrix(sources, wired, targets, weightSum int) matrix {
	cnx := make(matrix, sources)
	for i := range cnx {
		cnx[i] = make([]int, targets)
	}
	for n := range targets {
		for range weightSum {
			cnx[o.rng.IntN(wired)][n]++
		}
	}
	return cnx
}

func (o *oracle) randomVector(size, least, most int) []int {
	vector := make([]int, size)
	for i := range vector {
		vector[i] = least + o.rng.IntN(most-least+1)
	}
	return vector
}

func (o *oracle) forget(l int) {
	for n, weight := range o.cnxLO[l] {
		o.cnxLO[o.shape.Features][n] += weight
		o.cnxLO[l][n] = 0
	}
}

func sum(values []int) (total int) {
	for _, v := range values {
		total += v
	}
	return total
}

// popMax is argmaxD followed by RemoveByKey.
func popMax(d map[int]int) (keys []int) {
	most := math.MinInt
	for _, v := range d {
		most = max(most, v)
	}
	for k, v := range d {
		if v == most {
			keys = append(keys, k)
			delete(d, k)
		}
	}
	slices.Sort(keys)
	return keys
}

func (o *oracle) spikeO(inputLO []int) (inputSumO, firedO []int) {
	inputSumO = make([]int, o.shape.Objects)
	aboveT := map[int]int{}
	for n := range inputSumO {
		for _, l := range inputLO {
			inputSumO[n] += o.cnxLO[l][n]
		}
		if inputSumO[n] > o.sto[n] {
			aboveT[n] = inputSumO[n] - o.sto[n]
		}
	}
	for len(firedO) < o.ObjectFiring && len(aboveT) > 0 {
		firedO = append(firedO, popMax(aboveT)...)
	}
	slices.Sort(firedO)
	return inputSumO, firedO
}

// modulateCnx gives the rows of the input set, to be divided by the denominator.
func (o *oracle) modulateCnx(inputSet []int, cnx matrix) (modulated matrix, denominator int) {
	fwrdCnxSum := map[int]int{}
	for _, n := range inputSet {
		fwrdCnxSum[n] = sum(cnx[n])
	}
	sums := slices.Sorted(maps.Values(fwrdCnxSum))
	if len(sums) == 0 || sums[0] == sums[len(sums)-1] {
		return cnx, 1
	}
	minSum, diff := sums[0], sums[len(sums)-1]-sums[0]
	slope := -(o.ModulationMax - o.ModulationMin)
	modulated = slices.Clone(cnx)
	for _, n := range inputSet {
		coefMult := fwrdCnxSum[n]*slope + o.ModulationMax*diff - minSum*slope
		modulated[n] = make([]int, o.shape.Actions)
		for a := range modulated[n] {
			modulated[n][a] = cnx[n][a] * coefMult
		}
	}
	return modulated, diff
}

func (o *oracle) calculateInputSumsA(inputSet []int, cnx matrix) map[int]int {
	inputSum := map[int]int{}
	for a := range o.shape.Actions {
		total := 0
		for _, n := range inputSet {
			total += cnx[n][a]
		}
		inputSum[a] = total
	}
	return inputSum
}

// sumInputsA1A2 gives sums that are to be divided by the denominator.
func (o *oracle) sumInputsA1A2(inputOA1, inputMA2 []int, modulate bool) (inputSum map[int]int, denominator int) {
	cnx1, d1, cnx2, d2 := o.cnxOA1, 1, o.cnxMA2, 1
	if modulate {
		cnx1, d1 = o.modulateCnx(inputOA1, cnx1)
		cnx2, d2 = o.modulateCnx(inputMA2, cnx2)
	}
	sum1, sum2 := o.calculateInputSumsA(inputOA1, cnx1), o.calculateInputSumsA(inputMA2, cnx2)
	inputSum = map[int]int{}
	for a := range o.shape.Actions {
		if sum1[a] > o.ActionNoise*d1 && sum2[a] > o.ActionNoise*d2 {
			inputSum[a] = sum1[a]*d2 + sum2[a]*d1
		}
	}
	return inputSum, d1 * d2
}

func (o *oracle) spikeA(inputOA1, inputMA2 []int, modulate bool) (inputSum map[int]int, firedA []int) {
	inputSum, _ = o.sumInputsA1A2(inputOA1, inputMA2, modulate)
	for remaining := maps.Clone(inputSum); len(firedA) < o.ActionFiring && len(remaining) > 0; {
		firedA = append(firedA, popMax(remaining)...)
	}
	return inputSum, firedA
}

// spikeL fires the L-neurons above threshold, under mutual inhibition.
func (o *oracle) spikeL(aboveT map[int]int, inhibited map[int]bool) (firedL []int) {
	for len(aboveT) > 0 {
		spiking := slices.DeleteFunc(popMax(aboveT), func(l int) bool { return inhibited[l] })
		for _, l := range spiking {
			for other, groups := range o.groups {
				if other != l && groups&o.groups[l] != 0 {
					inhibited[other] = true
				}
			}
		}
		firedL = append(firedL, spiking...)
	}
	return firedL
}

// exciteL adds O-neurons' spikes to backwardInputSumL, and returns those above threshold.
func (o *oracle) exciteL(spikingO, backwardInputSumL []int) (aboveT map[int]int) {
	aboveT = map[int]int{}
	for l := range backwardInputSumL {
		for _, n := range spikingO {
			if o.cnxLO[l][n] > o.ObjectNoise {
				backwardInputSumL[l] += o.cnxLO[l][n]
			}
		}
		if backwardInputSumL[l] > o.FeatureThreshold {
			aboveT[l], backwardInputSumL[l] = backwardInputSumL[l]-o.FeatureThreshold, 0
		}
	}
	return aboveT
}

func (o *oracle) computeBackwardInputSumsOuF(firedA, sums []int) (aboveT map[int]int) {
	aboveT = map[int]int{}
	for n := range sums {
		for _, a := range firedA {
			if o.cnxOA3[n][a] > o.ActionNoise {
				sums[n] += o.cnxOA3[n][a]
			}
		}
		threshold := o.FailureThreshold
		if n < o.shape.Objects {
			threshold = o.sto[n] / o.ObjectBackwardDivisor
		}
		if sums[n] > threshold {
			aboveT[n] = sums[n] - threshold
		}
	}
	return aboveT
}

func (o *oracle) query(inputOA1, inputMA2 []int) (backwardFiredI map[int]float64, firedA []int) {
	backwardFiredI = map[int]float64{}
	inhibited, fail := map[int]bool{}, false
	sumsOuF, sumsL := make([]int, o.shape.Objects+1), make([]int, o.shape.Features)
	inputSum, denominator := o.sumInputsA1A2(inputOA1, inputMA2, true)
	spikes, tick := map[Spike]bool{}, -1
	o.queried = append(o.queried, spikes)
	for remaining := maps.Clone(inputSum); len(firedA) < o.ActionQuerying && len(remaining) > 0 && !fail; {
		firedA = append(firedA, popMax(remaining)...)
		tick += 3
		for _, a := range firedA {
			spikes[Spike{tick, Actions, a}] = true
		}
		currentAThreshold := float64(inputSum[firedA[len(firedA)-1]]) / float64(denominator)
		aboveT := o.computeBackwardInputSumsOuF(firedA, sumsOuF)
		for backwardFiredO := 0; backwardFiredO < o.ObjectQuerying && len(aboveT) > 0 && !fail; {
			var spikingO []int
			for _, n := range popMax(aboveT) { // Failure comes last, so it loses a tie
				if n < o.shape.Objects {
					spikingO, inhibited[failureI], sumsOuF[n] = append(spikingO, n), true, 0
					spikes[Spike{tick + 1, Objects, n}] = true
				} else if !inhibited[failureI] {
					backwardFiredI[failureI], fail = currentAThreshold, true
					spikes[Spike{tick + 1, Failure, 0}] = true
				}
			}
			backwardFiredO += len(spikingO)
			for _, l := range o.spikeL(o.exciteL(spikingO, sumsL), inhibited) {
				if _, fired := backwardFiredI[l]; !fired {
					backwardFiredI[l] = currentAThreshold
					spikes[Spike{tick + 2, Features, l}] = true
				}
			}
		}
	}
	return backwardFiredI, firedA
}

// makePredictions gives, for each activity, the confidence in each interface neuron.
func (o *oracle) makePredictions(inputOA1 []int) (predictions []map[int]float64) {
	o.queried = nil
	for _, inputMA2 := range o.shape.Activities {
		backwardFiredI, firedA := o.query(inputOA1, inputMA2)
		ages := 0
		for _, a := range firedA {
			ages += o.lastSpikedA[a]
		}
		for i := range backwardFiredI {
			backwardFiredI[i] *= 1 + float64(len(firedA))/float64(ages)
		}
		predictions = append(predictions, backwardFiredI)
	}
	return predictions
}

// makeAStep learns an experience, and returns the predictions made before it.
func (o *oracle) makeAStep(e network.Experience) []map[int]float64 {
	_, inputOA1 := o.spikeO(e.Before)
	predictions := o.makePredictions(inputOA1)
	inputMA2 := o.shape.Activities[e.Activity]

	firedO, inputOA3, actResult := inputOA1, []int{o.shape.Objects}, []int{failureI}
	if !e.Failed {
		if len(e.After) > 0 { // Guard
			o.learnO(e.After)
		}
		_, firedO = o.spikeO(e.After)
		inputOA3, actResult = firedO, e.After
	}
	if len(inputOA1) > 0 && len(inputOA3) > 0 { // Guard
		o.learnA(inputOA1, inputMA2, inputOA3, actResult, slices.Collect(maps.Keys(predictions[e.Activity])))
	}
	_, firedA := o.spikeA(inputOA1, inputMA2, true)
	updateLastSpikes(o.lastSpikedO, firedO)
	updateLastSpikes(o.lastSpikedA, firedA)
	for _, n := range firedO {
		o.everSpikedO[n] = true
	}
	return predictions
}

func updateLastSpikes(lastSpikes, fired []int) {
	for n := range lastSpikes {
		lastSpikes[n]++
		if slices.Contains(fired, n) {
			lastSpikes[n] = 1
		}
	}
}
