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
	// partial and whole are the effects of the laws that have fired.
	partial, whole []*Effect
	told           Effect
}

// NewForecaster follows the model as it changes.
func NewForecaster(model *Model) *Forecaster {
	const usual = 64
	labels := func() set.Set { return make(set.Set, 0, usual) }
	return &Forecaster{
		model: model, from: State{Labels: labels()}, matching: make([]int, 0, 4*usual), byActivity: make([]uint64, 0, 4*usual),
		forecast:   Forecast{Outcomes: make([]Outcome, 0, usual), Fired: make([]int, 0, usual)},
		situations: set.NewList(usual, usual*usual/4), base: labels(), next: labels(), gone: labels(), settled: labels(),
		partial: make([]*Effect, 0, usual), whole: make([]*Effect, 0, usual),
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
		o := f.outcome(e.Role.Fails(), f.next, f.next.Key())
		o.Chance, o.Effect = o.Chance+float64(e.Held)/float64(total), e
		f.relyOn(e)
	}
}

func (f *Forecaster) weighGeneral() {
	var surest [Fallback + 1]*Effect
	f.partial, f.whole, f.told.Tried = f.partial[:0], f.whole[:0], 0
	for _, id := range f.forecast.Fired {
		for i := range f.model.slots[id].Effects {
			switch e := &f.model.slots[id].Effects[i]; {
			case e.Role == Told && 2*e.Held > e.Tried:
				f.joinTold(e)
			case e.Role == Whole, e.Role == Told:
				f.whole = append(f.whole, e)
			case e.Role == Partial && 2*e.Held > e.Tried:
				f.partial = append(f.partial, e)
			case surest[e.Role] == nil || e.Chance() > surest[e.Role].Chance():
				surest[e.Role] = e
			}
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
	o := f.outcome(true, nil, f.key)
	o.Chance, o.Effect = o.Chance+failure.Chance(), failure
	f.relyOn(failure)
}

func (f *Forecaster) joinTold(e *Effect) {
	t := &f.told
	if t.Tried == 0 {
		t.Add, t.Remove, f.whole = t.Add[:0], t.Remove[:0], append(f.whole, t)
	}
	if t.Tried == 0 || e.Chance() < t.Chance() {
		t.Role, t.Held, t.Tried, t.Cases = Told, e.Held, e.Tried, e.Cases
	}
	t.Add, t.Remove = t.Add.With(e.Add...), t.Remove.With(e.Remove...)
}

// weighArrivals shares out the chance that no proven failure takes.
func (f *Forecaster) weighArrivals(chance float64, fallback *Effect) {
	const rounding = 1e-9
	c := &f.forecast
	f.applyPartialEffects()
	total := f.weighWholeEffects()
	left := 1 - total
	if left > rounding && fallback != nil {
		o := f.outcome(true, nil, f.key)
		o.Chance, o.Effect = left, fallback
		if total == 0 {
			o.Chance = fallback.Chance()
		}
		left -= o.Chance
		f.relyOn(fallback)
	}
	if left > rounding {
		f.next = f.base.Copy(f.next)
		f.arrive(false).Chance += left
	}
	for i := range c.Outcomes {
		c.Outcomes[i].Chance *= chance / max(total, 1)
	}
}

// applyPartialEffects lets the better proven have the last word, where two add labels that exclude each other.
func (f *Forecaster) applyPartialEffects() {
	f.base = f.from.Labels.Copy(f.base)
	if len(f.partial) > 1 {
		slices.SortStableFunc(f.partial, func(a, b *Effect) int { return a.Cases - b.Cases })
	}
	for _, e := range f.partial {
		f.base = f.model.Apply(e.Change, f.base)
		f.relyOn(e)
	}
}

// weighWholeEffects returns the sum of their chances. Of the effects with one outcome, the surest speaks.
func (f *Forecaster) weighWholeEffects() (total float64) {
	c := &f.forecast
	for _, e := range f.whole {
		f.next = f.model.Apply(e.Change, f.base.Copy(f.next))
		if o := f.arrive(e.Role == Told); o.Effect == nil || e.Chance() > o.Chance {
			o.Chance, o.Effect = e.Chance(), e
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

// arrive returns the outcome that the next labels stand for. One that was told may have a value that no group has yet.
func (f *Forecaster) arrive(isTold bool) *Outcome {
	if f.next.Equal(f.from.Labels) {
		return f.outcome(false, f.from.Labels, f.key)
	}
	f.next = f.derive(f.next)
	if f.gone = f.from.Labels.Minus(f.next, f.gone); !isTold && f.model.Empties(f.gone, f.next) {
		f.forecast.Incomplete = true
		return f.outcome(false, f.from.Labels, f.key)
	}
	return f.outcome(false, f.next, f.next.Key())
}

// Derive returns a situation with the labels that follow from the others. It is valid until the next call of any method.
func (f *Forecaster) Derive(situation set.Set) set.Set {
	f.next = f.derive(situation.Copy(f.next))
	return f.next
}

// derive works in place. No derived label is a condition of a derived law, so one pass finds all that hold.
func (f *Forecaster) derive(situation set.Set) set.Set {
	if len(f.model.derived) == 0 {
		return situation
	}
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
func (f *Forecaster) outcome(fails bool, labels set.Set, k set.Key) *Outcome {
	c := &f.forecast
	if known := c.Find(fails, k); known != nil {
		return known
	}
	c.Outcomes = append(c.Outcomes, Outcome{State: f.from, Situation: f.key, Fails: fails})
	o := &c.Outcomes[len(c.Outcomes)-1]
	if !fails && k != f.key {
		o.Labels, o.Situation = f.situations.Add(labels), k
	}
	return o
}

func (f *Forecaster) relyOn(e *Effect) {
	if c := &f.forecast; c.Tried == 0 {
		c.Tried, c.Cases = e.Tried, e.Cases
	} else {
		c.Tried, c.Cases = min(c.Tried, e.Tried), min(c.Cases, e.Cases)
	}
}
