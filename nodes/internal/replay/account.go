package replay

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// accounts are those that the live nodes put in their diagnostics.
type accounts struct {
	// Cells is the frame that the cells lie in. It is empty if none were laid.
	Cells   string           `json:"cells_in"`
	Frames  locate.Account   `json:"frames"`
	Sources []*sense.Account `json:"sources"`
	// Warnings has those of the frames and of the sources.
	Warnings []string `json:"warnings,omitempty"`
}

func (a accounts) String() string {
	text := "Frames: " + a.Frames.String() + "."
	if a.Cells != "" {
		text += " The cells lie in " + a.Cells + "."
	}
	lines := []string{printable.Line(text)}
	for _, source := range a.Sources {
		lines = append(lines, printable.Line(fmt.Sprintf("Source %s: %s.", source.Source, source)))
	}
	return strings.Join(lines, "\n")
}

// report hands in the accounts, and gives their warnings.
func (r *Replay) report(lesson *episode.Lesson) {
	a := accounts{Frames: r.scene.Locator.Account(time.Time{})}
	a.Warnings, a.Frames.Warnings = slices.Concat(r.drive.unread(), a.Frames.Warnings), nil
	if r.visits != nil {
		a.Cells = r.scene.Grid().Frame
	}
	if r.frame == "" && a.Frames.Fixed == r.drive.frames.Map {
		a.Warnings = append(a.Warnings, "the map is not used, as the motor's frames are not perception's; set odom_frame and base_frame under /**")
	}
	for _, s := range r.drive.settings.Sources {
		switch topic := r.drive.topics[s.Spec.Topic]; {
		case s.Definition == nil:
			lesson.Silent(s.Name, r.drive.absence(topic, s.Type))
			continue
		case !r.spoke[s]:
			lesson.Silent(s.Name, "no message on "+topic+" was usable")
		}
		s.Account.Source = s.Name
		a.Sources = append(a.Sources, &s.Account)
		// In a single cell or none, the pose is at fault and not the sources.
		if warning := s.Warning(time.Time{}); warning != "" && r.visits != nil && r.visits.count != 1 {
			a.Warnings = append(a.Warnings, "the source "+s.Name+" "+warning)
		}
	}
	if r.scene.Posed().IsZero() {
		lesson.Silent("of poses", a.Frames.String())
	}
	a.Warnings = append(a.Warnings, r.pathWarnings(a.Frames)...)
	for _, warning := range a.Warnings {
		r.warn(errors.New(warning))
	}
	lesson.Perceived(a)
}

// pathWarnings are about a drive of which little or nothing could be followed from cell to cell.
func (r *Replay) pathWarnings(frames locate.Account) []string {
	warnings := []string{r.drive.settings.Senses.RegionsWarning(time.Time{})}
	warn := func(format string, arguments ...any) { warnings = append(warnings, fmt.Sprintf(format, arguments...)) }
	switch odometry, flaw := r.drive.topics[r.drive.settings.Odometry.Topic], r.scene.Odometry.Flaw(); {
	case r.scene.Posed().IsZero() && flaw != nil:
		warn("the odometry on %s is unusable: %v", odometry, flaw)
	case r.scene.Posed().IsZero() && r.drive.firstOdometry == nil:
		warn("tf gives no pose, and %s; odom_topic chooses the odometry", r.drive.absence(odometry, odometryType))
	case r.visits == nil:
	case r.visits.count == 1:
		warn("the robot never left its first cell, going by %s; check that its pose moves, and cell_size", frames.Pose)
	case r.visits.jumps > max(r.visits.count/2, 2):
		warn("most moves were jumps of the robot's pose, going by %s; check that it is in metres", frames.Pose)
	case r.visits.brief > max(r.visits.count/2, 2):
		warn("the robot left most cells within settle (%v) by the bag's times; check that they are the drive's own, in nanoseconds", r.drive.settings.Senses.Settle)
	case r.missed > r.drive.layout.CellSize:
		warn("the robot had driven %.1f m when it could first be placed in a cell of %s, so that part is left out; start the localiser and the laser before you drive",
			r.missed, r.scene.Grid().Frame)
	}
	return slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" })
}
