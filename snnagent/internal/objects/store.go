package objects

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// An experience keeps the objects nearest to its move, up to so many, and while so many atoms are about them.
const (
	sceneObjects = 64
	sceneAtoms   = 256
)

// plenty is as many cases of one effect as make an older one needless.
const plenty = 32

func (l *Learner) readCase(before []string, move string, failed bool, after, objects []string) (activity int, _ *lift.Case, _ error) {
	activity, arguments, err := l.parseMove(move)
	if err != nil {
		return 0, nil, err
	}
	names, situations, faulty, err := l.reader.Read(slices.Concat(arguments, objects, l.constantsOf(activity)), before, after)
	if err != nil {
		return 0, nil, fmt.Errorf("%s the move: %w", [...]string{"before", "after"}[faulty], err)
	}
	c := &lift.Case{Situation: relation.Situation{Names: names, Atoms: situations[0]}, Arguments: names.FindAll(arguments), Failed: failed}
	if !failed || len(after) > 0 {
		c.Change = relation.Change{Add: situations[1].Minus(c.Atoms), Remove: c.Minus(situations[1])}
	}
	return activity, c, nil
}

// cutDown leaves a case the objects that a law of its move could be about, given those that laws name.
func cutDown(c *lift.Case, named []string) {
	if len(c.Names) <= sceneObjects && c.Len() <= sceneAtoms {
		return
	}
	order := c.Nearest(c.Arguments, slices.Concat(c.Focus(), c.Change.Add.Objects(), c.Change.Remove.Objects()), c.FindAll(named))
	ranks, atoms := make([]int, len(order)), make([]int, len(order)) // by object, and by the rank of the farthest
	for rank, object := range order {
		ranks[object] = rank
	}
	for a := range c.All() {
		if a.Arity > 0 {
			atoms[ranks[slices.MaxFunc(a.Objects(), func(x, y relation.Object) int { return ranks[x] - ranks[y] })]]++
		}
	}
	kept, total := make([]bool, len(order)), 0
	for rank, object := range order {
		total += atoms[rank]
		kept[object] = rank < len(c.Arguments) || rank < sceneObjects && total <= sceneAtoms
	}
	renumber(c, c.Part(kept))
}

// widen gives a case further objects if it has room, so that a law which names them can be held to it.
func widen(c *lift.Case, named []string) {
	if names := relation.Names(label.Set(slices.Concat([]string(c.Names), named))); len(names) > len(c.Names) && len(names) <= sceneObjects {
		renumber(c, relation.Part{Names: names, Objects: names.FindAll(c.Names)})
	}
}

func renumber(c *lift.Case, part relation.Part) {
	c.Situation = relation.Situation{Names: part.Names, Atoms: part.Of(c.Atoms)}
	c.Change = relation.Change{Add: part.Of(c.Change.Add), Remove: part.Of(c.Change.Remove)}
	for i, object := range c.Arguments {
		c.Arguments[i] = part.Objects[object]
	}
}

func (l *Learner) stored() (count int) {
	for i := range l.Skills {
		count += len(l.Skills[i].cases)
	}
	return count
}

// makeRoom frees a sixteenth of a full store. It gives up the oldest of the cases that have most others like
// them, so an activity that is not being used is not forgotten. The newer half always stays, as a fair sample of the present.
func (l *Learner) makeRoom() {
	if l.stored() < l.params.Experiences {
		return
	}
	var all []*lift.Case
	for i := range l.Skills {
		all = append(all, l.Skills[i].cases...)
	}
	slices.SortFunc(all, func(a, b *lift.Case) int { return cmp.Compare(a.At, b.At) })
	slices.SortStableFunc(all[:len(all)/2], func(a, b *lift.Case) int { return min(b.Support, plenty) - min(a.Support, plenty) })
	gone := map[*lift.Case]bool{}
	for _, c := range all[:len(all)/16] {
		if gone[c] = true; c.Support == 0 {
			l.LostCase = l.Steps
		}
	}
	for i := range l.Skills {
		l.Skills[i].cases = slices.DeleteFunc(l.Skills[i].cases, func(c *lift.Case) bool { return gone[c] })
	}
}
