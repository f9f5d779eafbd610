package set

// Rewrite puts in each set's place what a function returns for it, which may be the set itself with fewer
// members. A set that it does not keep leaves the list.
func (l *List) Rewrite(rewrite func(i int, s Set) (_ Set, keep bool)) {
	labels, ends, start := l.labels[:0], l.ends[:0], int32(0)
	for i, end := range l.ends {
		if s, keep := rewrite(i, l.labels[start:end]); keep {
			labels = append(labels, s...)
			ends = append(ends, int32(len(labels)))
		}
		start = end
	}
	l.labels, l.ends = labels, ends
}
