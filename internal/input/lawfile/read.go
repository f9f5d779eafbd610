package lawfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

var (
	isJSON = regexp.MustCompile(`^\s*\[\s*\{\s*"`)
	isPDDL = regexp.MustCompile(`(?im)^\s*\(\s*define\b`)
	// The tables are those of `memory laws`, and of the end of a run.
	header  = regexp.MustCompile(`^(Strength\s+Neurons(\s+Held)?(\s+Source)?\s+Law|held/tried\s+law)$`)
	columns = regexp.MustCompile(`^(?:\d\.\d+\s+\d+\s+)?(?:(\d{1,9})(?:/|\s+of\s+)(\d{1,9})\s+)?(?:(?:told|mended|learned)\s+)?(.*)$`)
	// A label may begin with a #, so a comment is a line of its own, or follows the effect.
	comment = regexp.MustCompile(`^#.*|((?:->|→|=>)\s*(?:Failure|\[.*?\]))\s*#.*`)
)

// Read takes a law on each line, or what `memory laws` prints as a table or as JSON. The name is for errors.
func Read(name string, data []byte, known Known) (f File, err error) {
	data, err = yamlfile.Decode(name, data)
	switch at := (yamlfile.Position{File: name}); {
	case err != nil:
	case isJSON.Match(data):
		f.Laws, err = readJSON(at, string(data))
	case isPDDL.Match(data):
		err = at.Errorf("this is PDDL, which --pddl reads")
	default:
		f.Laws, err = readLines(at, string(data))
	}
	if err == nil && len(f.Laws) == 0 {
		err = fmt.Errorf("%s: the file has no law", name)
	}
	if err == nil {
		err = f.declareAll(known)
	}
	return f, err
}

func readLines(at yamlfile.Position, text string) (laws []Law, _ error) {
	for line := range strings.Lines(text) {
		at.Line++
		line = strings.ReplaceAll(line, "\u00a0", " ") // as in text that is copied from a page
		line = comment.ReplaceAllString(strings.TrimSpace(line), "$1")
		if line == "" || line == "[]" || header.MatchString(line) {
			continue
		}
		parts := columns.FindStringSubmatch(line)
		words, err := lawtext.Parse(parts[3])
		if err != nil {
			return nil, at.Errorf("%w", err)
		}
		l := Law{Law: words, At: at}
		l.Held, _ = strconv.Atoi(parts[1]) // each is 0 if it is not there
		l.Tried, _ = strconv.Atoi(parts[2])
		if laws = append(laws, l); l.Held > l.Tried {
			return nil, at.Errorf("a law cannot have held in %d of %d tries", l.Held, l.Tried)
		}
	}
	return laws, nil
}

// listed has the keys of snnagent.Law.
type listed struct {
	Premise, Unless, Motor, Outcome, Removes []string
	Exact, Fails, Derived                    bool
	Variant, Held, Tried                     int
	// These tell nothing.
	Strength, Neurons, Told, Mended any
}

func readJSON(at yamlfile.Position, text string) (laws []Law, _ error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	_, err := decoder.Token()
	rest := text
	for at.Line = 1; err == nil && decoder.More(); {
		next := strings.TrimLeft(text[decoder.InputOffset():], ", \t\n")
		at.Line, rest = at.Line+strings.Count(rest[:len(rest)-len(next)], "\n"), next
		var l listed
		err = decoder.Decode(&l)
		laws = append(laws, Law{At: at, Held: l.Held, Tried: l.Tried, Law: lawtext.Law{
			Premise: l.Premise, Unless: l.Unless, Exact: l.Exact, Place: l.Variant, Derived: l.Derived,
			Activity: strings.Join(l.Motor, " "), Fails: l.Fails, Outcome: l.Outcome, Removes: l.Removes,
		}})
	}
	if err == nil && strings.TrimSpace(text[decoder.InputOffset():]) != "]" {
		err = errors.New("the file must end with the ] of the list")
	}
	if err != nil {
		return nil, at.Errorf("%w", err)
	}
	return laws, nil
}
