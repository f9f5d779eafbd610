package evidence

// Forget implements [network.Network].
func (n *Network) Forget(feature int) {
	n.deleteRecords(func(i int) bool {
		for which := range 4 {
			if n.store.set(i, which).has(feature) {
				return true
			}
		}
		return false
	})
	o, a, l := &n.objects, &n.actions, &n.labels
	for c := range o.concepts {
		if o.features[c].has(feature) {
			o.release(c)
		}
	}
	o.missed[feature], o.spurious[feature], o.frequency[feature] = 0, 0, 0
	o.prepare()
	f := &n.fit
	for c, features := range f.features {
		if features.has(feature) {
			f.weight[c] = 0
		}
	}
	f.missed[feature], f.spurious[feature] = 0, 0
	f.sound.remove(feature)
	for id := range a.laws {
		if law := &a.laws[id]; law.kind != unused && law.mentions(feature) {
			n.markUnfit(law)
			a.release(id)
		}
	}
	for _, labels := range [...]set{l.erratic, l.cues, l.lasting, l.derived} {
		labels.remove(feature)
	}
	for _, group := range l.groups {
		group.remove(feature)
	}
	n.guesses.ByLabel[feature] = [sources]fate{}
	n.coverage.forget(feature)
	n.familiarity.renewed[feature]++
}

func (n *Network) markUnfit(l *law) {
	if l.kind != derivation {
		for _, activity := range n.actions.activities[l.motor] {
			n.schedule.Unfit[activity] = true
		}
	}
}

func (l *law) mentions(label int) bool {
	for i := range l.effects {
		if l.effects[i].add.has(label) || l.effects[i].remove.has(label) {
			return true
		}
	}
	return l.present.has(label) || l.absent.has(label)
}
