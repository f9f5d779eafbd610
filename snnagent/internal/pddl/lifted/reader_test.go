package lifted_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// node is a word, or a list.
type node struct {
	word  string
	items []node
}

var (
	comment = regexp.MustCompile(`;.*`)
	token   = regexp.MustCompile(`[()]|[^\s()]+`)
)

func parse(text string) node {
	stack := []node{{}}
	for _, word := range token.FindAllString(comment.ReplaceAllString(text, ""), -1) {
		n := node{word: word}
		if word == "(" {
			stack = append(stack, node{})
			continue
		}
		if word == ")" {
			n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		stack[len(stack)-1].items = append(stack[len(stack)-1].items, n)
	}
	return stack[0].items[0]
}

// typed reads a list such as "a b - t c - u".
func typed(items []node) (names, types []string) {
	for i := 0; i < len(items); i++ {
		if items[i].word != "-" {
			names = append(names, items[i].word)
			continue
		}
		i++
		types = append(types, slices.Repeat([]string{items[i].word}, len(names)-len(types))...)
	}
	return names, types
}

// planner is one of the plainest kind, which reads only the text. It is strict about names and types.
type planner struct {
	t require.TestingT
	// above has the parent of each type, and the type of each object.
	above      map[string]string
	objects    []string
	predicates map[string][]string
	actions    [][]node
	start      state
	goal       node
}

// state is a set of atoms, such as "on a b".
type (
	state   []string
	binding map[string]string
)

func newPlanner(t require.TestingT, export snnagent.PDDL) *planner {
	p, taken := &planner{t: t, above: map[string]string{}, predicates: map[string][]string{}}, map[string]bool{}
	declare := func(name string) {
		if taken[name] || !regexp.MustCompile(`^[a-z][a-z0-9_-]*$`).MatchString(name) {
			require.Fail(t, "a bad name", "%q in\n%s", name, export)
		}
		taken[name] = true
	}
	for _, section := range slices.Concat(parse(export.Domain).items[2:], parse(export.Problem).items[2:]) {
		switch keyword, rest := section.items[0].word, section.items[1:]; keyword {
		case ":types", ":constants", ":objects":
			names, types := typed(rest)
			for i, name := range names {
				declare(name)
				p.above[name] = types[i]
			}
			if keyword != ":types" {
				p.objects = append(p.objects, names...)
			}
		case ":predicates":
			for _, n := range rest {
				declare(n.items[0].word)
				_, p.predicates[n.items[0].word] = typed(n.items[1:])
			}
		case ":action":
			declare(rest[0].word)
			p.actions = append(p.actions, rest)
		case ":init":
			for _, n := range rest {
				p.start = append(p.start, p.ground(n, nil))
			}
			p.start = label.Set(p.start)
		case ":goal":
			p.goal = rest[0]
		}
	}
	return p
}

func (p *planner) is(name, class string) bool {
	return name != "" && (p.above[name] == class || p.is(p.above[name], class))
}

func (b binding) value(n node) string {
	if label.IsVariable(n.word) {
		return b[n.word]
	}
	return n.word
}

func (p *planner) ground(atom node, b binding) string {
	words := []string{atom.items[0].word}
	types, declared := p.predicates[words[0]]
	for i, term := range atom.items[1:] {
		words = append(words, b.value(term))
		declared = declared && i < len(types) && p.is(b.value(term), types[i])
	}
	if !declared || len(words) != len(types)+1 {
		require.Fail(p.t, "an atom does not fit its declaration", "%q", words)
	}
	return strings.Join(words, " ")
}

// bindings returns each way to extend one to some parameters.
func (p *planner) bindings(parameters node, b binding) []binding {
	all := []binding{b}
	names, types := typed(parameters.items)
	for i, name := range names {
		partial := all
		all = nil
		for _, b := range partial {
			for _, object := range p.objects {
				if p.is(object, types[i]) {
					extended := binding{name: object}
					maps.Copy(extended, b)
					all = append(all, extended)
				}
			}
		}
	}
	return all
}

func (p *planner) holds(s state, formula node, b binding) bool {
	switch rest := formula.items[1:]; formula.items[0].word {
	case "and":
		return !slices.ContainsFunc(rest, func(n node) bool { return !p.holds(s, n, b) })
	case "not":
		return !p.holds(s, rest[0], b)
	case "=":
		return b.value(rest[0]) == b.value(rest[1])
	case "exists":
		return slices.ContainsFunc(p.bindings(rest[0], b), func(b binding) bool { return p.holds(s, rest[1], b) })
	case "forall":
		return !slices.ContainsFunc(p.bindings(rest[0], b), func(b binding) bool { return !p.holds(s, rest[1], b) })
	default:
		return slices.Contains(s, p.ground(formula, b))
	}
}

type successor struct {
	step  string
	state state
}

// successors carries out effects in their order, as PlanSys2 does.
func (p *planner) successors(s state) (successors []successor) {
	for _, a := range p.actions {
		for _, b := range p.bindings(a[2], nil) {
			if !p.holds(s, a[4], b) {
				continue
			}
			next := successor{"(" + a[0].word, slices.Clone(s)}
			names, _ := typed(a[2].items)
			for _, name := range names {
				next.step += " " + b[name]
			}
			for _, effect := range a[6].items[1:] {
				if effect.items[0].word == "not" {
					next.state = label.Without(next.state, []string{p.ground(effect.items[1], b)})
				} else {
					next.state = append(next.state, p.ground(effect, b))
				}
			}
			successors = append(successors, successor{next.step + ")", label.Set(next.state)})
		}
	}
	return successors
}

// solve searches breadth first.
func (p *planner) solve() (steps []string, solved bool) {
	ways := map[string][]string{label.Key(p.start): {}}
	for queue := []state{p.start}; len(queue) > 0; queue = queue[1:] {
		way := ways[label.Key(queue[0])]
		if p.holds(queue[0], p.goal, nil) {
			return way, true
		}
		for _, next := range p.successors(queue[0]) {
			if key := label.Key(next.state); ways[key] == nil {
				ways[key], queue = append(slices.Clone(way), next.step), append(queue, next.state)
			}
		}
	}
	return nil, false
}
