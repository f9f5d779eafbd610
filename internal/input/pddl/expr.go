package pddl

import (
	"regexp"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

const maxDepth = 100

// expr is a word, or else a list.
type expr struct {
	word  string
	items []expr
	line  int
}

func (e expr) isList() bool { return e.word == "" }

// key is a word as PDDL compares it.
func (e expr) key() string { return strings.ToLower(e.word) }

// item is an empty list on the same line, if there are not so many.
func (e expr) item(i int) expr {
	if i >= len(e.items) {
		return expr{line: e.line}
	}
	return e.items[i]
}

func (e expr) head() string { return e.item(0).key() }

func (e expr) rest() []expr { return e.items[min(1, len(e.items)):] }

// String is for errors, and gives just the beginning of a list.
func (e expr) String() string {
	switch {
	case !e.isList():
		return e.word
	case len(e.items) > 1:
		return "(" + e.items[0].String() + " ...)"
	case len(e.items) == 1:
		return "(" + e.items[0].String() + ")"
	}
	return "()"
}

// source is a file, with the first error that was found in it. So a reader walks on without checks, and asks once.
type source struct {
	name string
	// comments has the text after a semicolon, by line.
	comments map[int]string
	err      error
}

func (s *source) at(e expr) yamlfile.Position { return yamlfile.Position{File: s.name, Line: e.line} }

func (s *source) fail(e expr, format string, args ...any) {
	if s.err == nil {
		s.err = s.at(e).Errorf(format, args...)
	}
}

func (s *source) refuse(e expr, feature string) {
	s.fail(e, "%s are not supported: %s", feature, e)
}

// expect fails unless a list has so many items after its head.
func (s *source) expect(e expr, count int) {
	if len(e.items) != count+1 {
		s.fail(e, "%s takes %d %s, and has %d", e, count, plural(count, "argument"), len(e.items)-1)
	}
}

func plural(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

var token = regexp.MustCompile(`[()]|[^()\s\pZ]+`)

// parse returns all that a text has, as one list.
func (s *source) parse(text string) expr {
	open, number := []expr{{line: 1}}, 0
	for line := range strings.Lines(text) {
		number++
		line, comment, _ := strings.Cut(line, ";")
		if comment = strings.TrimSpace(comment); comment != "" {
			s.comments[number] = comment
		}
		for _, word := range token.FindAllString(line, -1) {
			e, last := expr{word: word, line: number}, len(open)-1
			switch {
			case word == "(" && last == maxDepth:
				s.fail(e, "over %d brackets are open", maxDepth)
				return expr{}
			case word == ")" && last == 0:
				s.fail(e, "a ) has no ( before it")
				return expr{}
			case word == "(":
				open = append(open, expr{line: number})
				continue
			case word == ")":
				e, open, last = open[last], open[:last], last-1
			}
			open[last].items = append(open[last].items, e)
		}
	}
	if last := open[len(open)-1]; len(open) > 1 {
		last = unclosed(last)
		s.fail(last, "a ) is missing in %s", last)
	}
	return open[0]
}

// unclosed finds a section that has swallowed the next. That is nearer to the slip than the list that stayed open.
func unclosed(open expr) expr {
	for _, section := range open.items {
		for _, e := range section.items {
			if strings.HasPrefix(section.head(), ":") && strings.HasPrefix(e.head(), ":") {
				return section
			}
		}
	}
	return open
}
