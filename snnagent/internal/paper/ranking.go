package paper

// ranked is a neuron and how strongly it is driven.
type ranked struct {
	neuron int
	score  int64
}

// ranking keeps the best of the neurons that it is offered: a target number,
// and all that tie with the last of those. That is what the paper's repeated
// argmaxD selects. Scores are positive.
type ranking struct {
	best   []ranked // by falling score
	target int
	floor  int64 // the least score that can still enter
}

func newRanking(neurons int) ranking { return ranking{best: make([]ranked, 0, neurons)} }

func (r *ranking) reset(target int) { r.best, r.target, r.floor = r.best[:0], target, 1 }

func (r *ranking) offer(neuron int, score int64) {
	if score >= r.floor {
		r.insert(neuron, score)
	}
}

func (r *ranking) insert(neuron int, score int64) {
	at := len(r.best)
	best := r.best[:at+1]
	for ; at > 0 && best[at-1].score < score; at-- {
		best[at] = best[at-1]
	}
	best[at] = ranked{neuron, score}
	if len(best) >= r.target {
		r.floor = best[r.target-1].score
		for best[len(best)-1].score < r.floor {
			best = best[:len(best)-1]
		}
	}
	r.best = best
}

// tieEnd returns where the tie that starts at index start ends.
func tieEnd(neurons []ranked, start int) int {
	end := start + 1
	for end < len(neurons) && neurons[end].score == neurons[start].score {
		end++
	}
	return end
}

// key has a neuron's margin over its threshold in its upper half, then a number that
// settles ties, and then the neuron. So sorting keys puts neurons in the order in which they fire.
type key = int64

const marginShift, orderShift = 32, 16

func marginOf(k key) int { return int(k >> marginShift) }
func neuronOf(k key) int { return int(uint16(k)) }

// fewKeys is how many sortFew takes. A query seldom has more neurons to sort at once.
const fewKeys = 8

// sortFew puts the greatest first. It is Batcher's sorting network, which has no branch to mispredict.
func sortFew(x *[fewKeys]key) {
	order := func(a, b key) (key, key) { return max(a, b), min(a, b) }
	a, b := order(x[0], x[1])
	c, d := order(x[2], x[3])
	e, f := order(x[4], x[5])
	g, h := order(x[6], x[7])

	a, c = order(a, c)
	b, d = order(b, d)
	b, c = order(b, c)
	e, g = order(e, g)
	f, h = order(f, h)
	f, g = order(f, g)

	x[0], e = order(a, e)
	b, f = order(b, f)
	c, g = order(c, g)
	d, x[7] = order(d, h)
	c, e = order(c, e)
	d, f = order(d, f)
	x[1], x[2] = order(b, c)
	x[3], x[4] = order(d, e)
	x[5], x[6] = order(f, g)
}
