package locate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Account says which frames are in use, and why. It is the same for a live robot and for a bag.
type Account struct {
	// Fixed is the frame that new cells belong in.
	Fixed string `json:"fixed"`
	Odom  string `json:"odom"`
	Base  string `json:"base"`
	// Pose says where the pose of Base in Odom comes from. It is empty if there is none.
	Pose string `json:"pose_from"`
	// NoMap says why Fixed is not the map.
	NoMap string `json:"why_no_map,omitempty"`
	// Warnings are about what is probably wrong, each with its cure.
	Warnings []string `json:"warnings,omitempty"`
}

func (a Account) String() string {
	text := fmt.Sprintf("%s moves in %s, by %s", a.Base, a.Odom, a.Pose)
	switch {
	case a.Pose == "":
		text = fmt.Sprintf("nothing gives the pose of %s in %s", a.Base, a.Odom)
	case a.Fixed != a.Odom:
		text += ", and tf puts it in " + a.Fixed
	}
	if a.NoMap != "" {
		text += "; there is no map, as " + a.NoMap
	}
	return text
}

// Account leaves out the oddities that were last met before a time.
func (l *Locator) Account(since time.Time) Account {
	frames := l.Frames()
	a := Account{Fixed: l.FixedFrame(), Odom: frames.Odom, Base: frames.Base}
	warn := func(format string, arguments ...any) {
		a.Warnings = append(a.Warnings, fmt.Sprintf(format, arguments...))
	}
	// Only a loop fails this, and then every other lookup too.
	if _, _, err := l.tree.Lookup(frames.Base, frames.Base, Latest); err != nil {
		warn("%v: %s; stop the publisher of one of those transforms", err, suggest.List(l.tree.Chain(frames.Base)))
		return a
	}
	switch {
	case l.FollowsTF():
		a.Pose = "tf"
	case l.odometry.Has(odometryChild):
		a.Pose = "the odometry"
	case len(l.tree.Moving()) > 0:
		warn("neither the odometry nor tf gives the pose of %s in %s; tf has %s, so set odom_frame and base_frame under /**",
			frames.Base, frames.Odom, suggest.List(l.tree.Moving()))
	}
	if a.Fixed != frames.Map {
		var cure string
		if a.NoMap, cure = l.whyNoMap(frames); cure != "" && a.Pose != "" {
			warn("the map is not used, as %s; %s", a.NoMap, cure)
		}
	}
	if err := l.CheckBase(); err != nil {
		warn("%v", err)
	}
	for _, rivalry := range l.rivalries(slices.Collect(maps.Keys(l.mounted)), since) {
		warn("%s; stop one of its publishers", rivalry)
	}
	for _, frame := range l.guessed.since(since) {
		switch {
		case frame == "" && l.tree.HasChild(frames.Base):
			warn("the laser's scans name no frame, so it is taken to face ahead from the robot's centre; set its driver's frame_id, or %s", l.guessed[frame].text)
		case frame != "" && !l.isBase(frame) && !l.HasMount(frame) && (l.ExpectsTF || l.FollowsTF() || l.tree.Has(frame)):
			warn("tf does not place the laser's frame %.60q on %.60q, so it is taken to face ahead from the robot's centre; %s",
				frame, frames.Base, l.cureForMount(frame))
		}
	}
	for _, frame := range l.ignored.since(since) {
		warn("%s", l.ignored[frame].text)
	}
	return a
}

// CheckBase doubts a pose on the map that is that of another frame than the odometry
// names. In a fleet it may be another robot's, unless one of this robot's sensors is on it.
func (l *Locator) CheckBase() error {
	if base := l.base(); l.derived != nil && l.given.Base == "" && l.heard.Base != "" && l.heard.Base != base && len(l.mounted) == 0 {
		return fmt.Errorf("tf lacks the odometry's frame %.60q, so %.60q is taken for the robot; if that is right, set base_frame under /**", l.heard.Base, base)
	}
	return nil
}

// whyNoMap has no cure for a robot that seems to have no localiser.
func (l *Locator) whyNoMap(frames Frames) (cause, cure string) {
	if frames.Map == "" {
		return "map_frame is empty", ""
	}
	if _, _, err := l.onMap(frames.Base, Latest); err == nil {
		return fmt.Sprintf("tf holds %.60q still in %.60q", frames.Base, frames.Map), "publish the transform to " + frames.Odom + " in its place"
	}
	if l.tree.Has(frames.Map) {
		return fmt.Sprintf("tf connects %.60q to neither %.60q nor %.60q", frames.Map, frames.Odom, frames.Base),
			fmt.Sprintf("it moves %s; if the robot is among those, set odom_frame and base_frame under /**", cmp.Or(suggest.List(l.tree.Moving()), "nothing"))
	}
	cause = fmt.Sprintf("tf has no frame %.60q", frames.Map)
	// A simulator may pin odom to its world. What moves it is a localiser.
	carried := frames.Odom
	if !l.tree.Has(carried) {
		carried = frames.Base
	}
	chain := l.tree.Chain(carried)
	top := chain[len(chain)-1]
	for _, above := range slices.Concat(l.tree.Chain(frames.Base), chain) {
		if isLike("map", above) {
			top = above
		}
	}
	switch {
	case isLike("map", top), moves(l.tree.Lookup(top, carried, Latest)) && !isLike("odom", top):
		cure = fmt.Sprintf("if %.60q is the map, set map_frame under /**", top)
	case top != carried:
		cause += fmt.Sprintf(" (it has %.60q above %.60q, which map_frame could name)", top, carried)
	}
	return cause, cure
}

func isLike(name, frame string) bool { return strings.Contains(strings.ToLower(frame), name) }

func (l *Locator) cureForMount(frame string) string {
	key := l.guessed[frame].text
	if chain := l.tree.Chain(frame); len(chain) > 1 {
		return fmt.Sprintf("tf has it on %.60q, so set base_frame under /**, or %s", chain[1], key)
	}
	return "the tf that is read lacks that frame, so publish and record its static transform, check tf_topic, or set " + key
}

// Flips tells whether the robot's pose has had two publishers since a time.
func (l *Locator) Flips(since time.Time) bool { return len(l.rivalries(nil, since)) > 0 }

// rivalries describes the links with two publishers, of those that place the robot and some sensors.
func (l *Locator) rivalries(sensors []string, since time.Time) (texts []string) {
	frames := l.Frames()
	var used []string
	if !l.FollowsTF() {
		used = append(used, theOdometry)
	}
	for _, frame := range append(sensors, frames.Base, frames.Odom) {
		used = append(used, l.tree.Chain(frame)...)
	}
	slices.Sort(used)
	for _, child := range slices.Compact(used) {
		t := l.links[child]
		if t == nil || t.rivalry.text == "" || t.rivalry.time.Before(since) {
			continue
		}
		// A static transform from the map is how some localisers and operators correct the pose.
		if !t.last.static || t.last.parent != frames.Map {
			texts = append(texts, t.rivalry.text)
		}
	}
	return texts
}
