package evidence

// familiarity knows how often and how lately each activity was tried in each situation, and
// nothing of what came of it. It is a cache, which forgets what was tried longest ago.
type familiarity struct {
	marks []mark
	// renewed counts how often each L-neuron has been given a new label, so that the marks
	// of an old one are not taken for those of the new.
	renewed []uint32
}

// mark is part of the memory file's format.
type mark struct {
	Tag uint32 `json:"tag"`
	// At is the low half of the last step, which is enough to tell an age.
	At    uint32 `json:"at"`
	Tries uint8  `json:"tries"`
}

const (
	// ways is how many places a mark may take.
	ways = 8
	// fading is the age at which a move is half as familiar as when it was fresh.
	fading = 1024
	// habit is the number of tries beyond which a move gets no more familiar.
	habit = 16
)

func newFamiliarity(moves, labels int) familiarity {
	return familiarity{make([]mark, slotsFor(moves)), make([]uint32, labels)}
}

// identify returns the key by which the moves from a situation are known here.
func (f *familiarity) identify(situation set) key {
	k := situation.key()
	for label := range situation.members {
		if f.renewed[label] > 0 {
			k = k.with(key(f.renewed[label]))
		}
	}
	return k
}

func (f *familiarity) places(situation key, activity int) (marks []mark, tag uint32) {
	k := situation.with(key(activity))
	return f.marks[int(k)&(len(f.marks)-ways):][:ways], uint32(k >> 32)
}

// find returns a move's mark, which has no tries if there is none.
func (f *familiarity) find(situation key, activity int) mark {
	marks, tag := f.places(situation, activity)
	for _, m := range marks {
		if m.Tag == tag {
			return m
		}
	}
	return mark{}
}

// note sets a move's mark.
func (f *familiarity) note(situation key, activity, tries int, at, now int64) {
	marks, tag := f.places(situation, activity)
	place := &marks[0]
	for i := range marks {
		m := &marks[i]
		if m.Tag == tag || m.Tries == 0 {
			place = m
			break
		}
		if m.age(now) > place.age(now) {
			place = m
		}
	}
	*place = mark{tag, uint32(at), uint8(min(tries, habit))}
}

func (m mark) age(now int64) int64 { return int64(uint32(now) - m.At) }

// level is from 0 to 1.
func (m mark) level(now int64) float64 {
	tries := int64(m.Tries)
	return float64(tries*fading) / float64((tries+1)*(fading+m.age(now)))
}
