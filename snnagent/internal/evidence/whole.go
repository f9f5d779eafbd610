package evidence

// findWholeEffects groups the outcomes by what the partial effects leave unexplained, and covers each group.
func (n *Network) findWholeEffects(activity int) {
	t, w := &n.table, &n.work
	next, first := w.perRecord[:len(t.tallies)], w.perNumber
	w.numbering.reset(len(t.tallies))
	for i, o := range t.tallies {
		if n.store.records[o.record].to == failed {
			continue
		}
		if rest := n.unexplained(activity, o.record); !rest.empty() {
			group, fresh := w.numbering.number(rest.key())
			next[i] = first[group]
			if fresh {
				next[i] = none
			}
			first[group] = int32(i)
		}
	}
	var tried set
	for _, member := range first[:len(w.numbering.keys)] {
		wasChancy := n.search.chancy
		e := n.prepareWholeEffect(activity, member)
		if tried == nil || n.search.chancy != wasChancy {
			tried = n.weigh(attempts)
		}
		n.cover(tried, func() { n.adoptFound(activity, whole, e, attempts) })
	}
}

// unexplained returns what an experience changed beyond the partial effects. It is valid until the next call.
func (n *Network) unexplained(activity int, record int32) change {
	before := n.store.before(int(record))
	base := n.forecast.base.copy(before)
	n.spend(100)
	n.applyPartialEffects(state{before, n.store.records[record].from, none}, activity, base)
	return n.lawful(n.work.rest.between(base, n.store.after(int(record))))
}

func (n *Network) applyPartialEffects(s state, activity int, to set) {
	n.fire(s, activity)
	for _, id := range n.forecast.fired {
		for i := range n.actions.laws[id].effects {
			if e := &n.actions.laws[id].effects[i]; e.role == partial {
				n.apply(e, to)
			}
		}
	}
}

// prepareWholeEffect sets up the search for a group of outcomes, and returns their effect:
// all that they have in common, so that the law can be read by itself.
func (n *Network) prepareWholeEffect(activity int, first int32) change {
	s, t, w := &n.search, &n.table, &n.work
	common := w.common
	varies, repeats := false, 0
	for i := first; i != none; i = w.perRecord[i] {
		o := t.tallies[i]
		varies, repeats = varies || int(o.count) < attempts(t.cases[o.owner]), repeats+int(o.count)-1
		c := n.changeOf(o.record)
		if i == first {
			common.add.copy(c.add)
			common.remove.copy(c.remove)
		}
		common.add.and(common.add, c.add)
		common.remove.and(common.remove, c.remove)
	}
	s.reset(n.isChancy(activity, varies, repeats))
	for i := first; i != none; i = w.perRecord[i] {
		s.hits.set(int(t.tallies[i].owner), s.weight(int(t.tallies[i].count)))
	}
	// What only this law removes must be there. What a partial effect removes anyway need not.
	rest := n.unexplained(activity, t.tallies[first].record)
	s.kept.copy(w.preconditions)
	s.kept.present.or(s.kept.present, s.start.present.and(common.remove, rest.remove))
	s.start.present.minus(common.remove, s.kept.present)
	return change{common.add.or(common.add, rest.add), common.remove.or(common.remove, rest.remove)}
}
