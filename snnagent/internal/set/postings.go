package set

// Postings is an inverted index: for each label, the rows that have it. Its zero value is empty.
type Postings struct {
	labels     Set
	start, end []int32 // by label
	rows       []int32
}

// NewPostings has room for a usual number of labels and rows.
func NewPostings() Postings {
	return Postings{Room[Label](), Room[int32](), Room[int32](), make([]int32, 0, 16*usual)}
}

// Grow makes room for rows with so many labels in all.
func (p *Postings) Grow(size int) {
	if p.rows == nil {
		*p = NewPostings()
	}
	p.rows = Zeroed(p.rows, size)
}

// Build indexes the rows from 0, in place of any others.
func (p *Postings) Build(rows int, at func(row int) Set) {
	p.Grow(0)
	for _, label := range p.labels {
		p.start[label], p.end[label] = 0, 0
	}
	p.labels = p.labels[:0]
	for row := range rows {
		for _, label := range at(row) {
			for len(p.end) <= int(label) {
				p.start, p.end = append(p.start, 0), append(p.end, 0)
			}
			if p.end[label]++; p.end[label] == 1 {
				p.labels = append(p.labels, label)
			}
		}
	}
	p.labels = p.labels.Sorted()
	total := int32(0)
	for _, label := range p.labels {
		p.start[label], p.end[label], total = total, total, total+p.end[label]
	}
	p.Grow(int(total))
	for row := range rows {
		for _, label := range at(row) {
			p.rows[p.end[label]] = int32(row)
			p.end[label]++
		}
	}
}

// Labels returns those that any row has.
func (p *Postings) Labels() Set { return p.labels }

// Rows returns those that have a label, in order.
func (p *Postings) Rows(label Label) []int32 {
	if int(label) >= len(p.end) {
		return nil
	}
	return p.rows[p.start[label]:p.end[label]]
}
