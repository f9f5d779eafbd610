package table

import (
	"fmt"
	"math"
)

// sequence parts rows into episodes, and makes an experience of each two time steps.
type sequence struct {
	last    row  // its line is 0 at first
	began   bool // the last row began an episode
	episode string
	// follows means that the next experience follows on the last one.
	follows bool
}

func (s *sequence) add(r row, l *layout, slips *slips) (_ row, isExperience bool, err error) {
	isFirst := s.last.line == 0
	// An empty cell goes on with the episode above it, as merged cells are saved.
	begins := isFirst || s.last.done || r.episode != "" && r.episode != s.episode
	if !begins && l.has(stepRole) {
		begins, err = restarts(s.last, r, l)
	}
	last, began := s.last, s.began
	s.began = begins
	if s.last = r; r.episode != "" {
		s.episode = r.episode
	}
	s.follows = s.follows && !begins
	switch {
	case err != nil:
		return r, false, err
	case l.Steps && isFirst && !r.hasAction && !l.has(previousActionRole) && !l.given(actionRole):
		return r, false, fmt.Errorf("the first step has no action. If each row has the action that led to it, give --column previous_action=%[1]s; "+
			"if it has the one that was taken in it, give --column action=%[1]s", l.names[l.places[actionRole][0]])
	case l.Steps && begins:
		if began && !last.done {
			slips.note(lonelyStep)
		}
		return r, false, nil
	case l.Steps:
		r = join(last, r, l.has(previousActionRole))
	case r.Activity == "" && r.hasAfter:
		return r, false, fmt.Errorf("%.40s: it is empty", l.names[l.places[actionRole][0]])
	}
	if !r.hasBefore || !r.hasAfter && !r.Failed || r.Activity == "" {
		slips.note(noExperience)
		s.follows = false
		return r, false, nil
	}
	r.begins, s.follows = !s.follows, true
	return r, true, nil
}

// join gives the move from one time step to the next. It has the line of its action.
func join(first, second row, actionIsSecond bool) row {
	r := first
	if actionIsSecond {
		r = second
	}
	if !r.hasAction {
		r.Activity = ""
	}
	r.Before, r.hasBefore, r.After, r.hasAfter = first.Before, first.hasBefore, second.Before, second.hasBefore
	return r
}

// restarts tells a new episode by a step that falls back, in a table that does not name its episodes.
func restarts(last, r row, l *layout) (bool, error) {
	from, to := number(last.step), number(r.step)
	switch {
	case math.IsNaN(from+to) || to > from:
		return false, nil
	case to < from && !l.has(episodeRole):
		return true, nil
	default:
		return false, fmt.Errorf("%.40s: %s comes after %s in one episode; sort the rows by episode and step, or give --column step= if this is no count of steps",
			l.names[l.places[stepRole][0]], r.step, last.step)
	}
}
