package paper

// volley is the spikes of some sources, as one compartment of the A-neurons receives them.
//
// Modulated inputs are ratios, and few of them matter. So a volley holds a cheap
// upper bound for every neuron, and works out exact inputs on demand.
type volley struct {
	rows  []lanes
	gains []int64 // by row, to be divided by scale
	scale int64
	// bounds are in 1/resolution of a synapse. Without modulation they are exact.
	bounds     lanes
	resolution int64
}

func newVolley(sources int, params Params, actions int) volley {
	return volley{
		rows:   make([]lanes, 0, sources),
		gains:  make([]int64, 0, sources),
		bounds: make(lanes, wordsFor(actions)),
		// The bounds of two compartments must fit in one lane together.
		resolution: int64(laneMax / (2 * params.ActionSynapses * params.ModulationMax)),
	}
}

// gainRange is how modulation scales a source: from the most general to the most particular.
type gainRange struct{ least, most int64 }

var unmodulated = gainRange{1, 1}

// send fires the sources (modulateCnx, calculateInputSumsA). Those with few
// synapses stand for particular concepts, and get the greatest gain.
func (v *volley) send(s *synapses, sources []int, gains gainRange) {
	fewest, most := s.perTarget*len(s.incoming), 0
	for _, source := range sources {
		fewest, most = min(fewest, s.outgoing[source]), max(most, s.outgoing[source])
	}
	v.scale = int64(most - fewest)
	if v.scale <= 0 || gains == unmodulated {
		v.scale, gains = 1, unmodulated
	}
	v.rows, v.gains = v.rows[:0], v.gains[:0]
	for _, source := range sources {
		v.rows = append(v.rows, s.row(source))
		v.gains = append(v.gains, gains.most*v.scale-(gains.most-gains.least)*int64(s.outgoing[source]-fewest))
	}

	roundedUp := func(i int) uint64 { return uint64((v.gains[i]*v.resolution + v.scale - 1) / v.scale) }
	clear(v.bounds)
	for i := 0; i < len(v.rows); i += 2 {
		if i+1 < len(v.rows) {
			v.bounds.addScaled(v.rows[i], roundedUp(i), v.rows[i+1], roundedUp(i+1))
		} else {
			v.bounds.addScaled(v.rows[i], roundedUp(i), v.rows[i], 0)
		}
	}
}

// input is exact, and to be divided by scale.
func (v *volley) input(a int) (sum int64) {
	for i, row := range v.rows {
		sum += v.gains[i] * row.at(a)
	}
	return sum
}
