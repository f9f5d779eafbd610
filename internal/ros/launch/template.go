package launch

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// text is what a template gives.
type text struct {
	value string
	// argument is the first name:=value of the command line that went into it.
	argument string
}

func (t *text) absorb(part text) { t.argument = cmp.Or(t.argument, part.argument) }

// origin is what to blame for the text: the command line, or else the file.
func (t text) origin(at yamlfile.Node) yamlfile.Position {
	if t.argument != "" {
		return yamlfile.Position{File: fmt.Sprintf("%.80s", t.argument)}
	}
	return at.Position()
}

// written returns an attribute that `ros2 launch` takes only as a string.
func written(n yamlfile.Node) string {
	value := n.Text()
	if _, isText := rosargs.AsPython(value).Data.(string); !n.IsQuoted() && (!isText || value == "null" || value == "~") {
		n.Failf(`ros2 launch takes only text here; write "%s" in quotes`, value)
	}
	return value
}

// text returns an attribute with its substitutions made. An absent one is empty.
func (r *reader) text(n yamlfile.Node, s *scope) text { return r.substitute(n, written(n), s) }

func (r *reader) substitute(at yamlfile.Node, source string, s *scope) text {
	value, err := r.expand(source, s)
	if err != nil {
		at.Failf("%v", err)
	}
	return value
}

func (r *reader) expand(source string, s *scope) (text, error) {
	t, err := (&parser{rest: source}).template("")
	if err != nil {
		return text{}, err
	}
	return r.evaluate(t, s)
}

// words is text for a command line, which spaces part unless they are quoted.
func (r *reader) words(n yamlfile.Node, s *scope) []string {
	templates, err := (&parser{rest: written(n)}).words("")
	var words []string
	for _, t := range templates {
		word, wordErr := r.evaluate(t, s)
		words, err = append(words, word.value), cmp.Or(err, wordErr)
	}
	if err != nil {
		n.Failf("%v", err)
	}
	return words
}

// template is text with substitutions in it, such as "$(var name).yaml".
type template []fragment

// fragment is a substitution if it has a name, and else literal text.
type fragment struct {
	literal   string
	name      string
	arguments []template
}

type parser struct {
	rest  string
	depth int
}

func (p *parser) before(stops string) bool {
	return p.rest != "" && strings.IndexByte(stops, p.rest[0]) < 0
}

// template reads up to one of the stop characters, or the end.
func (p *parser) template(stops string) (template, error) {
	var t template
	for p.before(stops) {
		if strings.HasPrefix(p.rest, "$(") {
			f, err := p.substitution()
			if err != nil {
				return nil, err
			}
			t = append(t, f)
			continue
		}
		var literal strings.Builder
		for p.before(stops) && !strings.HasPrefix(p.rest, "$(") {
			if p.rest[0] == '\\' && len(p.rest) > 1 {
				p.rest = p.rest[1:]
			}
			literal.WriteByte(p.rest[0])
			p.rest = p.rest[1:]
		}
		t = append(t, fragment{literal: literal.String()})
	}
	return t, nil
}

func (p *parser) substitution() (fragment, error) {
	start := p.rest
	p.depth++
	if p.depth > maxNesting {
		return fragment{}, fmt.Errorf("substitutions are nested more than %d deep", maxNesting)
	}
	p.rest = p.rest[len("$("):]
	words, err := p.words(")")
	switch {
	case err != nil:
		return fragment{}, err
	case p.rest == "":
		return fragment{}, fmt.Errorf("%.60s lacks its closing parenthesis", start)
	case len(words) == 0 || len(words[0]) != 1 || words[0][0].literal == "":
		return fragment{}, errors.New("$( must be followed by a substitution's name, as in $(var seed)")
	}
	p.rest = p.rest[1:]
	p.depth--
	return fragment{name: words[0][0].literal, arguments: words[1:]}, nil
}

// words reads up to one of the stop characters, or the end.
func (p *parser) words(stops string) ([]template, error) {
	const spaces, quotes = " \t\n", `'"`
	var words []template
	for {
		p.rest = strings.TrimLeft(p.rest, spaces)
		if !p.before(stops) {
			return words, nil
		}
		var word template
		for p.before(stops + spaces) {
			part, err := p.wordPart(stops+spaces+quotes, quotes)
			if err != nil {
				return nil, err
			}
			word = append(word, part...)
		}
		words = append(words, word)
	}
}

func (p *parser) wordPart(stops, quotes string) (template, error) {
	if p.before(quotes) {
		return p.template(stops)
	}
	start, quote := p.rest, p.rest[:1]
	p.rest = p.rest[1:]
	t, err := p.template(quote)
	if err != nil {
		return nil, err
	}
	if p.rest == "" {
		return nil, fmt.Errorf("%.60s lacks its closing quote", start)
	}
	p.rest = p.rest[1:]
	return t, nil
}
