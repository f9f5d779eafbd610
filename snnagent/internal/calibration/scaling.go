package calibration

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

const (
	// inputs counts those of a [Scaling]: the log odds of a chance, a constant, and for an untried move the agent's maturity.
	inputs = 3
	// firstVariance is that of each weight before any record, and mostWeight bounds them.
	firstVariance, mostWeight = 0.1, 4
)

// Scaling is Platt's: a logistic regression on the chances that a [Table] gives, fitted online by a decoupled Kalman filter.
// It mends two faults of a young table. Its bins hold so few records that the highest are mostly lucky. And they lag,
// as the agent has since learned from the errors in them. It is part of the memory file's format.
type Scaling struct {
	Weights   [inputs]float64 `json:"weights"`
	Variances [inputs]float64 `json:"variances"`
}

// NewScaling expects a little of both faults.
func NewScaling() Scaling {
	return Scaling{[inputs]float64{0.8, 0, 0.5}, [inputs]float64{firstVariance, firstVariance, firstVariance}}
}

// Bet is a table's chance for a likeliest outcome, at some step.
type Bet struct {
	Chance float64
	Step   int64
	// Untried means that the move is new in its situation.
	Untried bool
}

func (b Bet) inputs() [inputs]float64 {
	// Maturity rises as fast as errors are wont to fall, and is 0 at this step.
	const middle, head = 100, 30
	chance := min(max(b.Chance, 1-most), most)
	x := [inputs]float64{float64(math.Ln2 * portable.Log2(chance/(1-chance))), 1}
	if b.Untried {
		x[2] = 2 - float64(2*math.Sqrt(middle/float64(b.Step+head)))
	}
	return x
}

func dot(a, b [inputs]float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

func logistic(logOdds float64) float64 {
	return 1 / (1 + portable.Exp2(-logOdds*math.Log2E))
}

// Chance is that with which a bet comes true.
func (s *Scaling) Chance(b Bet) float64 { return logistic(dot(s.Weights, b.inputs())) }

// Record notes the chance that a bet has come true.
func (s *Scaling) Record(b Bet, kept float64) {
	const drift = 1e-6 // the variance that each weight gains at a step
	x := b.inputs()
	chance := logistic(dot(s.Weights, x))
	var spread [inputs]float64
	for i := range spread {
		s.Variances[i] = min(s.Variances[i]+drift, firstVariance)
		spread[i] = s.Variances[i] * x[i]
	}
	variance := chance * (1 - chance)
	gain := 1 / (1 + float64(variance*dot(spread, x)))
	for i := range spread {
		s.Weights[i] = min(max(s.Weights[i]+float64(spread[i]*gain*(kept-chance)), -mostWeight), mostWeight)
		s.Variances[i] -= float64(spread[i] * spread[i] * variance * gain)
	}
}

// Valid tells whether it could have come from recording.
func (s *Scaling) Valid() bool {
	return slices.Min(s.Weights[:]) >= -mostWeight && slices.Max(s.Weights[:]) <= mostWeight && slices.Min(s.Variances[:]) >= 0 && slices.Max(s.Variances[:]) <= firstVariance
}
