package relation

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// Hash stands for a text. It is FNV-1a, and saved memories hold its results.
func Hash(text string) set.Key {
	k := set.Key(0xcbf29ce484222325)
	for i := range len(text) {
		k = (k ^ set.Key(text[i])) * 0x100000001b3
	}
	return k
}

// Key stands for some atoms by their names, so it is the same in any situation. That of a union is the exclusive or of its parts'.
func (n Names) Key(atoms Atoms) (k set.Key) {
	for _, r := range atoms {
		predicate := Hash(r.Name)
		for i := range r.Tuples {
			k ^= n.With(predicate, r.Tuples[i][:r.Arity])
		}
	}
	return k
}

// With adds the names of some objects to a key.
func (n Names) With(k set.Key, objects []Object) set.Key {
	for _, object := range objects {
		k = k.With(Hash(n[object]))
	}
	return k.With(0)
}

// KeyOf stands for a situation and the arguments of a move in it.
func (s Situation) KeyOf(arguments []Object) set.Key { return s.With(s.Key(s.Atoms), arguments) }
