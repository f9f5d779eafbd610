// Package pddl reads a PDDL domain as activities and laws. docs/objects.md says what it takes.
package pddl

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

type domain struct {
	source
	known lawfile.Known
	// spellings has the names that the memory knows, by their lower case.
	spellings map[string]string
	// exported means that a memory wrote the domain.
	exported bool

	// These are by their names in lower case.
	types      map[string]*class
	constants  map[string]term
	predicates map[string]predicate
	actions    map[string]bool

	file lawfile.File
}

// predicate stands for a label, or for its absence.
type predicate struct {
	parameters []term
	meaning    literal
	// places has the parameter that fills each term of the meaning, or -1.
	places []int
	line   int
}

// Read gives a law for each action, or several where it has alternatives. The name is for errors.
func Read(name string, data []byte, known lawfile.Known) (lawfile.File, error) {
	text, err := yamlfile.Decode(name, data)
	if err != nil {
		return lawfile.File{}, err
	}
	d := &domain{
		source: source{name: name, comments: map[int]string{}}, known: known, spellings: map[string]string{},
		types: map[string]*class{"object": newClass("")}, constants: map[string]term{}, predicates: map[string]predicate{}, actions: map[string]bool{},
	}
	for _, name := range slices.Concat(known.Vocabulary, known.Activities) {
		atom := lawfile.Activity(name)
		for _, word := range append(atom.Arguments, atom.Name) {
			word = strings.TrimPrefix(word, "?")
			d.spellings[strings.ToLower(word)] = word
		}
	}
	d.readFile(d.parse(string(text)))
	if len(d.file.Laws) == 0 {
		d.fail(expr{}, "the file has no action that changes anything")
	}
	return d.file, d.err
}

func (d *domain) readFile(file expr) {
	for i, e := range file.items {
		switch kind := e.item(1).head(); {
		case e.head() != "define" && i > 0:
			d.fail(e, "%s comes after the end of the domain; is there a ) too many before it?", e)
		case e.head() == "define" && kind == "problem" && i > 0:
			d.note("The problem after the domain is ignored.")
		case e.head() == "define" && kind == "problem":
			d.fail(e, "this is a problem, and not a domain")
		case e.head() != "define" || kind != "domain":
			d.fail(e, "a domain begins with (define (domain NAME), and not with %.40s", e)
		case i > 0:
			d.fail(e, "a second domain begins here; tell them one at a time")
		default:
			d.readDomain(e)
		}
	}
}

var (
	sections    = []string{":requirements", ":types", ":constants", ":predicates", ":functions", ":action", ":durative-action"}
	unsupported = map[string]string{
		":derived": "derived predicates", ":axiom": "axioms", ":constraints": "constraints", ":process": "processes", ":event": "events",
		":task": "hierarchical tasks", ":method": "hierarchical tasks", ":extends": "domains that extend others", ":timeless": "timeless facts",
	}
)

// readDomain ignores the requirements and the functions. Most domains declare more than they use, and a use is refused where it is.
func (d *domain) readDomain(define expr) {
	d.exported = d.isExport(define.item(1))
	byName := map[string][]expr{}
	for _, e := range define.items[2:] {
		name := e.head()
		if feature, refused := unsupported[name]; refused {
			d.refuse(e, feature)
		} else if !slices.Contains(sections, name) {
			d.fail(e, "%s is no section of a domain%s", e, suggest.Hint(name, sections))
		}
		if name == ":durative-action" {
			name = ":action"
		}
		byName[name] = append(byName[name], e)
	}
	for _, step := range []struct {
		name string
		read func(expr)
	}{{":types", d.readTypes}, {":constants", d.readConstants}, {":predicates", d.readPredicates}, {":action", d.readAction}} {
		for _, e := range byName[step.name] {
			if d.err == nil {
				step.read(e)
			}
		}
	}
}

func (d *domain) readConstants(section expr) {
	for _, t := range d.typedList(section.rest()) {
		d.constants[t.name.key()] = term{cmp.Or(d.quoted(t.name.line), d.word(t.name, "")), d.either(t.kind)}
	}
}

func (d *domain) readPredicates(section expr) {
	for _, e := range section.rest() {
		if len(e.items) == 0 {
			d.fail(e, "a predicate is a name and its parameters in brackets, and not %s", e)
		}
		p := predicate{parameters: d.parameters(e.rest()), line: e.line}
		p.meaning = literal{name: d.spell(d.word(e.item(0), "")), terms: p.parameters}
		for i := range p.parameters {
			p.places = append(p.places, i)
		}
		if old, twice := d.predicates[e.head()]; twice && len(old.parameters) != len(p.parameters) {
			d.fail(e, "the predicate %s is declared twice, with different numbers of parameters", e.item(0))
		}
		if len(p.parameters) > label.MaxArguments {
			d.fail(e, "%s has %d parameters; the limit is %d", e.item(0), len(p.parameters), label.MaxArguments)
		}
		d.predicates[e.head()] = d.restore(p, e)
	}
}

var validName = regexp.MustCompile(`^[\pL\pN_][\pL\pM\pN_.-]*$`)

// word checks a name, or with the prefix ? a variable.
func (d *domain) word(e expr, prefix string) string {
	if name, found := strings.CutPrefix(e.word, prefix); !found || !validName.MatchString(name) {
		d.fail(e, "expected %s, and found %.60q", map[string]string{"": "a name", "?": "a variable such as ?x"}[prefix], e)
	}
	return e.word
}

// spell writes a name as the memory does, if that has it in any case.
func (d *domain) spell(name string) string {
	if d.exported {
		return name
	}
	return cmp.Or(d.spellings[strings.ToLower(name)], name)
}

func (d *domain) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(d.file.Notes, note) {
		d.file.Notes = append(d.file.Notes, note)
	}
}

// find looks up what a word names.
func find[T any](d *domain, declared map[string]T, what string, e expr) (T, bool) {
	value, found := declared[e.key()]
	if !found && d.err == nil {
		d.fail(e, "the %s %s is not declared%s", what, e, suggest.Hint(e.key(), slices.Collect(maps.Keys(declared))))
	}
	return value, found
}
