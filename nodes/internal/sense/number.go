package sense

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// Condition is the rule for one feature, which holds while any of some numbers is beyond a threshold.
type Condition struct {
	Feature   string
	Measure   Measure
	Threshold Threshold
	// Share says that the numbers should run from 0 to 1, as a battery's percentage does.
	Share bool
	// List is the path of the numbers if they are an array of their own, which a driver may leave empty.
	List string
}

const (
	// wholeShare is the most of a number that runs from 0 to 1. A full battery may be a little over.
	wholeShare = 1.5
	// otherUnit is the ratio of two numbers at which one is taken to be in thousandths.
	otherUnit = 500
)

func (c Condition) implausible(seen Span, seenEnough bool) string {
	limit := c.Threshold.Limit
	always := c.Threshold.Holds(seen.Least, false) && c.Threshold.Holds(seen.Most, false)
	switch {
	case c.Share && seen.Most > wholeShare && limit <= 1:
		return fmt.Sprintf("reads a percentage of up to %.4g, which should run from 0 to 1; correct the driver, or give the threshold in percent", seen.Most)
	case c.Share && seen.Most <= 0:
		return fmt.Sprintf("reads a percentage that is %v, as if the driver did not measure it; try value: voltage", &seen)
	case c.Share && seen.Most <= 1 && limit > 1:
		return fmt.Sprintf("has a threshold of %v, but its percentage runs from 0 to 1", limit)
	case !seenEnough:
	case always && seen == Span{}:
		return fmt.Sprintf("always gives %s, since its value is always 0, as if the driver did not fill it in", c.Feature)
	// An alarm may well lie far above all that is ever measured.
	case limit > 0 && seen.Least > otherUnit*limit, always && seen.Least > 0 && limit > otherUnit*seen.Most:
		return fmt.Sprintf("has a threshold of %v, but its value was %v; check the unit", limit, &seen)
	}
	return ""
}

// Read implements [Rule].
func (c Condition) Read(in Input) ([]string, error) {
	numbers, err := c.Measure(in.Data)
	for _, number := range numbers {
		in.Account.measure("its value", number)
	}
	if c.List != "" && err == nil && in.Account.Values == nil {
		in.Account.drop(noValue, c.List, false)
	}
	if len(numbers) > 0 {
		in.Account.pass()
	}
	if !slices.ContainsFunc(numbers, func(number float64) bool { return c.Threshold.Holds(number, in.Held) }) {
		return nil, err
	}
	return []string{c.Feature}, err
}

// Measure gives the numbers in a message.
type Measure func(data []byte) ([]float64, error)

// Numbers measures what a path leads to, with true as 1 and false as 0. It
// passes over what is not finite, unless that is all there is.
func Numbers(definition *rosidl.Message, path fieldpath.Path) Measure {
	return func(data []byte) (numbers []float64, err error) {
		message, err := cdr.DecodeFields(data, definition)
		var flaw error
		for _, value := range path.Values(message) {
			number, _ := value.Number()
			if isTrue, _ := value.Data.(bool); isTrue {
				number = 1
			}
			if math.IsNaN(number) || math.IsInf(number, 0) {
				flaw = fmt.Errorf("its value is %v", number)
			} else {
				numbers = append(numbers, number)
			}
		}
		if len(numbers) == 0 {
			return nil, cmp.Or(err, flaw)
		}
		return numbers, nil
	}
}

// Distance measures a sensor_msgs/Range as REP 117 defines it: -Inf is too near
// to measure, and +Inf is nothing in reach.
func Distance(data []byte) ([]float64, error) {
	var m rosmsgs.Range
	err := cdr.Unmarshal(data, &m)
	switch distance := float64(m.Range); {
	case err != nil:
		return nil, err
	case math.IsNaN(distance):
		return nil, errors.New("its range is NaN")
	case math.IsInf(distance, 0):
		return []float64{distance}, nil
	case !(m.MaxRange > 0):
		return nil, errors.New("its max_range is not set")
	case m.Range > m.MaxRange:
		return []float64{math.Inf(1)}, nil
	case m.Range < m.MinRange:
		return nil, errors.New("its range is under min_range")
	default:
		return []float64{distance}, nil
	}
}

// Threshold is a limit on a number. The zero Threshold holds above 0, and so for true.
type Threshold struct {
	Limit float64
	// Below makes it hold under the limit, and not over it.
	Below bool
	// Hysteresis is how far the number must come back before the feature ends.
	Hysteresis float64
}

// Holds judges a number, given whether the feature held before.
func (r Threshold) Holds(number float64, held bool) bool {
	beyond := number - r.Limit
	if r.Below {
		beyond = -beyond
	}
	return beyond > 0 || held && beyond > -r.Hysteresis
}
