package experience

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// This is part of the memory file's format. A store is unsigned varints: the count of the labels in all its readings, and then each record:
//
//	the steps since the record before, the activity, the flags, the support, the bits of the doubt as a float32, the way in
//	four sets: the readings before and after, and the lesson's situations before and after
//
// A set is the count of the labels in which it differs from another, and then the gap before each. Those others are the
// last reading after, this reading before, and again the readings before and after.
const (
	failedFlag = 1 << iota
	followsFlag
	outdatedFlag
	questionedFlag
	foreseenFlag
)

// Bytes returns all the records.
func (s *Store) Bytes() (data []byte) {
	data = binary.AppendUvarint(data, uint64(s.readings.Size()))
	var last Reading
	var differing set.Set
	for i, r := range s.records {
		reading, flags := s.Reading(i), uint64(0)
		for bit, is := range [...]bool{r.Failed, r.Follows, r.Outdated, r.Questioned, r.Foreseen} {
			if is {
				flags |= 1 << bit
			}
		}
		for _, number := range [...]uint64{uint64(r.At - last.At), uint64(r.Activity), flags, uint64(r.Support), uint64(math.Float32bits(r.Doubt)), uint64(r.Way)} {
			data = binary.AppendUvarint(data, number)
		}
		for _, pair := range [...][2]set.Set{{reading.Before, last.After}, {reading.After, reading.Before}, {s.Before(i), reading.Before}, {s.After(i), reading.After}} {
			differing = pair[0].Xor(pair[1], differing)
			data = binary.AppendUvarint(data, uint64(len(differing)))
			next := set.Label(0)
			for _, label := range differing {
				data, next = binary.AppendUvarint(data, uint64(label-next)), label+1
			}
		}
		last = reading
	}
	return data
}

// reader keeps the first thing that is wrong.
type reader struct {
	data      []byte
	err       error
	labels    uint64
	differing set.Set
}

func (r *reader) upTo(most uint64) uint64 {
	number, length := binary.Uvarint(r.data)
	if length <= 0 || number > most {
		r.err, r.data = errors.New("it is cut short, or has a number that is out of range"), nil
		return 0
	}
	r.data = r.data[length:]
	return number
}

func (r *reader) set(from, into set.Set) set.Set {
	r.differing = r.differing[:0]
	for next, count := uint64(0), r.upTo(r.labels); count > 0 && r.err == nil; count-- {
		if next += r.upTo(r.labels) + 1; next > r.labels {
			r.err = errors.New("it has a label that is out of range")
		}
		r.differing = append(r.differing, set.Label(next-1))
	}
	return from.Xor(r.differing, into)
}

// Load fills an empty store with what [Store.Bytes] gave by some step. It trusts nothing in that.
func (s *Store) Load(data []byte, now int64) error {
	in := reader{data: data, labels: uint64(len(s.tried[0]))}
	if len(data) > 0 {
		s.readings.Grow(int(in.upTo(in.labels * uint64(min(len(data), 2*cap(s.records))))))
	}
	var r Reading
	var l Lesson
	for len(in.data) > 0 {
		r.At += int64(in.upTo(uint64(now - r.At)))
		r.Activity = int(in.upTo(uint64(len(s.tried) - 1)))
		flags, support := in.upTo(2*foreseenFlag-1), in.upTo(firstRepeat-1)
		l.Doubt, l.Way = math.Float32frombits(uint32(in.upTo(uint64(math.Float32bits(1))))), set.Key(in.upTo(math.MaxUint64))
		r.Before = in.set(r.After, r.Before)
		r.After = in.set(r.Before, r.After)
		l.Before, l.After = in.set(r.Before, l.Before), in.set(r.After, l.After)
		r.Failed, r.Follows, l.Foreseen = flags&failedFlag != 0, flags&followsFlag != 0, flags&foreseenFlag != 0
		if err := errors.Join(in.err, s.checkRoom(r.At)); err != nil {
			return fmt.Errorf("the experience of step %d: %w", r.At, err)
		}
		s.Restore(r, l, uint8(support), flags&outdatedFlag != 0)
		s.records[s.Len()-1].Questioned = flags&questionedFlag != 0
	}
	return in.err
}

func (s *Store) checkRoom(at int64) error {
	if s.Full() || at < 1 {
		return errors.New("it is one too many, or from before the first step")
	}
	return nil
}

// Restore adds an experience with all that was known of it.
func (s *Store) Restore(r Reading, l Lesson, support uint8, outdated bool) {
	record := s.Record(s.Add(r))
	record.Support, record.Outdated = support, outdated
	s.Teach(l)
}
