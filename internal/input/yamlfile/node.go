package yamlfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Node is a value in a document, or the absence of one. Asking it for what it
// is not gives the document an error. An absent node yields zero values and no
// error.
type Node struct {
	doc     *Document
	raw     *yaml.Node // nil if absent
	line    int
	subject string // what errors call it
	aliased bool
}

func (d *Document) node(raw *yaml.Node, subject string) Node {
	n := Node{doc: d, raw: raw, line: raw.Line, subject: subject}
	if raw.Kind == yaml.AliasNode {
		n.raw, n.aliased = raw.Alias, true
	}
	return n
}

// Position is where the node stands, or where the mapping that lacks it does.
func (n Node) Position() Position { return n.doc.at(n.line) }

// Failf gives the document an error at this node, unless it has one already.
func (n Node) Failf(format string, args ...any) {
	if n.doc.err == nil {
		n.doc.err = n.Position().Errorf(format, args...)
	}
}

// Err is [Document.Err] of the node's document.
func (n Node) Err() error { return n.doc.err }

// Apart returns the node with an error of its own: what goes wrong in reading
// it and the values within it shows in its Err, and not in the document's.
func (n Node) Apart() Node {
	doc := *n.doc
	doc.err = nil
	n.doc = &doc
	return n
}

// Trap returns what [Parse] would have refused on the lines of a value that
// [ParseLenient] has read, such as [OK, #12], or nil.
func (n Node) Trap() error {
	for line := n.line; n.Exists() && line <= lastLine(n.raw); line++ {
		if err := n.doc.traps[line]; err != nil {
			return err
		}
	}
	return nil
}

// Exists tells whether the node is in the file.
func (n Node) Exists() bool { return n.raw != nil }

// IsMapping tells whether the node holds keys.
func (n Node) IsMapping() bool { return n.Exists() && n.raw.Kind == yaml.MappingNode }

// IsList tells whether the node is a list.
func (n Node) IsList() bool { return n.Exists() && n.raw.Kind == yaml.SequenceNode }

// IsQuoted tells whether the node is marked as text: by quotes, |, > or !!str.
func (n Node) IsQuoted() bool {
	if n.isScalar() && n.raw.Style == yaml.TaggedStyle {
		return n.raw.Tag == "!!str"
	}
	return n.isScalar() && n.raw.Style != 0
}

// IsBlock tells whether the node is marked as text only by | or >.
func (n Node) IsBlock() bool {
	return n.isScalar() && (n.raw.Style == yaml.LiteralStyle || n.raw.Style == yaml.FoldedStyle)
}

// IsAlias tells whether the node was written as *name.
func (n Node) IsAlias() bool { return n.aliased }

func (n Node) isScalar() bool {
	return n.Exists() && n.raw.Kind == yaml.ScalarNode && !isBlank(n.raw)
}

// expect returns ok, and reports the node if it is there and not ok.
func (n Node) expect(ok bool, wanted string) bool {
	switch {
	case ok || !n.Exists():
	case n.IsMapping():
		n.Failf("%s must be %s, not a mapping", n.subject, wanted)
	case n.IsList():
		n.Failf("%s must be %s, not a list", n.subject, wanted)
	case n.isScalar():
		n.Failf("%s must be %s, not %.60q", n.subject, wanted, n.raw.Value)
	default:
		n.Failf("%s has no value; it must be %s", n.subject, wanted)
	}
	return ok
}

// Text returns a single value as it was written, so N, on, null and 010 stay
// what they look like.
func (n Node) Text() string {
	if !n.expect(n.isScalar(), "a single value") {
		return ""
	}
	return n.raw.Value
}

// Int returns a whole number in decimal.
func (n Node) Int() int {
	value, err := strconv.Atoi(n.scalar())
	if errors.Is(err, strconv.ErrRange) {
		n.Failf("%s is too large", n.subject)
		return 0
	}
	n.expect(err == nil, "a whole number")
	return value
}

// Float returns a finite number.
func (n Node) Float() float64 {
	value, err := strconv.ParseFloat(n.scalar(), 64)
	if !n.expect(err == nil && !math.IsNaN(value) && !math.IsInf(value, 0), "a number") {
		return 0
	}
	return value
}

// Steps returns a number of steps.
func (n Node) Steps() uint64 {
	if n.Int() < 0 {
		n.Failf("a number of steps cannot be negative, as %d is", n.Int())
	}
	return uint64(max(n.Int(), 0))
}

// Chance returns a number from 0 to 1.
func (n Node) Chance() float64 {
	value := n.Float()
	if value < 0 || value > 1 {
		n.Failf("a chance runs from 0 to 1, so it cannot be %v", value)
	}
	return value
}

// Label returns text that may name a feature or an activity.
func (n Node) Label() string {
	if err := label.Check(n.Text()); err != nil {
		n.Failf("%v", err)
	}
	return n.Text()
}

// Bool returns true or false.
func (n Node) Bool() bool {
	switch n.scalar() {
	case "true", "True", "TRUE":
		return true
	case "false", "False", "FALSE":
	default:
		n.expect(false, "true or false")
	}
	return false
}

func (n Node) scalar() string {
	if !n.isScalar() {
		return ""
	}
	return n.raw.Value
}

// TextOr is [Node.Text], or the fallback for an absent node.
func (n Node) TextOr(fallback string) string {
	if !n.Exists() {
		return fallback
	}
	return n.Text()
}

// List returns the items of a list. Unlike in YAML, [on(a,b)] has only one.
func (n Node) List() []Node {
	if !n.expect(n.IsList(), "a list") {
		return nil
	}
	subject := "an item of " + n.subject
	var items []Node
	for _, raw := range wholeAtoms(n.raw) {
		items = append(items, n.doc.node(raw, subject))
	}
	return items
}

// wholeAtoms rejoins the unquoted items that YAML has parted at a comma within round brackets.
func wholeAtoms(list *yaml.Node) (items []*yaml.Node) {
	if list.Style&yaml.FlowStyle == 0 {
		return list.Content
	}
	parts := make([]string, len(list.Content))
	for i, raw := range list.Content {
		parts[i] = "\n" // across which no brackets pair
		if raw.Kind == yaml.ScalarNode && raw.Style == 0 {
			parts[i] = raw.Value
		}
	}
	texts, firsts := label.Rejoin(parts)
	for i, first := range firsts {
		item := *list.Content[first]
		if texts[i] != parts[first] {
			item.Value = texts[i]
		}
		items = append(items, &item)
	}
	return items
}

// Entry is a key and its value.
type Entry struct {
	Name       string
	Key, Value Node
}

// Entries returns a mapping whose keys are free, in the order of the file.
func (n Node) Entries() []Entry {
	if !n.expect(n.IsMapping(), "a mapping (key: value)") {
		return nil
	}
	entries := make([]Entry, 0, len(n.raw.Content)/2)
	for pair := range slices.Chunk(n.raw.Content, 2) {
		name := pair[0].Value
		entries = append(entries, Entry{
			Name:  name,
			Key:   n.doc.node(pair[0], "a key of "+n.subject),
			Value: n.doc.node(pair[1], fmt.Sprintf("%.60q", name)),
		})
	}
	return entries
}

// Mapping is a node with known keys.
type Mapping struct {
	Node
	entries []Entry
}

// Mapping returns a mapping that may hold only the allowed keys.
func (n Node) Mapping(allowed ...string) Mapping {
	entries := n.Entries()
	for _, entry := range entries {
		if !slices.Contains(allowed, entry.Name) {
			entry.Key.Failf("unknown key %.60q in %s%s", entry.Name, n.subject, suggest.Hint(entry.Name, allowed))
			break
		}
	}
	return Mapping{Node: n, entries: entries}
}

// Get returns a key's value, which may be absent.
func (m Mapping) Get(key string) Node {
	for _, entry := range m.entries {
		if entry.Name == key {
			return entry.Value
		}
	}
	return Node{doc: m.doc, line: m.line, subject: strconv.Quote(key)}
}

// Require returns a key's value, which must be there if the mapping is.
func (m Mapping) Require(key string) Node {
	value := m.Get(key)
	if m.Exists() && !value.Exists() {
		m.Failf("%s lacks the key %q", m.subject, key)
	}
	return value
}
