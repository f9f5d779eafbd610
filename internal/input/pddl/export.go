package pddl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
)

// This file is about a domain that a memory wrote. Its comments quote the labels that its names stand for.
// Only the names come from there, so that whoever edits an action is heard.

func (d *domain) isExport(title expr) bool {
	if title.item(1).key() == "snnagent-special" {
		d.fail(title, "this domain was written for one problem; write it again without --start and --goal")
	}
	return title.item(1).key() == "snnagent"
}

// quoted returns the text in quotes with which a line's comment begins, or nothing.
func (d *domain) quoted(line int) string {
	if !d.exported {
		return ""
	}
	return unquote(d.comments[line])
}

func unquote(comment string) string {
	text, _ := strconv.QuotedPrefix(comment) // after an error each is empty
	text, _ = strconv.Unquote(text)
	return text
}

// isBookkeeping knows the predicates that only let a planner go on, and stand for no label.
func (d *domain) isBookkeeping(e expr) bool {
	return d.exported && (e.head() == "unharmed" || e.head() == "acting") && d.quoted(d.predicates[e.head()].line) == ""
}

// restore gives a predicate the meaning in its comment: "at(?)", "OK", or "not lies(?,?x)" for one that STRIPS needs in place of a negation.
func (d *domain) restore(p predicate, e expr) predicate {
	text := d.quoted(e.line)
	isPlain := len(p.parameters) == 0 && (strings.HasPrefix(e.head(), "has-") || strings.HasPrefix(e.head(), "lacks-"))
	switch negation, negated := label.Affirmed(text); {
	case text == "":
	case isPlain:
		p.meaning = literal{name: text, negated: strings.HasPrefix(e.head(), "lacks-")}
	case !negated:
		p.meaning.name = lawfile.Activity(text).Name
	default:
		atom, err := label.ParseAtom(negation, nil)
		if err != nil {
			d.fail(e, "%w", err)
		}
		p.meaning, p.places = literal{name: atom.Name, negated: true}, nil
		for _, name := range atom.Arguments {
			t, place := term{name: name}, slices.IndexFunc(p.parameters, func(t term) bool { return t.name == name })
			if place >= 0 {
				t = p.parameters[place]
			}
			p.meaning.terms, p.places = append(p.meaning.terms, t), append(p.places, place)
		}
	}
	return p
}

// activityAbove reads the comments above an action. They name its move, or with objects just quote its law.
func (d *domain) activityAbove(e expr) (activity label.Atom, found bool) {
	for line := e.line - 1; d.exported && d.comments[line] != ""; line-- {
		l, _ := lawtext.Parse(d.quoted(line)) // without a law, the activity is empty
		if move, isMove := strings.CutPrefix(d.comments[line], "The move "); isMove {
			return label.Atom{Name: unquote(move)}, true
		} else if atom, err := label.ParseAtom(l.Activity, nil); err == nil {
			activity, found = atom, true
		}
	}
	return activity, found
}
