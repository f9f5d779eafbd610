package law

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Outcome is one way in which a move can end.
type Outcome struct {
	// State is the one before, if the move fails.
	State
	// Situation is the key of the labels.
	Situation set.Key
	Fails     bool
	Chance    float64
	// Effect is the one that brings it. With none, it is what the others leave.
	Effect *Effect
}

// Forecast is all that the laws say of one move.
type Forecast struct {
	// Outcomes differ from each other, and their chances add up to 1.
	Outcomes []Outcome
	// Fired are the numbers of the laws that apply. If one is exact, it is the only one.
	Fired []int
	Exact bool
	// Incomplete means that the laws know that something happens, but not all of it.
	Incomplete bool
	// Tried and Cases are the least among the effects that count. Both are 0 if there are none.
	Tried, Cases int
}

// Likeliest returns the first of the likeliest outcomes.
func (f *Forecast) Likeliest() *Outcome {
	best := &f.Outcomes[0]
	for i := range f.Outcomes {
		if f.Outcomes[i].Chance > best.Chance {
			best = &f.Outcomes[i]
		}
	}
	return best
}

// Find returns the outcome that fails, or else the one that ends in a situation, or nil.
func (f *Forecast) Find(fails bool, situation set.Key) *Outcome {
	for i := range f.Outcomes {
		if o := &f.Outcomes[i]; o.Fails == fails && (fails || o.Situation == situation) {
			return o
		}
	}
	return nil
}

// Forecaster applies the laws of a model. It is working space, so each user has its own.
type Forecaster struct {
	model    *Model
	from     State
	key      set.Key // of its labels
	matching []int
	// byActivity has an activity and a law in each entry, sorted.
	byActivity []uint64
	activities []int

	forecast                  Forecast
	situations                set.List
	base, next, gone, settled set.Set
}

// NewForecaster follows the model as it changes.
func NewForecaster(model *Model) *Forecaster {
	const usual = 64
	labels := func() set.Set { return make(set.Set, 0, usual) }
	return &Forecaster{
		model: model, from: State{Labels: labels()}, matching: make([]int, 0, 4*usual), byActivity: make([]uint64, 0, 4*usual),
		forecast:   Forecast{Outcomes: make([]Outcome, 0, usual), Fired: make([]int, 0, usual)},
		situations: set.NewList(usual, usual*usual/4), base: labels(), next: labels(), gone: labels(), settled: labels(),
	}
}

// Move returns the forecast for one move. It is valid until the next call of any method.
func (f *Forecaster) Move(from State, activity int) *Forecast {
	f.enter(from, activity)
	return f.weigh(activity, f.matching)
}

// Enter copies a state, and finds the laws of all activities in it at once. Until the model
// changes or Move is called, [Forecaster.Next] then gives the forecast for each.
func (f *Forecaster) Enter(from State) {
	f.enter(from, Any)
	f.byActivity = f.byActivity[:0]
	for _, id := range f.matching {
		for _, activity := range f.model.covers[f.model.slots[id].Motor] {
			f.byActivity = append(f.byActivity, uint64(activity)<<32|uint64(id))
		}
	}
	slices.Sort(f.byActivity)
}

func (f *Forecaster) enter(from State, activity int) {
	f.from, f.key = State{from.Labels.Copy(f.from.Labels), from.Place}, from.Labels.Key()
	f.matching = f.model.Matching(f.matching[:0], f.from.Labels, activity)
}

// Applicable lists the activities for which some law fires in the state that was entered. The others
// change nothing there. The list is valid until this method is called again.
func (f *Forecaster) Applicable() []int {
	f.activities = f.activities[:0]
	for _, entry := range f.byActivity {
		f.activities = append(f.activities, int(entry>>32))
	}
	f.activities = slices.Compact(f.activities)
	return f.activities
}

// Next returns the forecast for a move from the state that was entered. It is valid until the next forecast.
func (f *Forecaster) Next(activity int) *Forecast {
	f.matching = f.matching[:0]
	i, _ := slices.BinarySearch(f.byActivity, uint64(activity)<<32)
	for ; i < len(f.byActivity) && int(f.byActivity[i]>>32) == activity; i++ {
		f.matching = append(f.matching, int(uint32(f.byActivity[i])))
	}
	return f.weigh(activity, f.matching)
}

func (f *Forecaster) weigh(activity int, matching []int) *Forecast {
	c := &f.forecast
	*c = Forecast{Outcomes: c.Outcomes[:0], Fired: c.Fired[:0]}
	f.situations.Reset()
	exact := none
	for _, id := range matching {
		switch l := &f.model.slots[id]; {
		case l.Kind != Exact:
			c.Fired = append(c.Fired, id)
		case l.Place == f.from.Place, l.Place == 0 && exact == none:
			exact = id
		}
	}
	if c.Exact = exact != none; c.Exact {
		c.Fired = append(c.Fired[:0], exact)
		f.weighExact(f.model.slots[exact].Effects)
	} else {
		f.weighGeneral()
	}
	for i := range c.Outcomes {
		if o := &c.Outcomes[i]; o.Situation != f.key {
			o.Place = f.model.PlaceAt(o.Situation, Way(f.key, activity))
		}
	}
	return c
}

func (f *Forecaster) weighExact(effects []Effect) {
	total := 0
	for i := range effects {
		total += effects[i].Held
	}
	for i := range effects {
		e := &effects[i]
		f.next = f.from.Labels.Minus(e.Remove, f.next).With(e.Add...)
		o := f.outcome(e.Role.Fails(), f.next)
		o.Chance, o.Effect = o.Chance+float64(e.Held)/float64(total), e
		f.relyOn(e)
	}
}

// effects yields those of the laws that have fired.
func (f *Forecaster) effects(yield func(*Effect) bool) {
	for _, id := range f.forecast.Fired {
		for i := range f.model.slots[id].Effects {
			if !yield(&f.model.slots[id].Effects[i]) {
				return
			}
		}
	}
}

func (f *Forecaster) weighGeneral() {
	var surest [Fallback + 1]*Effect
	for e := range f.effects {
		if surest[e.Role] == nil || e.Chance() > surest[e.Role].Chance() {
			surest[e.Role] = e
		}
	}
	failure := surest[Failure]
	if failure == nil {
		f.weighArrivals(1, surest[Fallback])
		return
	}
	if failure.Held < failure.Tried {
		f.weighArrivals(1-failure.Chance(), surest[Fallback])
	}
	o := f.outcome(true, nil)
	o.Chance, o.Effect = o.Chance+failure.Chance(), failure
	f.relyOn(failure)
}

// weighArrivals shares out the chance that no proven failure takes.
func (f *Forecaster) weighArrivals(chance float64, fallback *Effect) {
	const rounding = 1e-9
	c := &f.forecast
	f.applyPartialEffects()
	total := f.weighWholeEffects()
	left := 1 - total
	if left > rounding && fallback != nil {
		o := f.outcome(true, nil)
		o.Chance, o.Effect = left, fallback
		if total == 0 {
			o.Chance = fallback.Chance()
		}
		left -= o.Chance
		f.relyOn(fallback)
	}
	if left > rounding {
		f.arrive(f.base).Chance += left
	}
	for i := range c.Outcomes {
		c.Outcomes[i].Chance *= chance / max(total, 1)
	}
}

// applyPartialEffects lets the better proven have the last word, where two add labels that exclude each other.
func (f *Forecaster) applyPartialEffects() {
	f.base = f.from.Labels.Copy(f.base)
	for done := 0; ; {
		least := 0
		for e := range f.effects {
			if e.Role != Partial || 2*e.Held <= e.Tried {
				continue
			}
			if e.Cases == done {
				f.base = f.model.Apply(e.Change, f.base)
				f.relyOn(e)
			}
			if e.Cases > done && (least == 0 || e.Cases < least) {
				least = e.Cases
			}
		}
		if least == 0 {
			return
		}
		done = least
	}
}

// weighWholeEffects returns the sum of their chances. Of the effects with one outcome, the surest speaks.
func (f *Forecaster) weighWholeEffects() (total float64) {
	c := &f.forecast
	for e := range f.effects {
		if e.Role == Whole {
			f.next = f.model.Apply(e.Change, f.base.Copy(f.next))
			if o := f.arrive(f.next); o.Effect == nil || e.Chance() > o.Chance {
				o.Chance, o.Effect = e.Chance(), e
			}
		}
	}
	sure := 0
	for i := range c.Outcomes {
		if c.Outcomes[i].Chance == 1 {
			sure++
		}
	}
	for i := range c.Outcomes {
		o := &c.Outcomes[i]
		if sure > 1 { // they have never met, so the better proven counts for more
			o.Chance = float64(o.Chance * float64(o.Effect.Cases))
		}
		f.relyOn(o.Effect)
		total += o.Chance
	}
	return total
}

// arrive returns the outcome that some changed labels stand for.
func (f *Forecaster) arrive(labels set.Set) *Outcome {
	if labels.Equal(f.from.Labels) {
		return f.outcome(false, labels)
	}
	f.next = f.derive(labels.Copy(f.next))
	if f.gone = f.from.Labels.Minus(f.next, f.gone); f.model.Empties(f.gone, f.next) {
		f.forecast.Incomplete = true
		return f.outcome(false, f.from.Labels)
	}
	return f.outcome(false, f.next)
}

// Derive returns a situation with the labels that follow from the others. It is valid until the next call of any method.
func (f *Forecaster) Derive(situation set.Set) set.Set {
	f.next = f.derive(situation.Copy(f.next))
	return f.next
}

// derive works in place. No derived label is a condition of a derived law, so one pass finds all that hold.
func (f *Forecaster) derive(situation set.Set) set.Set {
	const usual = 16
	holding := make([]*Law, 0, usual)
	for _, id := range f.model.derived {
		if l := &f.model.slots[id].Law; l.Holds(situation) {
			holding = append(holding, l)
		}
	}
	rank := func(l *Law) int { return min(l.Len(), 1) * l.Effects[0].Cases }
	slices.SortStableFunc(holding, func(a, b *Law) int { return rank(b) - rank(a) })
	f.settled = f.settled[:0]
	for _, l := range holding {
		for i := range l.Effects {
			if e := &l.Effects[i]; !e.Add.Meets(f.settled) && !e.Remove.Meets(f.settled) {
				situation = situation.Without(e.Remove...).With(e.Add...)
				f.settled = f.settled.With(e.Add...).With(e.Remove...)
			}
		}
	}
	return situation
}

// outcome finds one, or adds it with no chance.
func (f *Forecaster) outcome(fails bool, labels set.Set) *Outcome {
	c, o := &f.forecast, Outcome{State: f.from, Situation: f.key, Fails: fails}
	if !fails {
		o.Situation = labels.Key()
	}
	if known := c.Find(fails, o.Situation); known != nil {
		return known
	}
	if o.Situation != f.key {
		o.Labels = f.situations.Add(labels)
	}
	c.Outcomes = append(c.Outcomes, o)
	return &c.Outcomes[len(c.Outcomes)-1]
}

func (f *Forecaster) relyOn(e *Effect) {
	if c := &f.forecast; c.Tried == 0 {
		c.Tried, c.Cases = e.Tried, e.Cases
	} else {
		c.Tried, c.Cases = min(c.Tried, e.Tried), min(c.Cases, e.Cases)
	}
}
