package replay

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/replay/passage"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

// Replay feeds a robot's senses from a bag, and makes a step of each passage from a cell to a neighbour.
type Replay struct {
	drive *Drive
	scene *sense.Scene
	// frame is the map's, if the cells are to be laid in that.
	frame  string
	gridID uint32
	visits *visits // nil until the cells are laid
	// spoke holds the sources that gave a usable reading.
	spoke   map[*sources.Source]bool
	motions motions
	// unplaced says why the regions of a robot with a pose were not known.
	unplaced error
	// missed is how far the robot got from its start, by the odometry, before it could be placed in a cell.
	missed float64
	start  *planar.Vector
	warn   func(error)
}

var _ episode.Source = (*Replay)(nil)

func newReplay(d *Drive, frame string, warn func(error)) *Replay {
	r := &Replay{drive: d, scene: d.settings.Senses.Scene, frame: frame, spoke: map[*sources.Source]bool{}, warn: warn}
	r.motions = motions{}
	r.scene.Locator.ExpectsTF = true
	d.addStatics(r.scene.Locator)
	r.scene.Recorded = true
	r.scene.Odometry = &feed.Freshness{Timeout: d.settings.Odometry.Timeout}
	for _, s := range d.settings.Sources {
		s.Freshness = &feed.Freshness{Timeout: s.Spec.Timeout}
	}
	return r
}

// Grid returns the cells that the steps are about. It is for a replay that gave steps.
func (r *Replay) Grid() *msgs.Grid { return r.scene.Grid().Message(r.gridID, r.drive.radius) }

func (r *Replay) setGrid(grid planar.Grid, id uint32) {
	r.scene.SetGrid(grid, r.drive.radius)
	r.gridID = id
	r.visits = &visits{senses: &r.drive.settings.Senses, states: map[*sense.Source]sense.Reading{}}
	r.visits.tracker = passage.Tracker{Grid: grid, MaxGap: r.drive.settings.Odometry.Timeout}
}

func (r *Replay) feeds(s *sources.Source, topic, messageType string) bool {
	return s.Definition != nil && bag.FullName(topic) == r.drive.topics[s.Spec.Topic] && messageType == s.Type
}

// Reads implements [episode.Source].
func (r *Replay) Reads(topic, messageType string) bool {
	return r.drive.isOdometry(topic, messageType) || r.drive.isTF(topic, messageType) ||
		slices.ContainsFunc(r.drive.settings.Sources, func(s *sources.Source) bool { return r.feeds(s, topic, messageType) })
}

// Take implements [episode.Source]. A message is used if anything that reads its topic uses it.
func (r *Replay) Take(lesson *episode.Lesson, message bag.Message) {
	topic, now := message.Topic, time.Unix(0, message.Time)
	var results []error
	switch {
	case r.drive.isOdometry(topic.Name, topic.Type):
		results = append(results, r.scene.AddOdometry(message.Data, now))
		r.follow(now)
	case r.drive.isTF(topic.Name, topic.Type):
		results = append(results, r.addTransforms(message, now))
		r.scene.HeardTF(now)
		r.follow(now)
	}
	for _, s := range r.drive.settings.Sources {
		if r.feeds(s, topic.Name, topic.Type) {
			results = append(results, r.read(s, message.Data, now))
		}
	}
	if slices.Contains(results, nil) {
		lesson.Use(topic)
	} else {
		lesson.LeaveOut(topic, results[0].Error())
	}
	if r.visits != nil {
		r.visits.teach(lesson, now.Add(-maxDelay))
	}
}

func (r *Replay) addTransforms(message bag.Message, now time.Time) error {
	var m rosmsgs.TFMessage
	if err := cdr.Unmarshal(message.Data, &m); err != nil {
		return err
	}
	static := r.drive.isStatic(message.Topic)
	if !static && r.motions.note(&m, r.scene.Locator.Frames()) {
		r.scene.Locator.Forget()
	}
	return r.scene.Locator.AddTransforms(&m, static, now)
}

// maxDelay is how long after the robot has left a cell a detector may still report on it.
const maxDelay = 10 * time.Second

// follow notes the robot's latest pose.
func (r *Replay) follow(now time.Time) {
	if r.visits == nil && !r.laysByWalls() {
		r.layCells(locate.Latest, now, nil)
	}
	locator := r.scene.Locator
	odometry, err := locator.Pose(locator.Frames().Odom, locate.Latest)
	if err != nil {
		return
	}
	if r.visits == nil || r.visits.count == 0 {
		r.start = cmp.Or(r.start, new(odometry.Position))
		r.missed = max(r.missed, odometry.Position.Minus(*r.start).Length())
	}
	pose, err := r.scene.Pose(locate.Latest, now)
	if r.visits == nil || err != nil {
		return
	}
	if place, err := r.visits.senses.Place(now); err != nil {
		r.unplaced = err
	} else {
		r.visits.follow(passage.Fix{Time: now, Position: pose.Position, Odometry: odometry.Position}, place.Regions)
	}
}

func (r *Replay) laysByWalls() bool {
	hasLaser := slices.ContainsFunc(r.drive.settings.Sources, func(s *sources.Source) bool {
		_, isLaser := s.Rule.(*sense.Walls)
		return isLaser && s.Definition != nil
	})
	return r.drive.layout.Align == locate.ToWalls || r.drive.layout.Align == locate.Auto && hasLaser
}

// layCells lays them out as the motor node would, if the robot's pose is known.
func (r *Replay) layCells(stamp, now time.Time, scan planar.Scan) {
	locator := r.scene.Locator
	frame := cmp.Or(r.frame, locator.Frames().Odom)
	pose, err := locator.Pose(frame, stamp)
	if err != nil {
		return
	}
	if grid, ok := r.drive.layout.Lay(locator.Frames(), frame, pose, scan); ok {
		// The number need only differ from that of other grids, and from 0. One bag gives one memory.
		r.setGrid(grid, uint32(now.UnixMilli())|1)
	}
}

var (
	errNoCells = errors.New("before the robot could be placed in a cell")
	errNoWalls = errors.New("before it saw walls to line the cells up with")
)

// read gives a message to a source, or says why it is left out.
func (r *Replay) read(s *sources.Source, data []byte, now time.Time) error {
	if err := r.admit(s, data, now); err != nil {
		s.Account.Count(err)
		return err
	}
	reading, err := s.Take(data, now, r.scene)
	if err != nil {
		return err
	}
	r.spoke[s] = true
	if r.visits == nil { // it stands until there is a visit
		return nil
	}
	return r.visits.add(reading, now)
}

// admit says why a message comes too early. A scan may itself lay the cells.
func (r *Replay) admit(s *sources.Source, data []byte, now time.Time) error {
	if walls, isLaser := s.Rule.(*sense.Walls); isLaser && r.visits == nil {
		m, scan, err := walls.Scan(data, r.scene.Locator, r.drive.radius)
		if err != nil {
			return err
		}
		r.layCells(locate.Stamp(m.Header), now, scan)
		r.follow(now)
	}
	switch {
	case r.visits != nil, s.Readings == 0 && !s.NeedsPose():
		return nil
	case r.drive.layout.Align == locate.ToWalls:
		return errNoWalls
	}
	return errNoCells
}

// Finish implements [episode.Source].
func (r *Replay) Finish(lesson *episode.Lesson) {
	if r.unplaced != nil && len(r.visits.open) == 0 {
		lesson.Silent("of regions", r.unplaced.Error())
	}
	if r.visits != nil {
		r.visits.finish(lesson)
	}
	r.report(lesson)
}
