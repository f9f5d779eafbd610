package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/change"
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/induce"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Learner implements [network.Modeller].
type Learner struct {
	knowledge
	params   Params
	shape    network.Shape
	schedule schedule
	// follows is false at the start of an episode.
	follows bool
	// declared gives the exclusive groups that the user has put each label in.
	declared []network.Groups
	// groupsKey stands for the groups that the laws were last given.
	groupsKey set.Key

	teacher teacher
	fitter  fitter
	predictor
	before, after, members set.Set
}

// knowledge is the parts, which the teacher, the fitter and the predictor each work on.
type knowledge struct {
	now         int64 // the experiences learned
	sensor      *sensor.Sensor
	store       *experience.Store
	changes     *change.Detector
	laws        *rulebase.Base
	calibration calibration.Table
	scaling     calibration.Scaling
	persistence persistence
	isTold      bool
}

// New returns a learner that knows nothing. The caller has checked params and shape.
func New(params Params, shape network.Shape) *Learner {
	activities := len(shape.Activities)
	l := &Learner{
		params: params, shape: shape, declared: make([]network.Groups, shape.Features), schedule: schedule{Credit: mostCredit, Stale: make([]bool, activities)},
		knowledge: knowledge{
			sensor: sensor.New(shape.Features, shape.Objects, activities), store: experience.NewStore(params.Experiences, activities, shape.Features),
			changes: change.NewDetector(activities, params.Surprise), laws: rulebase.New(shape.Activities, shape.Actions, induce.MaxEffects, shape.Features),
			persistence: make(persistence, activities), scaling: calibration.NewScaling(),
		},
	}
	l.teacher = teacher{knowledge: &l.knowledge, scratch: set.Room[set.Label](), expected: set.Room[sensor.Guess](), situations: set.NewList(512, 2048), forecaster: law.NewForecaster(l.laws.Model)}
	l.fitter = fitter{knowledge: &l.knowledge, forecaster: law.NewForecaster(l.laws.Model), proof: float64(params.Proof), inducer: induce.NewInducer(), deriver: induce.NewDeriver(), matching: set.Room[int]()}
	l.predictor = predictor{known: &l.knowledge, forecaster: law.NewForecaster(l.laws.Model)}
	return l
}

// Learn implements [network.Network].
func (l *Learner) Learn(e network.Experience) {
	l.now++
	l.forget()
	l.before, l.after = set.FromInts(l.before, e.Before), set.FromInts(l.after, e.After)
	if l.sensor.See(sensor.Step{Before: l.before, After: l.after}, l.now) {
		l.schedule.Due = true
	}
	if l.store.Full() && l.store.MakeRoom() {
		l.schedule.Overflowed = l.now
	}
	i := l.store.Add(experience.Reading{Before: l.before, After: l.after, Activity: e.Activity, Failed: e.Failed, Follows: l.follows, At: l.now})
	l.follows = true
	l.calibration.Age(l.now)
	l.teacher.teach(i)
	if l.updateGroups() {
		l.schedule.Due = true
	}
	wrong, surprising := true, true
	if l.store.Record(i).Counts() {
		wrong, surprising = l.test(i)
	}
	if l.schedule.step(wrong, surprising, l.store.Len()) {
		l.survey()
	}
}

// BeginEpisode implements [network.Modeller].
func (l *Learner) BeginEpisode() { l.follows = false }

// test holds the laws to the latest experience, and mends them if they did not allow for it. It tells whether they were wrong, and whether it was that.
func (l *Learner) test(i int) (wrong, surprising bool) {
	// unforeseen is the chance under which an outcome is reason to learn the laws again. Where outcomes
	// vary, nearly any has some chance, and a change of the world would else wait for the next survey.
	const unforeseen = 0.04
	// lateReview is the tries beyond which a case is not reviewed at each error, as one more says ever less.
	const lateReview = 16
	r, before, after := l.store.Record(i), l.store.Before(i), l.store.After(i)
	activity := int(r.Activity)
	tries, _ := l.store.Tried(r.From, activity)
	l.persistence.record(activity, before, after, r.Failed)
	l.fitter.keepPlaceYoung(i)

	f := l.fitter.forecaster.Move(law.State{Labels: before}, activity)
	came := f.Find(r.Failed, r.To)
	wrong, surprising = came != f.Likeliest(), came == nil || came.Chance < unforeseen
	if l.persistence[activity].Moves > 1 { // before that it had no idea
		kept := 0.0
		if !wrong {
			kept = 1 - float64(r.Doubt)
		}
		l.scaling.Record(l.bet(f, tries-1), kept)
	}
	l.calibration.Record(f, tries-1, !wrong)
	l.laws.Count(f, r.Failed, after, tries == 1, l.now)
	if wrong || tries == 1 {
		l.schedule.Stale[activity] = true
	}
	switch {
	case surprising && l.schedule.Credit > 0:
		if !r.Failed && !l.fitter.forecaster.Derive(after).Equal(after) {
			l.doubtDerived(after)
			l.rederive()
		}
		l.refit(activity)
	case (surprising || wrong && tries%(1+tries/lateReview) == 0) && l.fitter.review(i) && l.schedule.Credit > 0:
		l.refit(activity) // the world has changed here, and may have elsewhere
	}
	return wrong, surprising
}

func (l *Learner) refit(activity int) {
	if l.schedule.Stale[activity] {
		l.schedule.Stale[activity] = false
		l.schedule.spend(l.fitter.refit(activity))
	}
}

// rederive finds the derived laws. If other labels are derived now, all laws must follow at once.
func (l *Learner) rederive() {
	const rowsInARecord = 32 // for the work that each takes
	changed := l.fitter.derive()
	if l.schedule.spend(l.store.Len() + l.fitter.deriver.Work()/rowsInARecord); changed {
		l.schedule.staleAll()
		l.refitAll()
	}
}

func (l *Learner) refitAll() {
	for activity := range l.shape.Activities {
		l.refit(activity)
	}
}
