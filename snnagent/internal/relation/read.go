package relation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// The most that one situation has.
const (
	MaxAtoms   = 20000
	MaxObjects = 2000
)

// Reader reads situations. It is working space, which remembers the latest labels as most come again. Its zero value is ready for use.
type Reader struct {
	// Opaque takes each label for an atom with no arguments.
	Opaque bool

	atoms      map[string]entry
	objects    lexicon[string]
	predicates lexicon[Predicate]
	// entries are those of the situations being read, and largest the most that there have been.
	entries []entry
	largest int
}

// entry is an atom by the numbers of the lexicons.
type entry struct {
	predicate int32
	objects   [label.MaxArguments]int32
}

// lexicon numbers some values for as long as a reader remembers them.
type lexicon[T comparable] struct {
	numbers map[T]int32
	values  []T
	// used lists those of the situations being read. Each of them has a count above 0, and in the end its place plus 1.
	used, counts []int32
}

func (l *lexicon[T]) number(value T) int32 {
	number, known := l.numbers[value]
	if !known {
		number = int32(len(l.values))
		l.numbers[value], l.values, l.counts = number, append(l.values, value), append(l.counts, 0)
	}
	return number
}

func (l *lexicon[T]) use(number int32) {
	if l.counts[number]++; l.counts[number] == 1 {
		l.used = append(l.used, number)
	}
}

// order returns the used values, sorted, and gives each its place there.
func (l *lexicon[T]) order(compare func(a, b T) int) []T {
	slices.SortFunc(l.used, func(a, b int32) int { return compare(l.values[a], l.values[b]) })
	values := make([]T, len(l.used))
	for i, number := range l.used {
		values[i], l.counts[number] = l.values[number], int32(i+1)
	}
	return values
}

func (l *lexicon[T]) reset() {
	for _, number := range l.used {
		l.counts[number] = 0
	}
	l.used = l.used[:0]
}

// Read returns some situations with their objects, among which are some that no atom need have. The order of the labels has no
// effect, and no larger text is kept alive. An error comes with the place of the situation that has it.
func (r *Reader) Read(objects []string, situations ...[]string) (_ Names, _ []Atoms, faulty int, _ error) {
	const spare = 1024 // labels that are remembered, besides those of a few situations
	if r.atoms == nil || len(r.atoms)+len(r.objects.values) > 4*r.largest+spare {
		*r = Reader{Opaque: r.Opaque, atoms: map[string]entry{}, objects: lexicon[string]{numbers: map[string]int32{}}, predicates: lexicon[Predicate]{numbers: map[Predicate]int32{}}}
	}
	r.entries = r.entries[:0]
	for i, labels := range situations {
		if err := r.enter(labels); err != nil {
			return nil, nil, i, err
		}
	}
	r.largest = max(r.largest, len(r.entries))
	r.note(r.entries)
	for _, name := range objects {
		r.objects.use(r.objects.number(strings.Clone(name)))
	}
	names, predicates := r.objects.order(strings.Compare), r.predicates.order(Predicate.Compare)
	all, entries := make([]Atoms, len(situations)), r.entries
	for i, labels := range situations {
		all[i], entries = r.collect(entries[:len(labels)], predicates), entries[len(labels):]
	}
	return names, all, 0, nil
}

// Situation reads just one.
func (r *Reader) Situation(labels []string, objects ...string) (Situation, error) {
	names, situations, _, err := r.Read(objects, labels)
	if err != nil {
		return Situation{}, err
	}
	return Situation{names, situations[0]}, nil
}

// Read is [Reader.Situation] with nothing remembered.
func Read(labels []string, objects ...string) (Situation, error) {
	return new(Reader).Situation(labels, objects...)
}

func (r *Reader) enter(labels []string) error {
	if len(labels) > MaxAtoms {
		return fmt.Errorf("%d atoms at once are too many: the limit is %d", len(labels), MaxAtoms)
	}
	for _, text := range labels {
		e, known := r.atoms[text]
		if !known {
			var buffer [label.MaxArguments]string
			text = strings.Clone(text)
			atom, err := label.ParseAtom(text, buffer[:0])
			if r.Opaque {
				atom, err = label.Atom{Name: text}, label.Check(text)
			}
			if err != nil {
				return err
			}
			e.predicate = r.predicates.number(Predicate{atom.Name, len(atom.Arguments)})
			for i, name := range atom.Arguments {
				if e.objects[i] = r.objects.number(name); label.IsVariable(name) {
					return fmt.Errorf("%q has the variable %s, where a situation needs an object", text, name)
				}
			}
			r.atoms[text] = e
		}
		r.entries = append(r.entries, e)
	}
	if len(r.objects.values) > MaxObjects {
		if r.note(r.entries[len(r.entries)-len(labels):]); len(r.objects.used) > MaxObjects {
			return fmt.Errorf("there are more than %d objects at once, which is the limit", MaxObjects)
		}
	}
	return nil
}

// note marks as used just what some entries have.
func (r *Reader) note(entries []entry) {
	r.objects.reset()
	r.predicates.reset()
	for i := range entries {
		e := &entries[i]
		r.predicates.use(e.predicate)
		for _, object := range e.objects[:r.predicates.values[e.predicate].Arity] {
			r.objects.use(object)
		}
	}
}

// collect sorts by counting, and then within each relation.
func (r *Reader) collect(entries []entry, predicates []Predicate) Atoms {
	ends := make([]int, len(predicates)+1)
	for i := range entries {
		ends[r.predicates.counts[entries[i].predicate]]++
	}
	for i := range predicates {
		ends[i+1] += ends[i]
	}
	tuples := make([]Tuple, len(entries))
	for i := range entries {
		place := r.predicates.counts[entries[i].predicate] - 1
		for j, object := range entries[i].objects[:predicates[place].Arity] {
			tuples[ends[place]][j] = Object(r.objects.counts[object] - 1)
		}
		ends[place]++
	}
	atoms, start := make(Atoms, 0, len(predicates)), 0
	for i, p := range predicates {
		if own := tuples[start:ends[i]:ends[i]]; len(own) > 0 {
			slices.SortFunc(own, compareTuples)
			atoms, start = append(atoms, Relation{p, slices.Compact(own)}), ends[i]
		}
	}
	return atoms
}
