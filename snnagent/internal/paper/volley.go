package paper

import "math"

// volley is the spikes of some sources, as one compartment of the A-neurons receives them.
//
// Modulated inputs are ratios, and few of them matter. So a volley can give a cheap
// upper bound for every neuron, and works out exact inputs on demand.
type volley struct {
	weights lanes
	// exact has the rows of the sources that fired, with gains to be divided by scale.
	exact []row
	scale int64
	// rough has the same with gains rounded up to 1/resolution, which give the
	// bounds. Without modulation those are exact.
	rough []row
	// slack is the most by which rounding raises a bound.
	slack int
}

func newVolley(s *synapses) volley {
	return volley{
		weights: s.weights,
		exact:   make([]row, 0, s.sources),
		rough:   make([]row, 0, s.sources),
	}
}

// gainRange is how modulation scales a source: from the most general to the most particular.
type gainRange struct{ least, most int64 }

var unmodulated = gainRange{1, 1}

// send fires the sources (modulateCnx, calculateInputSumsA). Those with few
// synapses stand for particular concepts, and get the greatest gain.
func (v *volley) send(s *synapses, sources []int, gains gainRange, resolution int64) {
	outgoing := s.outgoing
	fewest, most := int32(math.MaxInt32), int32(0)
	for _, source := range sources {
		fewest, most = min(fewest, outgoing[source]), max(most, outgoing[source])
	}
	v.scale = int64(most - fewest)
	if v.scale <= 0 || gains == unmodulated {
		v.scale, gains = 1, unmodulated
	}
	slope := gains.most - gains.least
	v.slack = 0
	if slope > 0 && len(sources) > 2 { // two have the least and the most gain, which are whole
		v.slack = s.perTarget
	}

	// One division serves all sources. A scale is below 2^22, so with twice as many
	// bits of fraction the quotient's error never reaches a whole number.
	const fractionBits = 44
	roughSlope := (slope*resolution<<fractionBits)/v.scale + 1
	exactMost, roughMost := gains.most*v.scale, gains.most*resolution
	exact, rough := v.exact[:len(sources)], v.rough[:len(sources)]
	for i, source := range sources {
		offset, excess := uint32(source*s.stride), int64(outgoing[source]-fewest)
		exact[i] = row{offset, uint32(exactMost - slope*excess)}
		rough[i] = row{offset, uint32(roughMost - roughSlope*excess>>fractionBits)}
	}
	v.exact, v.rough = v.exact[:len(sources)], v.rough[:len(sources)]
}

// input is exact, and to be divided by scale. Inlined, its sum would not get a register.
//
//go:noinline
func (v *volley) input(a int) (sum int64) {
	column := v.weights[a:]
	for _, row := range v.exact {
		sum += int64(row.gain) * int64(column[row.offset])
	}
	return sum
}

// drive is the input to the A-neurons' first two compartments. The queries of a
// step differ only in the second, so the first is sent once for them all.
type drive struct {
	depart, motor volley
	departBounds  lanes
	bounds        lanes // of both together
	resolution    int   // of the bounds: this many make one synapse
}

func (n *Network) newDrive() drive {
	return drive{
		depart:       newVolley(n.departs),
		motor:        newVolley(n.motors),
		departBounds: newLanes(n.shape.Actions),
		bounds:       newLanes(n.shape.Actions),
		// The bounds of two compartments must fit in one lane together.
		resolution: laneMax / (2 * n.params.ActionSynapses * n.params.ModulationMax),
	}
}

func (n *Network) sendDeparture(d *drive, objects []int, gains gainRange) {
	d.depart.send(n.departs, objects, gains, int64(d.resolution))
	addRows(d.departBounds, n.silence, n.departs.weights, d.depart.rough)
}

// sendMotor follows sendDeparture.
func (n *Network) sendMotor(d *drive, motor []int, gains gainRange) {
	d.motor.send(n.motors, motor, gains, int64(d.resolution))
	addRows(d.bounds, d.departBounds, n.motors.weights, d.motor.rough)
}

// scale is what the sum of both compartments' exact inputs is to be divided by.
func (d *drive) scale() int64 { return d.depart.scale * d.motor.scale }

func (d *drive) slack() int { return d.depart.slack + d.motor.slack }

// input is an A-neuron's exact input, in synapses.
func (d *drive) input(a int) float64 {
	return float64(d.depart.input(a)*d.motor.scale+d.motor.input(a)*d.depart.scale) / float64(d.scale())
}
