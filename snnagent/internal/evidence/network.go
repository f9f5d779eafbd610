package evidence

import "github.com/snn-agent/snn-ros/snnagent/internal/network"

// none stands for no neuron, label or record.
const none = -1

// Network implements [network.Network] and [network.Imaginer].
type Network struct {
	params Params
	shape  network.Shape
	off    Mechanism
	now    int64 // the experiences learned

	// What predictions read.
	labels      labels
	objects     conceptLayer
	actions     lawLayer
	familiarity familiarity
	coverage    coverage
	calibration calibration
	guesses     guesses
	persistence persistence

	// What only learning reads.
	store      store
	steadiness []steadiness // by activity
	trail      trail
	schedule   schedule

	// The rest is working space, which holds no knowledge.
	spent    int // in this step
	belief   belief
	question question
	forecast forecast
	blend    outcomes
	outcome  network.Outcome
	table    caseTable
	search   search
	fit      noiseFit
	splitter splitter
	work     workspace
}

// trail is where the last experience ended. It is part of the memory file's format.
type trail struct {
	At    key    `json:"at"`
	WayIn uint32 `json:"way_in"` // 0 if it is not known
}

// workspace is lent to one function at a time.
type workspace struct {
	numbering            numbering
	perRecord, perNumber []int32
	history              history
	signatures           []key // two for each label
	faults               []faultCounts
	shares               []share // four for each activity

	reading, meant, labels, settled set // of labels
	change, rest, common, pending   change
	preconditions                   premise
	tried, among                    set // of cases
	laws, concepts                  set // of neurons
}

// New returns a network that knows nothing. The caller has checked params and shape.
func New(params Params, shape network.Shape) *Network {
	labels, records, activities := shape.Features, params.Experiences, len(shape.Activities)
	return &Network{
		params: params, shape: shape,
		labels: newLabels(labels), objects: newConceptLayer(shape), actions: newLawLayer(shape),
		familiarity: newFamiliarity(max(records, shape.Actions), labels), coverage: newCoverage(activities, labels),
		guesses: guesses{ByLabel: make([][sources]fate, labels)}, persistence: make(persistence, activities),
		store: newStore(records, labels), steadiness: make([]steadiness, activities),
		schedule: schedule{Credit: maxCredit, Unfit: make([]bool, activities), Overdue: make([]bool, activities)},

		belief: belief{outcomes: newOutcomes(labels)}, forecast: newForecast(labels, shape.Actions), blend: newOutcomes(labels),
		question: question{belief: belief{outcomes: newOutcomes(labels)}, reading: newSet(labels)},
		outcome:  network.Outcome{Features: make([]network.Expected, 0, labels)},
		table:    newCaseTable(records, labels), search: newSearch(labels), fit: newNoiseFit(shape.Objects, labels, records),
		splitter: splitter{columns: make([]int32, 0, maxColumns), ways: make([]uint32, 0, maxWaysIn)},
		work: workspace{
			numbering: newNumbering(records),
			perRecord: make([]int32, records), perNumber: make([]int32, max(records, maxFitConcepts)),
			signatures: make([]key, 2*labels), faults: make([]faultCounts, labels), shares: make([]share, 4*activities),
			reading: newSet(labels), meant: newSet(labels), labels: newSet(labels), settled: newSet(labels),
			change: newChange(labels), rest: newChange(labels), common: newChange(labels), pending: newChange(labels),
			preconditions: newPremise(labels), tried: newSet(maxCases), among: newSet(maxCases),
			laws: newSet(shape.Actions), concepts: newSet(shape.Objects),
		},
	}
}

// Learn implements [network.Network].
func (n *Network) Learn(e network.Experience) {
	n.now++
	n.spent = 0
	i := n.remember(e)
	r := &n.store.records[i]
	n.meet(n.store.before(i))
	if !e.Failed {
		n.meet(n.store.after(i))
	}
	if r.trust == unusable {
		n.earn(true, false)
	} else {
		n.test(i)
	}
	n.runJobs()
	n.schedule.Credit = max(n.schedule.Credit-n.spent, -maxCredit)
}

// remember stores an experience, and returns its record.
func (n *Network) remember(e network.Experience) int {
	if n.store.full() {
		n.makeRoom()
	}
	i := n.store.add(record{at: n.now, activity: uint8(e.Activity)})
	r := &n.store.records[i]
	n.store.readBefore(i).from(e.Before)
	n.store.readAfter(i).from(e.After)
	if e.Failed {
		r.to = failed
	}
	n.clean(i)

	from := n.work.labels.minus(n.store.before(i), n.labels.cues).key()
	if from != n.trail.At {
		n.trail = trail{At: from}
	}
	r.wayIn = n.trail.WayIn
	if !e.Failed && r.to != from {
		n.trail = trail{r.to, wayIn(r.from, e.Activity)}
	}
	return i
}

// BeginEpisode implements [network.Imaginer].
func (n *Network) BeginEpisode() { n.trail = trail{} }

// leastForeseen is the chance under which an outcome is reason to learn the laws again at once. Where outcomes
// vary, nearly any has some chance, and a change of the world would else wait for the next survey.
const leastForeseen = 0.04

// test holds the laws to the latest experience, and mends them at once if they did not allow for it.
func (n *Network) test(record int) {
	r := &n.store.records[record]
	activity, after := int(r.activity), n.store.after(record)
	s := state{n.store.before(record), r.from, none}
	id := n.familiarity.identify(s.situation)
	tried := n.familiarity.find(id, activity)
	n.familiarity.note(id, activity, int(tried.Tries)+1, n.now, n.now)
	if tried.Tries == 0 && n.uses(Coverage) {
		n.coverage.record(activity, s.situation)
	}
	n.persistence.record(activity, s.situation, after, r.to == failed)
	n.fireVariant(s.key, r.wayIn, activity)

	f := n.pass(s, activity)
	wrong, unforeseen := f.likeliest().key != r.to, f.chanceOf(r.to) < leastForeseen
	n.earn(tried.Tries == 0, wrong)
	if wrong || tried.Tries == 0 {
		n.schedule.Unfit[activity] = true
	}
	if r.trust >= likely {
		n.calibration.record(f, tried, !wrong)
		if tried.Tries == 0 {
			n.guesses.record(f, s.situation, after, r.to)
		}
		n.count(r.to, after, tried.Tries == 0)
		for _, id := range f.fired {
			if l := &n.actions.laws[id]; l.kind == inherited && l.contradicts(s.situation, after, r.to == failed) {
				n.actions.release(id)
			}
		}
	}
	switch {
	case unforeseen && n.schedule.Credit > 0 && n.schedule.Uncleaned == 0:
		if r.to != failed && r.trust >= likely && !n.followsDerivations(after) {
			n.rederive()
		}
		if n.schedule.Unfit[activity] && !n.exhausted() {
			n.refit(activity)
		} else {
			n.review(activity, s)
		}
	case wrong:
		n.review(activity, s)
	}
}

func (n *Network) followsDerivations(situation set) bool {
	derived := n.work.labels.copy(situation)
	n.derive(derived)
	for id := range n.actions.derivations.members {
		if l := &n.actions.laws[id]; l.holds(situation) {
			l.firedAt = n.now
		}
	}
	return derived.equal(situation)
}

// fireVariant keeps the variant in which a move is made, and its law, from ageing.
func (n *Network) fireVariant(situation key, way uint32, activity int) {
	variant := n.objects.variantAt(situation, way)
	if variant == none {
		return
	}
	n.objects.concepts[variant].firedAt = n.now
	for id := range n.actions.byActivity[activity].members {
		if l := &n.actions.laws[id]; l.variant == variant {
			l.firedAt = n.now
		}
	}
}
