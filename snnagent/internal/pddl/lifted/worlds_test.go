package lifted_test

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/pddl/lifted"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// world is a [lifted.Source] whose laws are written by hand, and which makes moves by them.
type world struct {
	activities []relation.Activity
	laws       [][]relation.Law
	texts      [][]string
	seen       []relation.Situation
}

func (w *world) Activities() []relation.Activity  { return w.activities }
func (w *world) Laws(activity int) []relation.Law { return w.laws[activity] }
func (w *world) Describe(activity, law int) string {
	return strconv.QuoteToASCII(w.texts[activity][law])
}
func (w *world) Situations() iter.Seq[relation.Situation] { return slices.Values(w.seen) }

var lawText = regexp.MustCompile(`^\[(.*)\] \+ (.*) -> \[(.*)\](?: (\d+)%)?$`)

// newWorld reads laws such as "[at(?y), not ?x=?y] + go(?is_place) -> [at(?x), not at(?y)] 80%". The arguments are ?x, ?y and so on.
func newWorld(t require.TestingT, laws ...string) *world {
	w := &world{}
	for _, text := range laws {
		parts := lawText.FindStringSubmatch(text)
		require.NotNil(t, parts, text)
		activity, err := relation.ParseActivity(parts[2])
		require.NoError(t, err)
		i := slices.IndexFunc(w.activities, func(a relation.Activity) bool { return a.Declared == parts[2] })
		if i < 0 {
			i, w.activities, w.laws, w.texts = len(w.activities), append(w.activities, activity), append(w.laws, nil), append(w.texts, nil)
		}
		l := relation.Law{Variables: activity.Arity, Held: 100, Tried: 100}
		l.Premise, l.Effect = readLiterals(t, &l, parts[1]), readLiterals(t, &l, parts[3])
		if parts[4] != "" {
			l.Held, _ = strconv.Atoi(parts[4])
		}
		require.True(t, l.Valid(activity.Arity), text)
		w.laws[i], w.texts[i] = append(w.laws[i], l), append(w.texts[i], text)
	}
	return w
}

func readLiterals(t require.TestingT, l *relation.Law, text string) (literals []relation.Literal) {
	for _, item := range label.Split(text) {
		item, negated := label.Affirmed(item)
		atom, err := label.ParseAtom(item, nil)
		require.NoError(t, err)
		if strings.Contains(item, "=") {
			atom = label.Atom{Arguments: strings.Split(item, "=")}
		}
		literal := relation.Literal{Predicate: relation.Predicate{Name: atom.Name, Arity: len(atom.Arguments)}, Negated: negated}
		for i, term := range atom.Arguments {
			switch {
			case term == "?":
				literal.Terms[i] = relation.Any
			case label.IsVariable(term):
				v := strings.Index("xyzab", term[1:])
				literal.Terms[i], l.Variables = relation.Term(v), max(l.Variables, v+1)
			default:
				literal.Terms[i] = relation.Name(&l.Constants, term)
			}
		}
		literals = append(literals, literal)
	}
	return literals
}

func read(t require.TestingT, labels []string, objects ...string) relation.Situation {
	s, err := relation.Read(labels, objects...)
	require.NoError(t, err)
	return s
}

// move is a ground activity with one outcome that the laws allow.
type move struct {
	activity string
	after    relation.Situation
}

// moves lists those that change something.
func (w *world) moves(s relation.Situation) (moves []move) {
	for i, activity := range w.activities {
		for _, l := range w.laws[i] {
			f := relation.Frame{Situation: s, Constants: l.Constants}
			f.Match(slices.Concat(activity.Types, l.Premise), l.Variables, relation.Bind(), func(b relation.Binding) bool {
				if change := f.Change(l.Effect, &b); !change.IsEmpty() {
					moves = append(moves, move{activity.Spell(s.Names, b[:activity.Arity]), relation.Situation{Names: s.Names, Atoms: s.Apply(change)}})
				}
				return true
			})
		}
	}
	return moves
}

func (w *world) step(s relation.Situation, activity string) relation.Situation {
	for _, m := range w.moves(s) {
		if m.activity == activity {
			return m.after
		}
	}
	return s
}

// having stores the situations of a random walk from each start.
func (w *world) having(t require.TestingT, starts ...string) *world {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, start := range starts {
		s := read(t, label.Split(start))
		for range 100 {
			w.seen = append(w.seen, s)
			if moves := w.moves(s); len(moves) > 0 {
				s = moves[rng.IntN(len(moves))].after
			}
		}
	}
	return w
}

// nearMisses lists the moves that lack just one condition of a law.
func (w *world) nearMisses(s relation.Situation) (misses []string) {
	for i, activity := range w.activities {
		for _, l := range w.laws[i] {
			for j := range l.Premise {
				f, premise := relation.Frame{Situation: s, Constants: l.Constants}, slices.Concat(l.Premise, activity.Types)
				premise[j] = premise[j].Not()
				f.Match(premise, l.Variables, relation.Bind(), func(b relation.Binding) bool {
					misses = append(misses, activity.Spell(s.Names, b[:activity.Arity]))
					return true
				})
			}
		}
	}
	return misses
}

// teach returns a memory of random moves, half of which are near misses.
func (w *world) teach(t *testing.T, start string, moves int) *snnagent.Memory {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	for _, a := range w.activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: a.Declared})
	}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	rng, s := rand.New(rand.NewPCG(1, 2)), read(t, label.Split(start))
	for range moves {
		options := w.nearMisses(s)
		if len(options) == 0 || rng.IntN(2) == 0 {
			options = nil
			for _, m := range w.moves(s) {
				options = append(options, m.activity)
			}
		}
		// Each activity is as likely as another, however many objects it can take.
		rng.Shuffle(len(options), func(i, j int) { options[i], options[j] = options[j], options[i] })
		slices.SortStableFunc(options, func(a, b string) int { return strings.Compare(label.Signature(a), label.Signature(b)) })
		options = slices.CompactFunc(options, func(a, b string) bool { return label.Signature(a) == label.Signature(b) })
		activity := options[rng.IntN(len(options))]
		after := w.step(s, activity)
		require.NoError(t, memory.Learn(snnagent.Experience{Before: s.Labels(s.Atoms), Activity: activity, After: s.Labels(after.Atoms)}))
		s = after
	}
	return memory
}

// exporter is a world or a memory.
type exporter interface {
	ExportPDDL(snnagent.PDDLTask) (snnagent.PDDL, error)
}

func (w *world) ExportPDDL(task snnagent.PDDLTask) (snnagent.PDDL, error) {
	export, err := lifted.Write(w, lifted.Request(task))
	return snnagent.PDDL(export), err
}

func write(t require.TestingT, e exporter, task snnagent.PDDLTask) snnagent.PDDL {
	export, err := e.ExportPDDL(task)
	require.NoError(t, err)
	return export
}

func taskOf(start, goal, avoid string, adl bool) snnagent.PDDLTask {
	return snnagent.PDDLTask{Start: label.Split(start), Goal: label.Split(goal), Avoid: label.Split(avoid), ADL: adl}
}

// wantWorks follows the steps of a plan in the world.
func (w *world) wantWorks(t *testing.T, task snnagent.PDDLTask, export snnagent.PDDL, steps []string) {
	t.Helper()
	holds := func(s relation.Situation, items ...string) bool {
		goal, err := relation.ParseGoal(items)
		require.NoError(t, err)
		return goal.Holds(s)
	}
	s := read(t, task.Start, label.Objects(task.Goal)...)
	for i, step := range steps {
		activity, isMove := export.Activity(step)
		if !isMove {
			require.Contains(t, step, "check-goal")
			continue
		}
		for _, item := range task.Avoid {
			require.False(t, i > 0 && holds(s, item), "%q passes %s before step %d", steps, item, i+1)
		}
		after := w.step(s, activity)
		require.NotEqual(t, s.Labels(s.Atoms), s.Labels(after.Atoms), "in %q, %s does nothing\n%s", steps, activity, export)
		s = after
	}
	require.True(t, holds(s, task.Goal...), "%q ends on %q", steps, s.Labels(s.Atoms))
}

func blocks(t *testing.T) *world {
	return newWorld(t,
		"[clear(?x), table(?x), empty] + pickup(?) -> [holding(?x), not clear(?x), not table(?x), not empty]",
		"[holding(?x)] + putdown(?) -> [clear(?x), table(?x), empty, not holding(?x)]",
		"[holding(?x), clear(?y)] + stack(?,?) -> [on(?x,?y), clear(?x), empty, not holding(?x), not clear(?y)]",
		"[on(?x,?y), clear(?x), empty] + unstack(?,?) -> [holding(?x), clear(?y), not on(?x,?y), not clear(?x), not empty]",
	).having(t, tower("a", "b", "c", "d"))
}

// tower has the first block on top.
func tower(names ...string) string {
	text := fmt.Sprintf("empty, clear(%s), table(%s)", names[0], names[len(names)-1])
	for i, name := range names {
		if text += ", is_block(" + name + ")"; i > 0 {
			text += fmt.Sprintf(", on(%s,%s)", names[i-1], name)
		}
	}
	return text
}

// house has no label for an empty hand, and its actions, predicates and types share names.
func house(t *testing.T) *world {
	return newWorld(t,
		"[at(?y), not ?x=?y] + go(?is_place) -> [at(?x), not at(?y)]",
		"[at(?y), lies(?x,?y), not shut(?y), not holding(?)] + pick(?is_thing) -> [holding(?x), not lies(?x,?y)]",
		"[at(?y), holding(?x), not shut(?y)] + place -> [lies(?x,?y), not holding(?x)]",
		"[at(?x), is_cupboard(?x), shut(?x)] + open -> [not shut(?x)]",
		"[at(?x), is_cupboard(?x), not shut(?x)] + shut -> [shut(?x)]",
	).having(t, flat)
}

const (
	flat = "at(hall), is_place(hall), is_place(desk), is_place(fridge), is_cupboard(fridge), shut(fridge), is_place(chest), is_cupboard(chest), " +
		"is_thing(gala), is_apple(gala), lies(gala,fridge), is_thing(mug), is_cup(mug), lies(mug,desk), is_thing(pen), lies(pen,hall)"
	// villa has none of the flat's objects, and a kind and a predicate that are new.
	villa = "at(Porch), is_place(Porch), is_place(end table), is_place(larder), is_cupboard(larder), shut(larder), is_place(x), sunny(Porch), " +
		"is_thing(fuji), is_apple(fuji), lies(fuji,larder), is_thing(cox), is_apple(cox), lies(cox,larder), is_thing(2B), is_pencil(2B), lies(2B,x)"
)

// chore is a task that has a plan.
type chore struct{ start, goal, avoid string }

var (
	blockChores = []chore{
		{tower("x", "y", "z"), "on(z,y), on(y,x)", ""},
		{tower("x", "y", "z"), "on(?top,x), not on(?,y)", ""},
	}
	houseChores = []chore{
		{villa, "lies(fuji,end table)", ""},
		{villa, "lies(?a,x), is_apple(?a), lies(?p,Porch), is_pencil(?p), shut(larder)", ""},
		{villa, "not lies(?,larder), not holding(?)", ""},
		{villa, "is_cupboard(?c), not lies(?,?c), not shut(?c)", ""},
		{villa, "holding(cox)", "at(Porch), holding(?x)"},
	}
)
