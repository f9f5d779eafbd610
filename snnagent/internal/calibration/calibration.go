// Package calibration makes counts into chances, by histogram binning and Platt scaling.
//
// Counts alone promise too much: a law that has held once in one situation has a share of 1. So forecasts are
// sorted by how well they were tested, and each sort is discounted by as much as it has overpromised so far.
package calibration

import (
	"math/bits"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
)

// Table is part of the memory file's format. It is first by whether the move was tried in its situation.
type Table [2][shapes][levels]Promises

const (
	// shapes counts what a forecast may be like: Failure, one other outcome, one that prevails among several, or none that does.
	shapes = 4
	// levels is how many degrees of testing are told apart, each twice the last.
	levels = 8
	// fade lets the latest few hundred promises count, as the agent gets better.
	fade = 1 - 1.0/256
	// most is the greatest reliability.
	most = 0.999
)

// Promises adds up the chances that were given to the likeliest outcomes, and counts those that came.
type Promises struct {
	Given float64 `json:"given"`
	Kept  float64 `json:"kept"`
}

// sortOf returns the promises for a forecast, and how many tests lie behind it.
func (t *Table) sortOf(f *law.Forecast, triesHere int) (p *Promises, tests int) {
	const prevailing = 0.7
	here, shape := 0, 3
	if tests = f.Cases; triesHere > 0 {
		here, tests = 1, max(f.Tried, triesHere)
	}
	switch best := f.Likeliest(); {
	case len(f.Outcomes) == 1 && best.Fails:
		shape = 0
	case len(f.Outcomes) == 1:
		shape = 1
	case best.Chance > prevailing:
		shape = 2
	}
	return &t[here][shape][min(bits.Len(uint(tests)), levels-1)], tests
}

// Record notes whether the likeliest outcome came, for a move that had been tried so often in its situation.
func (t *Table) Record(f *law.Forecast, triesHere int, kept bool) {
	p, _ := t.sortOf(f, triesHere)
	p.Given, p.Kept = float64(p.Given*fade)+f.Likeliest().Chance, float64(p.Kept*fade)
	if kept {
		p.Kept++
	}
}

// Age lets a record count by the share of its life that the agent had lived by then. A young one
// learns so fast that its past errors would else make it too modest. It is to be called at each step.
func (t *Table) Age(step int64) {
	const every = 8
	if step%every != 0 {
		return
	}
	keep := float64(step) / float64(step+every)
	for here := range t {
		for shape := range t[here] {
			for level := range t[here][shape] {
				p := &t[here][shape][level]
				p.Given, p.Kept = float64(p.Given*keep), float64(p.Kept*keep)
			}
		}
	}
}

// Reliability is the factor, below 1, by which a forecast's chances are discounted.
// Until there is a record it is k / (k + 1) after k tests.
func (t *Table) Reliability(f *law.Forecast, triesHere int) float64 {
	const assumed = 2 // promises
	p, tests := t.sortOf(f, triesHere)
	first := float64(max(tests, 1)) / float64(max(tests, 1)+1)
	return min((p.Kept+float64(assumed*first))/(p.Given+assumed), most)
}

// Valid tells whether a table could have come from recording.
func (t *Table) Valid() bool {
	const full = 1/(1-fade) + 1
	for _, byShape := range t {
		for _, byLevel := range byShape {
			for _, p := range byLevel {
				if min(p.Given, p.Kept) < 0 || max(p.Given, p.Kept) > full {
					return false
				}
			}
		}
	}
	return true
}

// Rounded gives a chance in whole percent, from 1 to 99. Finer differences are luck,
// and an agent that always takes the surest move would make habits of them.
func Rounded(chance float64) float64 {
	return float64(min(max(int(float64(100*chance)+0.5), 1), 99)) / 100
}
