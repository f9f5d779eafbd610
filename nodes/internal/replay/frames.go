package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

var odometryType, tfType = new(rosmsgs.Odometry).ROSType(), new(rosmsgs.TFMessage).ROSType()

// isTFType also knows the name that the type had before tf2. Its fields are the same.
func isTFType(messageType string) bool {
	return messageType == tfType || messageType == "tf/msg/tfMessage"
}

func (d *Drive) isOdometry(topic, messageType string) bool {
	return bag.FullName(topic) == d.topics[d.settings.Odometry.Topic] && messageType == odometryType
}

func (d *Drive) isTF(topic, messageType string) bool {
	return (bag.FullName(topic) == d.tf.Dynamic || bag.FullName(topic) == d.tf.Static) && isTFType(messageType)
}

func (d *Drive) isStatic(t *bag.Topic) bool {
	return d.isTF(t.Name, t.Type) && bag.FullName(t.Name) == d.tf.Static
}

// tfTopics lists all that have transforms.
func (d *Drive) tfTopics() (names []string) {
	for _, topic := range d.Contents.Topics {
		if topic.Messages > 0 && isTFType(topic.Type) {
			names = append(names, bag.FullName(topic.Name))
		}
	}
	return names
}

func (d *Drive) hasTFOn(topic string) bool { return slices.Contains(d.tfTopics(), topic) }

// unread warns of the topics that might have placed the robot, and are passed over for their names or their types.
func (d *Drive) unread() []string {
	warnings := d.tf.Unread(d.hasTFOn)
	others := slices.DeleteFunc(d.tfTopics(), func(topic string) bool { return topic == d.tf.Static })
	if len(warnings) == 0 && d.tf.Dynamic != "" && !d.hasTFOn(d.tf.Dynamic) && len(others) > 0 {
		warnings = append(warnings, fmt.Sprintf("the bag has no tf on %s, but has some on %s; perception's tf_topic chooses it", d.tf.Dynamic, suggest.List(others)))
	}
	wanted := map[string]string{d.tf.Dynamic: tfType, d.tf.Static: tfType, d.topics[d.settings.Odometry.Topic]: odometryType}
	for _, t := range d.Contents.Topics {
		if name := bag.FullName(t.Name); t.Messages > 0 && wanted[name] != "" && !d.isTF(name, t.Type) && !d.isOdometry(name, t.Type) {
			warnings = append(warnings, fmt.Sprintf("%s is not read, as it is of the type %s, not %s", t.Name, t.Type, wanted[name]))
		}
	}
	return warnings
}

// maxLinks is far more frames than a robot has. It bounds what is kept of a bag that invents them without end.
const maxLinks = 4096

// findStatics reads ahead for the first static transform of each frame, and for the odometry's names of
// the frames. They hold from the bag's start, though a recorder may find their topics seconds after the sensors'.
func (d *Drive) findStatics(ctx context.Context) error {
	if topic := d.recorded(d.topics[d.settings.Odometry.Topic], odometryType); topic != nil {
		data, err := d.First(ctx, topic)
		if err != nil {
			return err
		}
		if m := new(rosmsgs.Odometry); cdr.Unmarshal(data, m) == nil {
			d.firstOdometry = m
		}
	}
	if !d.hasTFOn(d.tf.Static) {
		return nil
	}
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
	if d.firstOdometry != nil {
		locator.NameAfter(d.firstOdometry)
	}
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
		case isTFType(message.Topic.Type) && cdr.Unmarshal(message.Data, &transforms) == nil:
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

// motions has the latest stamp of each link from odom, by its child.
type motions map[string]time.Time

// clockReset is more than transforms are ever overtaken by later ones.
const clockReset = 2 * time.Second

// note tells whether the robot's clock has been set back, as when a simulator is reset.
func (m motions) note(transforms *rosmsgs.TFMessage, frames locate.Frames) (reset bool) {
	for _, link := range transforms.Transforms {
		parent, child, stamp := tf.Name(link.Header.FrameID), tf.Name(link.ChildFrameID), locate.Stamp(link.Header)
		if latest, known := m[child]; (parent == frames.Odom || child == frames.Base) && (known || len(m) < maxLinks) {
			m[child] = stamp
			reset = reset || latest.Sub(stamp) > clockReset
		}
	}
	return reset
}
