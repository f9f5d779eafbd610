// Package sense turns a robot's readings into features. It knows no node and no clock.
//
// A rule gives the features of one reading, or an error if the reading says
// nothing about the world. Such a reading must never count as an empty one.
package sense

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Labels is the rule for detectors and classifiers.
type Labels struct {
	MinScore float64
	Rename   map[string]string
	// Allow lists the labels that count, by their own names or their new ones. Empty allows all.
	Allow []string
}

// Read takes a score for each label, or none if all are certain.
func (r Labels) Read(labels []string, scores []float64) (features []string, err error) {
	if len(scores) > 0 && len(scores) != len(labels) {
		return nil, errors.New("its labels and scores differ in number")
	}
	if slices.ContainsFunc(scores, math.IsNaN) {
		return nil, errors.New("a score is NaN")
	}
	for i, found := range labels {
		feature, renamed := r.Rename[found]
		if !renamed {
			feature = found
		}
		allowed := len(r.Allow) == 0 || slices.Contains(r.Allow, found) || slices.Contains(r.Allow, feature)
		if !allowed || len(scores) > 0 && scores[i] < r.MinScore {
			continue
		}
		if err := label.Check(feature); err != nil {
			return nil, err
		}
		features = append(features, feature)
	}
	return features, nil
}

// Threshold is the rule for a number: a feature holds beyond a limit.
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

// Finite refuses what a sensor sends when it cannot measure.
func Finite(number float64) (float64, error) {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("its value is %v", number)
	}
	return number, nil
}

// Distance reads a ranger as REP 117 defines it: -Inf is too near to measure,
// and +Inf is nothing in reach.
func Distance(m *rosmsgs.Range) (float64, error) {
	switch distance := float64(m.Range); {
	case math.IsNaN(distance):
		return 0, errors.New("its range is NaN")
	case math.IsInf(distance, 0):
		return distance, nil
	case !(m.MaxRange > 0):
		return 0, errors.New("its max_range is not set")
	case m.Range > m.MaxRange:
		return math.Inf(1), nil
	case m.Range < m.MinRange:
		return 0, errors.New("its range is under min_range")
	default:
		return distance, nil
	}
}

// Sides are the compass directions in which walls are looked for.
var Sides = [4]string{"north", "east", "south", "west"}

// Walls is the rule for a laser.
type Walls struct {
	// Features names a wall on each of the [Sides].
	Features [len(Sides)]string
	// Within is the farthest that a wall is from the robot's centre.
	Within float64
}

// Read finds a wall on each side where most beams end near enough.
func (r Walls) Read(scan planar.Scan, heading float64) (features []string, err error) {
	for i, side := range Sides {
		direction := math.Pi/2*float64(1-i) - heading
		beams, outward := scan.Toward(direction), planar.Polar(1, direction)
		if len(beams) == 0 {
			return nil, fmt.Errorf("it has too few valid ranges to the %s", side)
		}
		near := 0
		for _, beam := range beams {
			if beam.Echo == planar.Hit && beam.End.Dot(outward) <= r.Within {
				near++
			}
		}
		if 2*near > len(beams) {
			features = append(features, r.Features[i])
		}
	}
	return features, nil
}

// Defaults lists exclusive groups. The first member of each holds when no other does.
// A member that ends in * stands for every label that starts like it.
type Defaults [][]string

// Fill appends the defaults that hold.
func (d Defaults) Fill(features []string) []string {
	for _, group := range d {
		if !slices.ContainsFunc(features, func(feature string) bool { return label.InGroup(group, feature) }) {
			features = append(features, group[0])
		}
	}
	return features
}
