package evidence

import "math/bits"

// calibration makes counts into chances that one can bet on. Counts alone promise too much: a law
// that has held once in one situation has a share of 1. So forecasts are sorted by how well they
// were tested, and each sort is discounted by as much as it has overpromised.
// It is part of the memory file's format.
type calibration [2][shapes][levels]promises // first by whether the move was tried here

// shapes counts what a forecast may be like: Failure, one other outcome, one that prevails among several, or none that does.
const shapes = 4

// levels is how many degrees of testing are told apart, each twice the last.
const levels = 8

// promises adds up the chances that were given to the likeliest outcomes, and counts those that came.
type promises struct {
	Given float64 `json:"given"`
	Kept  float64 `json:"kept"`
}

// promiseFade lets the latest few hundred count, as the agent gets better.
const promiseFade = 1 - 1.0/256

// sortOf returns the promises for a forecast, and how many tests lie behind it.
func (c *calibration) sortOf(f *forecast, tried mark) (p *promises, tests int) {
	here, shape := 0, 3
	tests = f.weakest.cases
	if tried.Tries > 0 {
		here, tests = 1, max(f.weakest.tries, int(tried.Tries))
	}
	const prevailing = 0.7
	switch best := f.likeliest(); {
	case len(f.list) == 1 && best.key == failed:
		shape = 0
	case len(f.list) == 1:
		shape = 1
	case best.chance > prevailing:
		shape = 2
	}
	return &c[here][shape][min(bits.Len(uint(tests)), levels-1)], tests
}

func (c *calibration) record(f *forecast, tried mark, kept bool) {
	p, _ := c.sortOf(f, tried)
	p.Given, p.Kept = float64(p.Given*promiseFade)+f.likeliest().chance, float64(p.Kept*promiseFade)
	if kept {
		p.Kept++
	}
}

// reliability is the factor, below 1, by which a forecast's chances are discounted.
// Until there is a record it is k / (k + 1) after k tests.
func (n *Network) reliability(f *forecast, tried mark) float64 {
	const assumed, most = 2, 0.999 // promises
	p, tests := n.calibration.sortOf(f, tried)
	first := float64(max(tests, 1)) / float64(max(tests, 1)+1)
	if !n.uses(Calibration) {
		return first
	}
	return min((p.Kept+float64(assumed*first))/(p.Given+assumed), most)
}
