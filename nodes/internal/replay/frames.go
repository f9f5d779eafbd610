package replay

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

var odometryType, tfType = new(rosmsgs.Odometry).ROSType(), new(rosmsgs.TFMessage).ROSType()

func (d *Drive) isOdometry(topic, messageType string) bool {
	return topic == d.topics[d.settings.Odometry.Topic] && messageType == odometryType
}

func (d *Drive) isTF(topic, messageType string) bool {
	return d.settings.TF.Dynamic != "" && (topic == d.topics[d.settings.TF.Dynamic] || topic == d.topics[d.settings.TF.Static]) && messageType == tfType
}

func (d *Drive) isStatic(t *bag.Topic) bool {
	return d.isTF(t.Name, t.Type) && t.Name == d.topics[d.settings.TF.Static]
}

// maxLinks is far more frames than a robot has. It bounds what is kept of a bag that invents them without end.
const maxLinks = 4096

// findStatics reads ahead for the first static transform of each frame. They hold from
// the bag's start, though a recorder may find their topic seconds after the sensors'.
func (d *Drive) findStatics(ctx context.Context) error {
	met := map[string]bool{}
	return d.ReadTopics(ctx, d.isStatic, func(message bag.Message) error {
		var m rosmsgs.TFMessage
		if cdr.Unmarshal(message.Data, &m) == nil { // the replay reports a flawed one
			for _, link := range m.Transforms {
				if child := tf.Name(link.ChildFrameID); !met[child] && len(met) < maxLinks {
					met[child] = true
					d.statics.Transforms = append(d.statics.Transforms, link)
				}
			}
		}
		return nil
	})
}

func (d *Drive) addStatics(locator *locate.Locator) {
	_ = locator.AddTransforms(&d.statics, true, time.Time{}) // the replay reports a flawed one
}

// findMap returns the map's frame if the robot is ever localised in it. A localiser may
// start late, so this reads ahead. It leaves flawed messages for the replay to report.
func (d *Drive) findMap(ctx context.Context) (frame string, err error) {
	if d.frames.Map == "" {
		return "", nil
	}
	found := errors.New("found the map")
	locator := locate.New(d.frames)
	d.addStatics(locator)
	wanted := func(t *bag.Topic) bool { return d.isTF(t.Name, t.Type) || d.isOdometry(t.Name, t.Type) }
	err = d.ReadTopics(ctx, wanted, func(message bag.Message) error {
		var transforms rosmsgs.TFMessage
		var odometry rosmsgs.Odometry
		switch now := time.Unix(0, message.Time); {
		case message.Topic.Type == tfType && cdr.Unmarshal(message.Data, &transforms) == nil:
			_ = locator.AddTransforms(&transforms, d.isStatic(message.Topic), now)
		case message.Topic.Type == odometryType && cdr.Unmarshal(message.Data, &odometry) == nil:
			_ = locator.AddOdometry(&odometry, now)
		}
		if locator.FixedFrame() == locator.Frames().Map {
			return found
		}
		return nil
	})
	if errors.Is(err, found) {
		return locator.Frames().Map, nil
	}
	return "", err
}

// warnOfUnreadTF is for a robot in a namespace, which often has its own tf.
func (d *Drive) warnOfUnreadTF(warn func(error)) {
	var unread []string
	for _, topic := range d.Contents.Topics {
		if topic.Type == tfType && topic.Messages > 0 {
			unread = append(unread, topic.Name)
		}
	}
	if d.settings.TF.Dynamic != "" && len(unread) > 0 {
		warn(fmt.Errorf("the bag has no tf on %s, but has some on %s; perception's tf_topic chooses it", d.topics[d.settings.TF.Dynamic], suggest.List(unread)))
	}
}

// motions follows the links on /tf, which move.
type motions struct {
	links map[[2]string]time.Time // the latest stamp, by parent and child
}

// clockReset is more than transforms are ever overtaken by later ones.
const clockReset = 2 * time.Second

// note tells whether the robot's clock has been set back, as when a simulator is reset.
func (m *motions) note(transforms *rosmsgs.TFMessage, frames locate.Frames) (reset bool) {
	for _, link := range transforms.Transforms {
		key, stamp := [2]string{tf.Name(link.Header.FrameID), tf.Name(link.ChildFrameID)}, locate.Stamp(link.Header)
		latest, known := m.links[key]
		if known || len(m.links) < maxLinks {
			m.links[key] = stamp
		}
		reset = reset || key[0] == frames.Odom && latest.Sub(stamp) > clockReset
	}
	return reset
}

// explain says why there was no pose.
func (m *motions) explain(frames locate.Frames) string {
	cause := fmt.Sprintf("neither the odometry nor tf gives the pose of %s in %s", frames.Base, frames.Odom)
	if len(m.links) == 0 {
		return cause
	}
	var links []string
	for link := range m.links {
		links = append(links, link[0]+" -> "+link[1])
	}
	return fmt.Sprintf("%s; tf has %s, so set odom_frame and base_frame under /**", cause, suggest.List(links))
}
