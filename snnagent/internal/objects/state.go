package objects

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// State is part of the memory file's format.
type State struct {
	progress
	// Experiences has a [record] on each line, the oldest first, compressed with gzip.
	Experiences []byte `json:"experiences"`
}

// record is a case in words.
type record struct {
	At       int64    `json:"step"`
	Activity string   `json:"activity"`
	Failed   bool     `json:"failed,omitempty"`
	Objects  []string `json:"objects,omitempty"`
	Before   []string `json:"before"`
	Added    []string `json:"added,omitempty"`
	Removed  []string `json:"removed,omitempty"`
	Key      set.Key  `json:"key"`
	Support  int      `json:"support,omitempty"`
}

// State shares the learner's laws.
func (l *Learner) State() *State {
	var records []record
	for activity, a := range l.activities {
		for _, c := range l.Cases(activity) {
			records = append(records, record{
				c.At, a.Spell(c.Names, c.Arguments), c.Failed, c.Names, c.Labels(c.Atoms), c.Labels(c.Change.Add), c.Labels(c.Change.Remove), c.Key, c.Support,
			})
		}
	}
	slices.SortFunc(records, func(a, b record) int { return cmp.Compare(a.At, b.At) })
	var data bytes.Buffer
	// Nothing here can fail: the level is sound, a record is plain data, and a buffer takes any write.
	zipper, _ := gzip.NewWriterLevel(&data, gzip.BestSpeed)
	for _, r := range records {
		_ = json.NewEncoder(zipper).Encode(r)
	}
	_ = zipper.Close()
	return &State{l.progress, data.Bytes()}
}

// Restore gives a new learner the state of some step. It trusts nothing in that.
func (l *Learner) Restore(s *State, now int64) error {
	if s.Steps != now || !s.isValid(l.activities, l.params.Laws) {
		return errors.New("its laws or counts are out of range")
	}
	l.progress = s.progress
	l.estimateNoise()
	unzipped, err := gzip.NewReader(bytes.NewReader(s.Experiences))
	if err != nil {
		return fmt.Errorf("its experiences: %w", err)
	}
	const mostBytes = 32 << 20 // of one record
	limited := &io.LimitedReader{R: unzipped}
	for decoder, last := json.NewDecoder(limited), int64(0); ; {
		var r record
		limited.N = mostBytes
		if err = decoder.Decode(&r); errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && (r.At <= last || r.At > l.Steps || l.stored() == l.params.Experiences) {
			err = errors.New("it is one too many, or out of order")
		}
		if err = cmp.Or(err, l.restore(r)); err != nil {
			return fmt.Errorf("the experience after step %d: %w", last, err)
		}
		last = r.At
	}
}

func (s *State) isValid(activities []relation.Activity, room int) bool {
	valid := s.Steps >= 0 && s.Steps <= 1<<48 && len(s.Skills) == len(activities) && max(s.Credit, -s.Credit) <= mostCredit && s.Calibration.Valid() && s.Stills.Valid()
	for i := 0; valid && i < len(activities); i++ {
		k := &s.Skills[i]
		room -= len(k.Laws)
		valid = room >= 0 && k.Tally.Valid() && k.Fresh >= 0 && int64(k.Fresh) <= s.Steps &&
			!slices.ContainsFunc(slices.Concat(k.Laws, k.Told), func(l relation.Law) bool {
				return !l.Valid(activities[i].Arity) || l.Told > len(k.Told) || l.Told > 0 && !l.Extends(&k.Told[l.Told-1])
			})
	}
	return valid
}

func (l *Learner) restore(r record) error {
	activity, arguments, err := l.parseMove(r.Activity)
	if len(r.Objects) > sceneObjects {
		err = errors.New("it has too many objects")
	}
	names, atoms, _, unread := l.reader.Read(append(arguments, r.Objects[:min(len(r.Objects), sceneObjects)]...), r.Before, r.Added, r.Removed)
	if err = cmp.Or(err, unread); err != nil {
		return err
	}
	l.Skills[activity].cases = append(l.Skills[activity].cases, &lift.Case{
		Situation: relation.Situation{Names: names, Atoms: atoms[0]}, Change: relation.Change{Add: atoms[1], Remove: atoms[2]},
		Arguments: names.FindAll(arguments), Failed: r.Failed, At: r.At, Key: r.Key, Support: r.Support,
	})
	return nil
}
