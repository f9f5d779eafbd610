package evidence

import "slices"

// saved is part of the memory file's format: its keys cannot change. It lists the neurons that
// are in use, and gives each set of labels as its members.
type saved struct {
	Steps int64 `json:"steps"`

	Labels      labelsState    `json:"labels"`
	Objects     []conceptState `json:"objects"`
	Actions     []lawState     `json:"actions"`
	Marks       [][4]uint32    `json:"marks"` // each one's place, tag, step and tries
	Coverage    coverage       `json:"coverage"`
	Calibration calibration    `json:"calibration"`
	Guesses     guesses        `json:"guesses"`
	Persistence persistence    `json:"persistence"`

	Records    []recordState `json:"records"`
	Steadiness []steadiness  `json:"steadiness"`
	Trail      trail         `json:"trail"`
	Schedule   schedule      `json:"schedule"`
	Fit        *fitState     `json:"fit,omitempty"` // if one is under way
}

type fitState struct {
	Concepts []conceptState `json:"concepts"`
	Missed   []float64      `json:"missed"`
	Spurious []float64      `json:"spurious"`
	Novel    float64        `json:"novel"`
	Sound    []int          `json:"sound"`
}

type labelsState struct {
	Erratic []int   `json:"erratic"`
	Cues    []int   `json:"cues"`
	Lasting []int   `json:"lasting"`
	Derived []int   `json:"derived"`
	Groups  [][]int `json:"groups"`

	Missed    []float64 `json:"missed"`
	Spurious  []float64 `json:"spurious"`
	Frequency []float64 `json:"frequency"`
	Novel     float64   `json:"novel"`
	Renewed   []uint32  `json:"renewed"`
}

type conceptState struct {
	Neuron   int      `json:"neuron"`
	FiredAt  int64    `json:"fired_at"`
	Features []int    `json:"features"`
	Weight   float64  `json:"weight,omitempty"` // a variant has none
	Ways     []uint32 `json:"ways,omitempty"`
	Visits   int      `json:"visits,omitempty"`
}

type lawState struct {
	Neuron  int           `json:"neuron"`
	FiredAt int64         `json:"fired_at"`
	Kind    kind          `json:"kind"`
	Motor   int           `json:"motor"`
	Variant int           `json:"variant"`
	Present []int         `json:"present,omitempty"`
	Absent  []int         `json:"absent,omitempty"`
	Effects []effectState `json:"effects"`
}

type effectState struct {
	Role   role  `json:"role"`
	Add    []int `json:"add,omitempty"`
	Remove []int `json:"remove,omitempty"`
	Hits   int   `json:"hits"`
	Tries  int   `json:"tries"`
	Cases  int   `json:"cases"`
}

type recordState struct {
	At       int64  `json:"at"`
	Activity uint8  `json:"do"`
	Failed   bool   `json:"failed,omitempty"`
	WayIn    uint32 `json:"way,omitempty"`
	Trust    trust  `json:"trust"`
	Outdated bool   `json:"outdated,omitempty"`
	Backing  uint8  `json:"backing,omitempty"`
	// Sets has the readings before and after, and then the clean situations if those differ.
	Sets [][]int `json:"sets"`
}

// State implements [network.Network].
func (n *Network) State() any {
	l, o := &n.labels, &n.objects
	s := saved{
		Steps: n.now, Coverage: n.coverage, Calibration: n.calibration, Guesses: n.guesses, Persistence: n.persistence,
		Steadiness: n.steadiness, Trail: n.trail, Schedule: n.schedule,
		Labels: labelsState{
			Erratic: l.erratic.list(), Cues: l.cues.list(), Lasting: l.lasting.list(), Derived: l.derived.list(),
			Missed: o.missed, Spurious: o.spurious, Frequency: o.frequency, Novel: o.novel, Renewed: n.familiarity.renewed,
		},
	}
	for _, group := range l.groups {
		s.Labels.Groups = append(s.Labels.Groups, group.list())
	}
	for c, neuron := range o.concepts {
		if neuron.firedAt > 0 {
			s.Objects = append(s.Objects, conceptState{c, neuron.firedAt, o.features[c].list(), o.weight[c], neuron.ways, neuron.visits})
		}
	}
	for id := range n.actions.laws {
		if l := &n.actions.laws[id]; l.kind != unused {
			s.Actions = append(s.Actions, l.state(id))
		}
	}
	for place, m := range n.familiarity.marks {
		if m.Tries > 0 {
			s.Marks = append(s.Marks, [4]uint32{uint32(place), m.Tag, m.At, uint32(m.Tries)})
		}
	}
	for i := range n.store.records {
		s.Records = append(s.Records, n.store.state(i))
	}
	if n.schedule.Round > 0 {
		s.Fit = n.fit.state()
	}
	return s
}

func (f *noiseFit) state() *fitState {
	s := &fitState{Missed: f.missed, Spurious: f.spurious, Novel: f.novel, Sound: f.sound.list()}
	for c, weight := range f.weight {
		if weight > 0 {
			s.Concepts = append(s.Concepts, conceptState{Neuron: c, Features: f.features[c].list(), Weight: weight})
		}
	}
	return s
}

func (l *law) state(id int) lawState {
	s := lawState{id, l.firedAt, l.kind, l.motor, l.variant, l.present.list(), l.absent.list(), nil}
	for _, e := range l.effects {
		s.Effects = append(s.Effects, effectState{e.role, e.add.list(), e.remove.list(), e.hits, e.tries, e.cases})
	}
	return s
}

func (s *store) state(i int) recordState {
	r := s.records[i]
	stored := recordState{r.at, r.activity, r.to == failed, r.wayIn, r.trust, r.outdated, r.backing, nil}
	count := 4
	if s.before(i).equal(s.readBefore(i)) && s.after(i).equal(s.readAfter(i)) {
		count = 2
	}
	for which := range count {
		stored.Sets = append(stored.Sets, slices.AppendSeq([]int{}, s.set(i, which).members))
	}
	return stored
}
