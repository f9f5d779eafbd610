package tf

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

const (
	// history is how far a link reaches back from its newest transform. It is tf2's default.
	history = 10 * time.Second
	// maxSamples holds that history at 200 Hz. A faster link keeps less of it.
	maxSamples = 2000
	// maxFrames is far more than a robot has. It stops a publisher that invents frames without end.
	maxFrames = 4096
)

// Buffer is the tree of frames, with the recent past of each link. The zero Buffer is empty.
type Buffer struct {
	links map[string]*link // by child
	// parents has the frames that were ever above another.
	parents map[string]bool
}

type link struct {
	static  bool
	parent  string   // of the transform that came last
	samples []sample // by time; never empty
}

type sample struct {
	stamp     time.Time
	parent    string
	transform Transform
}

// Name drops the leading slash that frames had in ROS 1, as tf2 does.
func Name(frame string) string { return strings.TrimPrefix(frame, "/") }

// Add takes in one transform, or says why tf2 too would ignore it.
func (b *Buffer) Add(m rosmsgs.TransformStamped, static bool) error {
	parent, child := Name(m.Header.FrameID), Name(m.ChildFrameID)
	transform, err := FromMessage(m.Transform)
	switch {
	case parent == "" || child == "" || parent == child:
		err = errors.New("it does not name two frames")
	case err == nil:
		stamp := time.Unix(int64(m.Header.Stamp.Sec), int64(m.Header.Stamp.Nanosec))
		err = b.insert(child, sample{stamp, parent, transform}, static)
	}
	if err != nil {
		return fmt.Errorf("the transform from %.60q to %.60q is ignored: %w", parent, child, err)
	}
	return nil
}

func (b *Buffer) insert(child string, s sample, static bool) error {
	if b.links == nil {
		b.links, b.parents = map[string]*link{}, map[string]bool{}
	}
	l := b.links[child]
	if l == nil && len(b.links) == maxFrames || !b.parents[s.parent] && len(b.parents) == maxFrames {
		return fmt.Errorf("there are %d frames already", maxFrames)
	}
	b.parents[s.parent] = true
	if l == nil || l.static || static {
		b.links[child] = &link{static: static, parent: s.parent, samples: []sample{s}}
		return nil
	}
	if l.newest().stamp.Sub(s.stamp) > history {
		return fmt.Errorf("it is more than %v older than the one before", history)
	}
	l.parent = s.parent
	if i := l.after(s.stamp); i > 0 && l.samples[i-1].stamp.Equal(s.stamp) {
		l.samples[i-1] = s
	} else {
		l.samples = slices.Insert(l.samples, i, s)
	}
	for len(l.samples) > maxSamples || l.newest().stamp.Sub(l.samples[0].stamp) > history {
		l.samples = l.samples[1:]
	}
	return nil
}

// Forget drops all but the static links, for when the clock has gone back.
func (b *Buffer) Forget() {
	maps.DeleteFunc(b.links, func(_ string, l *link) bool { return !l.static })
}

// Has tells whether any transform has named a frame.
func (b *Buffer) Has(frame string) bool { return b.links[frame] != nil || b.parents[frame] }

// HasChild tells whether any transform has put a frame above another.
func (b *Buffer) HasChild(frame string) bool { return b.parents[frame] }

// Parent returns the frame that the latest transform put above another, or "".
func (b *Buffer) Parent(frame string) string {
	if l := b.links[frame]; l != nil {
		return l.parent
	}
	return ""
}

// Chain lists a frame and those above it, upwards. A loop is gone round once.
func (b *Buffer) Chain(frame string) (chain []string) {
	for ; frame != "" && !slices.Contains(chain, frame); frame = b.Parent(frame) {
		chain = append(chain, frame)
	}
	return chain
}

// Moving lists the links that are not static, as "odom -> base_link".
func (b *Buffer) Moving() (links []string) {
	for child, l := range b.links {
		if !l.static {
			links = append(links, l.parent+" -> "+child)
		}
	}
	return links
}

// Lookup returns the pose of the frame source in the frame target, and the
// time up to which all links between them are known. That is zero if all are static.
//
// Between two transforms of a link it interpolates, as tf2 does. Beyond their
// ends it holds the nearest, where tf2 has the caller wait: see the returned
// time for how old that is. A zero time asks for the newest of each link.
func (b *Buffer) Lookup(target, source string, at time.Time) (pose Transform, known time.Time, err error) {
	up, err := b.ancestry(Name(source), at)
	if err != nil {
		return pose, known, err
	}
	down, err := b.ancestry(Name(target), at)
	if err != nil {
		return pose, known, err
	}
	for _, u := range up {
		for _, d := range down {
			if u.frame == d.frame {
				return d.pose.Inverse().Compose(u.pose), earlier(u.known, d.known), nil
			}
		}
	}
	return pose, known, unconnectedError{target, source}
}

// unconnectedError is worded only on demand, as a robot without a map meets it with each message.
type unconnectedError struct{ target, source string }

func (e unconnectedError) Error() string {
	return fmt.Sprintf("tf does not connect the frames %.60q and %.60q", e.target, e.source)
}

// ancestor is a frame above another, with the pose of that other in it.
type ancestor struct {
	frame string
	pose  Transform
	known time.Time
}

// ancestry begins with the frame itself, and ends with its root.
func (b *Buffer) ancestry(frame string, at time.Time) ([]ancestor, error) {
	top := ancestor{frame: frame, pose: Identity()}
	chain := []ancestor{top}
	for l := b.links[frame]; l != nil; l = b.links[top.frame] {
		if len(chain) > len(b.links) {
			return nil, fmt.Errorf("tf has a loop above the frame %.60q", frame)
		}
		s := l.at(at)
		top.frame, top.pose = s.parent, s.transform.Compose(top.pose)
		if !l.static {
			top.known = earlier(top.known, l.newest().stamp)
		}
		chain = append(chain, top)
	}
	return chain, nil
}

// earlier takes the zero time to mean for ever.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

func (l *link) newest() sample { return l.samples[len(l.samples)-1] }

// after returns the index of the first sample that is later than t.
func (l *link) after(t time.Time) int {
	return sort.Search(len(l.samples), func(i int) bool { return l.samples[i].stamp.After(t) })
}

func (l *link) at(t time.Time) sample {
	i := l.after(t)
	switch {
	case t.IsZero() || i == len(l.samples):
		return l.newest()
	case i == 0:
		return l.samples[0]
	}
	s, next := l.samples[i-1], l.samples[i]
	if s.parent == next.parent {
		s.transform = s.transform.interpolate(next.transform, float64(t.Sub(s.stamp))/float64(next.stamp.Sub(s.stamp)))
	}
	return s
}
