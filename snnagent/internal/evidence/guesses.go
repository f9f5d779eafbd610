package evidence

// guesses knows how each label has fared when it was predicted for a move that had not been tried.
// In a place never seen, the next cell's name is a poor guess, while the floor's colour may be sure.
// It is part of the memory file's format.
type guesses struct {
	ByLabel [][sources]fate `json:"by_label"`
	All     [sources]fate   `json:"all"`
}

// fate counts the guesses of a label: those that were right as a whole, those in which the
// move ended as no law foresaw, and those of the latter in which the label came all the same.
type fate [3]float32

const right, astray, survived = 0, 1, 2

// source says why a label is predicted.
type source int

const (
	untouched source = iota
	byPartialLaw
	byWholeLaw
	sources
)

func (f *forecast) sourceOf(label int, before set) source {
	switch {
	case before.has(label):
		return untouched
	case !f.exact && f.base.has(label):
		return byPartialLaw
	}
	return byWholeLaw
}

func (g *guesses) record(f *forecast, before, after set, came key) {
	// A label's latest few dozen count, as laws get better.
	const labelFade = 1 - 1.0/32
	best := f.likeliest()
	if best.key != came && f.chanceOf(came) > 0 || len(f.fired) == 0 || came == failed {
		return // that is mere chance, or no guess, or says nothing of any label
	}
	for label := range best.after.members {
		why := f.sourceOf(label, before)
		g.ByLabel[label][why].add(best.key == came, after.has(label), labelFade)
		g.All[why].add(best.key == came, after.has(label), promiseFade)
	}
}

func (f *fate) add(allRight, came bool, fade float32) {
	for i, counts := range [...]bool{right: allRight, astray: !allRight, survived: !allRight && came} {
		f[i] = float32(f[i] * fade)
		if counts {
			f[i]++
		}
	}
}

// forgive forgets how some labels were wrongly expected to stay, now that a law says when they go.
func (g *guesses) forgive(labels set) {
	for label := range labels.members {
		g.ByLabel[label][untouched] = fate{right: 1}
	}
}

// survival is the chance that a label comes although the move ends as no law foresaw.
// A label with a short record is taken to be like the others.
func (g *guesses) survival(label int, why source) float64 {
	all, own := g.All[why], g.ByLabel[label][why]
	return float64((own[survived] + (all[survived]+1)/(all[astray]+2)) / (own[astray] + 1))
}

// isPoor tells whether a label has been guessed wrongly twice as often as rightly.
func (g *guesses) isPoor(label int, why source) bool {
	const borrowed = 2 // guesses from the record of all labels
	all, own := g.All[why], g.ByLabel[label][why]
	usual := (all[right] + all[survived] + 1) / (all[right] + all[astray] + 1)
	return 3*(own[right]+own[survived]+float32(borrowed*usual)) < own[right]+own[astray]+borrowed
}
