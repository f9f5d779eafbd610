// Package yamlfile reads the YAML that users write, strictly, and says where
// it is wrong.
//
// A [Document] keeps the first error met while it is walked, and a [Node] that
// is absent or of the wrong kind yields zero values. So a reader walks on
// without checks, and asks once:
//
//	doc, err := yamlfile.Parse(name, data)
//	...
//	room := doc.Root().Mapping("name", "width")
//	name := room.Require("name").Text()
//	width := room.Get("width").Int()
//	if err := doc.Err(); err != nil {
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// MaxSize is the size in bytes of the largest file that [Parse] accepts.
const MaxSize = 1 << 20

// Position is a place in a file. Line is 0 where there is none to give.
type Position struct {
	File string
	Line int
}

// String returns "file:line".
func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Errorf returns an error that reads "file:line: cause".
func (p Position) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p, fmt.Errorf(format, args...))
}

// Document is a parsed file, and the first error found in it.
type Document struct {
	name  string
	lines []string
	roots []*yaml.Node
	// traps has, by line, what is valid YAML but was probably meant otherwise.
	traps map[int]error
	err   error
}

// Parse reads one YAML document in UTF-8 or UTF-16. The name is for errors.
// It refuses what would be lost or misread in silence: duplicate keys, further
// documents, and an unquoted value such as #12, which YAML takes for a comment.
func Parse(name string, data []byte) (*Document, error) {
	doc, err := parse(name, data, true)
	if err != nil {
		return nil, err
	}
	if len(doc.roots) == 0 {
		return nil, doc.at(0).Errorf("the file is empty")
	}
	return doc, nil
}

// ParseLenient is [Parse] for a file that other programs read too, and whose
// rules are theirs. It takes any number of documents, repeated keys and any
// tag, and leaves the rest to [Node.Trap].
func ParseLenient(name string, data []byte) (*Document, error) { return parse(name, data, false) }

// The parser refuses the directive of YAML 1.2. No value is typed by the
// version here, so the two read alike.
var version12 = regexp.MustCompile(`(?m)^%YAML 1\.2\b`)

func parse(name string, data []byte, strict bool) (*Document, error) {
	if len(data) > MaxSize {
		return nil, Position{File: name}.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	text, err := Decode(name, data)
	if err != nil {
		return nil, err
	}
	doc := &Document{name: name, lines: strings.Split(string(text), "\n"), traps: map[int]error{}}
	decoder := yaml.NewDecoder(bytes.NewReader(version12.ReplaceAll(text, []byte("%YAML 1.1"))))
	checker := checker{doc: doc, strict: strict}
	for {
		var next yaml.Node
		err := decoder.Decode(&next)
		if errors.Is(err, io.EOF) {
			return doc, nil
		}
		if err != nil {
			return nil, doc.explain(err)
		}
		root := next.Content[0]
		if isBlank(root) {
			continue
		}
		if strict && len(doc.roots) > 0 {
			return nil, doc.at(next.Line).Errorf("a second YAML document starts here; a file holds one")
		}
		if err := checker.check(root, 0); err != nil {
			return nil, err
		}
		doc.roots = append(doc.roots, root)
	}
}

// Root returns the top of a document that [Parse] has read.
func (d *Document) Root() Node { return d.Roots()[0] }

// Roots returns the top of each document in the file.
func (d *Document) Roots() []Node {
	roots := make([]Node, len(d.roots))
	for i, root := range d.roots {
		roots[i] = d.node(root, "the file")
	}
	return roots
}

// Err returns the first error met in walking the document.
func (d *Document) Err() error { return d.err }

func (d *Document) at(line int) Position { return Position{File: d.name, Line: line} }

var (
	syntaxError = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	tabIndent   = regexp.MustCompile(`^[ -]*\t`)
	oddSpace    = regexp.MustCompile(`^(?:[ -]*|[^#"']*:)([^\P{Zs} ])`)
)

// explain rewords the parser's error, which seldom names the likely cause.
func (d *Document) explain(err error) error {
	for line := range len(d.lines) {
		if trap := d.trapInBrackets(line + 1); trap != nil {
			return trap
		}
	}
	match := syntaxError.FindStringSubmatch(err.Error())
	if match == nil {
		return d.at(0).Errorf("%w", err)
	}
	line, _ := strconv.Atoi(match[1]) // absent on the first line
	line = min(max(line, 1), len(d.lines))
	cause := match[2]
	if strings.Contains(cause, "tab character") || strings.Contains(cause, "cannot start any token") {
		for i := line - 1; i < len(d.lines); i++ {
			if tabIndent.MatchString(d.lines[i]) {
				return d.at(i + 1).Errorf("this line is indented with a tab; YAML allows only spaces")
			}
		}
	}
	for i, text := range d.lines {
		if strings.HasPrefix(text, "```") {
			return d.at(i + 1).Errorf("``` is Markdown, not YAML; remove this line")
		}
		if match := oddSpace.FindStringSubmatch(text); match != nil {
			return d.at(i+1).Errorf("this line has %U, which looks like a space but is none to YAML; type it again", []rune(match[1])[0])
		}
	}
	if strings.HasPrefix(cause, "unknown anchor") {
		return d.at(0).Errorf("%s; quote a value that starts with *", cause)
	}
	return d.at(line).Errorf("not valid YAML: %s", cause)
}
