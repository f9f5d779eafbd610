package evidence

// shareLaws follows the refit of an activity. A law that most activities with some shared
// feature have, and none contradicts, becomes one law for them all. One that this activity
// now contradicts is parted again.
func (n *Network) shareLaws(activity int) {
	a := &n.actions
	for _, motor := range n.shape.Activities[activity][1:] {
		for id := range a.laws {
			if l := &a.laws[id]; l.kind == general && l.motor == motor {
				n.rejoin(id, activity)
			}
		}
		for id := range n.work.laws.copy(a.byActivity[activity]).members {
			if l := &a.laws[id]; l.kind == general && l.motor == activity && n.isCommon(id, motor) {
				n.widen(id, motor)
			}
		}
	}
}

// twin returns the activity's own law that says the same as another, or none.
func (a *lawLayer) twin(id, activity int) int {
	l := &a.laws[id]
	for other := range a.byActivity[activity].members {
		if t := &a.laws[other]; t.key == l.key && t.head == (head{general, activity, none}) && t.says() == l.says() && t.isSure() {
			return other
		}
	}
	return none
}

// says is the key of a law's effects, in any order.
func (l *law) says() (k key) {
	for i := range l.effects {
		k ^= l.effects[i].key().with(key(l.effects[i].role))
	}
	return k
}

func (l *law) isSure() bool {
	for i := range l.effects {
		if e := &l.effects[i]; e.hits < e.tries {
			return false
		}
	}
	return true
}

// contradicts tells whether an experience is not as a law would have it.
func (l *law) contradicts(before, after set, fails bool) bool {
	for i := range l.effects {
		if e := &l.effects[i]; !fails && (e.role.fails() || !e.shownBy(after)) {
			return l.holds(before)
		}
	}
	return false
}

// contradicted looks through the store for an experience of an activity against a law.
func (n *Network) contradicted(l *law, activity int) bool {
	n.spend(4 * len(n.store.records))
	for i := range n.store.records {
		r := &n.store.records[i]
		if int(r.activity) == activity && r.trust >= likely && !r.outdated && l.contradicts(n.store.before(i), n.store.after(i), r.to == failed) {
			return true
		}
	}
	return false
}

func (n *Network) isCommon(id, motor int) bool {
	a := &n.actions
	activities, having := a.activities[motor], 0
	for _, activity := range activities {
		n.spend(len(a.laws) / 4)
		if a.twin(id, activity) != none {
			having++
		}
	}
	if having < 2 || 2*having <= len(activities) {
		return false
	}
	for _, activity := range activities {
		if a.twin(id, activity) == none && n.contradicted(&a.laws[id], activity) {
			return false
		}
	}
	return true
}

// widen gives a law a shared feature in place of its activity, and takes in its twins.
func (n *Network) widen(id, motor int) {
	a := &n.actions
	l := &a.laws[id]
	a.connect(id, false)
	for _, activity := range a.activities[motor] {
		if twin := a.twin(id, activity); twin != none {
			for i := range l.effects {
				e, other := &l.effects[i], &a.laws[twin].effects[i]
				e.tries, e.cases = min(e.tries+other.tries, maxCount), min(e.cases+other.cases, maxCount)
				e.hits = e.tries
			}
			a.release(twin)
		}
	}
	l.motor = motor
	a.connect(id, true)
}

// rejoin puts an activity back under a shared law, or else leaves the law to the others.
func (n *Network) rejoin(id, activity int) {
	a := &n.actions
	l := &a.laws[id]
	twin := a.twin(id, activity)
	if twin != none {
		a.release(twin)
	}
	if twin != none || !n.contradicted(l, activity) {
		a.connect(id, true)
		return
	}
	for _, other := range a.activities[l.motor] {
		if other == activity {
			continue
		}
		n.schedule.Unfit[other] = true
		if copied := a.free.first(); copied != none {
			own := a.wire(copied, head{general, other, none}, l.premise)
			own.firedAt = l.firedAt
			for _, e := range l.effects {
				own.append(e)
			}
		}
	}
	a.release(id)
}
