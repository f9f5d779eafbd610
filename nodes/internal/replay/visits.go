package replay

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/replay/passage"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
	"github.com/snn-agent/snn-ros/snnagent"
)

// maxOpenVisits bounds those that wait for late readings, should a bag's clock stand still.
const maxOpenVisits = 256

const clippedCorner = "only clipped the corner of a cell"

// visits makes an observation of each stay in a cell, and a step of each two in a row.
type visits struct {
	senses  *sense.Senses
	tracker passage.Tracker
	// open are those that readings may still come for, oldest first.
	open []*visit
	// count is of all that there have been.
	count int
	// jumps is of those that the robot did not drive into, and brief of those that ended before their vote opened.
	jumps, brief int
	// previous is the latest that was closed, if a step can start there.
	previous *visit
	// gap says why none can, and goes on from "3 moves". It is empty at the start.
	gap string
	// cutCorner says that the next step passes over a cell that the robot only clipped.
	cutCorner bool
	// states has the latest reading of each source that does not vote.
	states map[*sense.Source]sense.Reading
}

type visit struct {
	*passage.Stay
	vote     *sense.Observation
	readings map[*sense.Source]int // of those that vote
	features []string
	// regions are those of the robot where it came nearest to the centre.
	regions []string
}

func (v *visit) String() string {
	return fmt.Sprintf("the move to %s at %s", protocol.CellLabel(v.Cell.X, v.Cell.Y), v.Entered.UTC().Format(time.DateTime))
}

func (vs *visits) follow(fix passage.Fix, regions []string) {
	if stay := vs.tracker.Add(fix); stay != nil {
		vs.count++
		vote := vs.senses.Observe(stay.Entered.Add(vs.senses.Settle), fix.Time)
		vs.open = append(vs.open, &visit{Stay: stay, vote: vote, readings: map[*sense.Source]int{}, regions: regions})
	}
	if vs.tracker.Central() {
		vs.open[len(vs.open)-1].regions = regions
	}
	vs.takeStates(fix.Time)
}

// takeStates gives a visit the states that hold at the cell's centre, where a live robot
// would stop. One that comes on the way out may already be about the next cell.
func (vs *visits) takeStates(now time.Time) {
	if !vs.tracker.Central() {
		return
	}
	present := vs.open[len(vs.open)-1]
	for source, reading := range vs.states {
		if source.Freshness.Fresh(now) {
			present.vote.Add(reading)
		}
	}
}

var errBetweenCells = errors.New("made between two cells")

// add gives a reading to the visit during which it was made.
func (vs *visits) add(reading sense.Reading, now time.Time) error {
	if reading.Source.Readings == 0 {
		vs.states[reading.Source] = reading
		vs.takeStates(now)
		return nil
	}
	pose, err := vs.senses.Scene.Pose(locate.Stamp(reading.Header), now)
	if err != nil {
		return err
	}
	cell := vs.tracker.Grid.Cell(pose.Position)
	for _, v := range slices.Backward(vs.open) {
		ended := !v.Ended.IsZero() && v.Ended.Before(reading.Made)
		if v.Cell == cell && !ended && v.vote.Add(reading) {
			v.readings[reading.Source]++
			return nil
		}
	}
	return errBetweenCells
}

// teach closes the visits that ended before a time.
func (vs *visits) teach(lesson *episode.Lesson, before time.Time) {
	for len(vs.open) > maxOpenVisits || len(vs.open) > 1 && vs.open[0].Ended.Before(before) {
		vs.close(lesson, vs.open[0])
		vs.open = vs.open[1:]
	}
}

func (vs *visits) finish(lesson *episode.Lesson) {
	for _, v := range vs.open {
		vs.close(lesson, v)
	}
	vs.open = nil
}

func (vs *visits) close(lesson *episode.Lesson, v *visit) {
	if v.Doubt == passage.Jump {
		vs.jumps++
	}
	if v.Doubt != "" {
		vs.previous, vs.gap = nil, v.Doubt
	}
	if !v.Ended.IsZero() && v.Ended.Before(v.vote.Opens) {
		vs.brief++
	}
	awaited := vs.awaited(lesson, v)
	// Two corners in a row may lead round the end of a wall.
	vs.cutCorner = awaited != nil && v.Clipped && vs.previous != nil && !vs.cutCorner
	switch {
	case awaited == nil:
		v.features = v.vote.Features(&sense.Place{Cell: v.Cell, Regions: v.regions})
		lesson.Observed(v.features)
		vs.step(lesson, v)
		vs.previous = v
	case vs.cutCorner:
		lesson.SkipMove(clippedCorner)
	default:
		vs.previous, vs.gap = nil, cmp.Or(v.Doubt, "had too few readings of the source "+awaited.Name)
		if vs.senses.Scene.Locator.Flips(v.Entered) {
			vs.gap = "came from a pose that flips between two places"
		}
		if !v.Entered.IsZero() {
			lesson.SkipMove(vs.gap)
		}
	}
}

// awaited returns a source that leaves a visit without an observation, or nil. A robot that is driven
// does not wait for its sensors, so in a cell that it really crossed, one reading of each will do.
func (vs *visits) awaited(lesson *episode.Lesson, v *visit) *sense.Source {
	if v.Clipped || v.vote.Awaited() == nil {
		return v.vote.Awaited()
	}
	if unheard := v.vote.Unheard(); unheard != nil {
		return unheard
	}
	for _, source := range vs.senses.Sources {
		if source.Required && v.readings[source] < source.Readings {
			lesson.Hurried(source.Name)
		}
	}
	return nil
}

// step teaches the move into a cell that was observed.
func (vs *visits) step(lesson *episode.Lesson, to *visit) {
	from := vs.previous
	if from == nil {
		lesson.BeginRun()
		if vs.gap != "" {
			lesson.SkipMove(vs.gap)
		}
		return
	}
	activity, neighbours := passage.Activity(from.Cell, to.Cell)
	switch {
	case neighbours:
		lesson.Teach(episode.Step{Name: to, Experience: snnagent.Experience{Before: from.features, Activity: activity, After: to.features}})
	case from.Cell == to.Cell:
		lesson.SkipMove(clippedCorner)
	default:
		lesson.SkipMove("did not lead to a neighbouring cell")
	}
}
