package motor

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/nav2"
)

// nav2Places is the base that sends Nav2 to named poses, by any path. It has no grid: perception says where the robot has got to.
type nav2Places struct {
	client *nav2.Client
	safety *safety
	goals  map[string]nav2.Goal
}

func newNav2Places(n *node.Node, client *nav2.Client, safety *safety) *nav2Places {
	v := &nav2Places{client: client, safety: safety, goals: map[string]nav2.Goal{}}
	frame := node.Declare(n, node.Param[string]{
		Name: "map_frame", Default: "map", Description: "The frame that the places are in",
		Check: func(frame string) error {
			if frame == "" {
				return errors.New("the places need a frame")
			}
			return nil
		},
	})
	for _, place := range n.GivenUnder(params.Places) {
		name := params.Places + "." + place
		if atom, err := label.ParseAtom("go("+place+")", nil); err != nil || len(atom.Arguments) != 1 || label.IsVariable(place) {
			n.Fail(n.Blame(name, errors.New("a place is an object, so its name has no comma or bracket and does not begin with ?")))
		} else if !n.Given(name) {
			n.Fail(n.Blame(name, errors.New("a place is a list of three numbers: x, y and yaw")))
		}
		v.goals[place] = nav2.Goal{Frame: frame, Pose: feed.Pose(n, name, 1e7, "The x, y and yaw of a place, in metres and radians")}
	}
	return v
}

func (v *nav2Places) begin(to target, done func(result uint8)) {
	if to.opensRun() {
		done(msgs.ActuatorFeedbackDone)
		return
	}
	place := to.objects[0]
	goal, known := v.goals[place]
	if !known { // to go on would be to try it for ever
		v.safety.disarm(fmt.Errorf("%s has no pose for %.40q%s", params.Places, place, suggest.Hint(place, slices.Sorted(maps.Keys(v.goals)))))
		return
	}
	v.client.Go(goal, func(outcome nav2.Outcome, err error) {
		switch {
		case err != nil:
			v.client.Complain(err)
			done(msgs.ActuatorFeedbackInterrupted)
		case outcome.Blocked:
			done(msgs.ActuatorFeedbackFailed)
		default:
			done(msgs.ActuatorFeedbackDone)
		}
	})
}

func (v *nav2Places) halt()  { v.client.Halt() }
func (v *nav2Places) yield() {} // between moves it sends nothing
