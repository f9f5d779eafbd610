package pddl

import (
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// maxTypes keeps their closure small.
const maxTypes = 1000

// class is a type.
type class struct {
	// label is what its objects have, such as is_room. The type object has none.
	label string
	// subtypes has all that lie below it, and itself.
	subtypes map[*class]bool
}

// either has the types of which an object has one.
type either []*class

// term is a variable or a constant.
type term struct {
	name string
	kind either
}

func names(terms []term) (all []string) {
	for _, t := range terms {
		all = append(all, t.name)
	}
	return all
}

func (k either) contains(c *class) bool {
	return slices.ContainsFunc(k, func(own *class) bool { return own.subtypes[c] })
}

func (k either) covers(other either) bool {
	return !slices.ContainsFunc(other, func(c *class) bool { return !k.contains(c) })
}

func (k either) overlaps(other either) bool {
	return slices.ContainsFunc(k, func(c *class) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(c.subtypes)), other.contains)
	})
}

// typed is a name with what follows its dash.
type typed struct{ name, kind expr }

// typedList reads "a b - t c". It also takes "-t".
func (d *domain) typedList(items []expr) (all []typed) {
	untyped := 0
	for i := 0; i < len(items); i++ {
		e := items[i]
		kind, isDash := strings.CutPrefix(e.word, "-")
		switch {
		case !isDash:
			all = append(all, typed{e, expr{word: "object"}})
			continue
		case untyped == len(all) || kind == "" && i+1 == len(items):
			d.fail(e, "a - needs a name before it, and a type after it")
		case kind == "":
			i++
			e = items[i]
		default:
			e.word = kind
		}
		for ; untyped < len(all); untyped++ {
			all[untyped].kind = e
		}
	}
	return all
}

func (d *domain) readTypes(section expr) {
	for _, t := range d.typedList(section.rest()) {
		if t.kind.isList() {
			d.refuse(t.kind, "types that are declared with either")
		}
		child, parent := d.declareType(t.name), d.declareType(t.kind)
		if d.exported && d.comments[t.name.line] != "" {
			child.label = lawfile.Activity(d.quoted(t.name.line)).Name
		}
		if child != parent && child.subtypes[parent] {
			d.fail(t.name, "%s and %s are subtypes of each other", t.name, t.kind)
		}
		if len(d.types) > maxTypes {
			d.fail(t.name, "there are over %d types", maxTypes)
			return
		}
		for _, c := range d.types {
			if c.subtypes[parent] {
				maps.Copy(c.subtypes, child.subtypes)
			}
		}
	}
}

func (d *domain) declareType(name expr) *class {
	if d.types[name.key()] == nil {
		c := newClass(d.spell(lawfile.TypePrefix + d.word(name, "")))
		d.types[name.key()], d.types["object"].subtypes[c] = c, true
	}
	return d.types[name.key()]
}

func newClass(label string) *class {
	c := &class{label: label}
	c.subtypes = map[*class]bool{c: true}
	return c
}

// either reads a type, or (either a b).
func (d *domain) either(e expr) (kind either) {
	words := []expr{e}
	if e.head() == "either" && len(e.items) > 1 {
		words = e.rest()
	}
	for _, name := range words {
		if c, found := find(d, d.types, "type", name); found && !kind.contains(c) {
			kind = append(slices.DeleteFunc(kind, either{c}.contains), c)
		}
	}
	return kind
}

func (d *domain) parameters(items []expr) (parameters []term) {
	for _, t := range d.typedList(items) {
		parameters = append(parameters, term{d.word(t.name, "?"), d.either(t.kind)})
	}
	return parameters
}

// isOfType is the condition that an object has the label of its type.
func (d *domain) isOfType(t term) (f formula) {
	for _, c := range t.kind {
		if c.label == "" {
			return always
		}
		f = append(f, conjunction{{name: c.label, terms: []term{t}}})
		var below []string
		for subtype := range c.subtypes {
			if subtype != c && subtype.label != "" {
				below = append(below, subtype.label)
			}
		}
		if below != nil {
			d.note("An object with %s also needs the label %s.", strings.ReplaceAll(suggest.List(below), ", ", " or "), c.label)
		}
	}
	return f
}
