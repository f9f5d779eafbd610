package motor_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

// The parameters of the skill "do", as each kind.
var (
	asAction  = []string{"action:=work", "type:=snn_agent_msgs/Reach"}
	asService = []string{"service:=switch", "type:=std_srvs/srv/SetBool"}
	asMessage = []string{"topic:=nudge", "type:=geometry_msgs/TwistStamped"}
)

func skill(kind []string, more ...string) (parameters []string) {
	for _, parameter := range append(kind, more...) {
		parameters = append(parameters, "skills.do."+parameter)
	}
	return parameters
}

// workshop logs each request. Its action does what the goal's first feature says.
var workshop = node.Definition{Name: "workshop", Setup: func(n *node.Node) error {
	node.Serve(n, "switch", func(request *rosmsgs.SetBoolRequest) *rosmsgs.SetBoolResponse {
		n.Log().Info("request")
		time.Sleep(time.Second)
		return &rosmsgs.SetBoolResponse{Success: request.Data, Message: "it is dark"}
	})
	var server *node.ActionServer[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback]
	server = node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](n, "work", node.Action[msgs.ReachGoal]{
		Check: func(goal *msgs.ReachGoal) error {
			n.Log().Info("request")
			if goal.Features[0] == "reject" {
				return errors.New("as ordered")
			}
			return nil
		},
		Begin: func(handle node.GoalHandle, goal *msgs.ReachGoal) {
			switch result := (msgs.ReachResult{Outcome: msgs.ReachResultReached, Moves: 3}); goal.Features[0] {
			case "succeed":
				n.After(5*time.Second, func() { server.Succeed(handle, result) })
			case "abort":
				server.Abort(handle, result)
			}
		},
		Cancel: func(handle node.GoalHandle) {
			n.Log().Info("canceled")
			server.Canceled(handle, msgs.ReachResult{})
		},
	})
	return nil
}}

func (r *robot) expectLogged(text string, times int) {
	r.t.Helper()
	r.obey()
	if got := strings.Count(r.Logs(), text); got != times {
		r.t.Errorf("%q is logged %d times, want %d", text, got, times)
	}
}

func TestWhatCountsAsASkillsFailure(t *testing.T) {
	const done, failed, void = msgs.MotorActivityDone, msgs.MotorActivityFailed, msgs.MotorActivityInterrupted
	order := func(text string, more ...string) []string {
		return skill(asAction, append(more, "fields.features:="+text)...)
	}
	for _, c := range []struct {
		parameters []string
		want       uint8
	}{
		{order("succeed"), done},
		{order("abort"), failed},
		{order("reject"), failed},
		{order("hang", "timeout:=2"), void},
		{order("hang", "timeout:=2", "failure:=timeout"), failed},
		{order("reject", "failure:=[aborted]"), void},
		{order("succeed", "failure:=outcome != REACHED"), done},
		{order("succeed", "failure:=[moves > 3, moves < 3]"), done},
		{order("succeed", "failure:=moves >= 3"), failed},
		{order("abort", "failure:=moves<=3"), failed},
		{order("succeed", "failure:=moves > 2 and outcome == REACHED"), failed},
		{order("succeed", "failure:=moves > 2 and outcome != REACHED"), done},
		{skill(asService, "fields.data:=true"), done},
		{skill(asService, "fields:='{data: True}'"), done},
		{skill(asService), failed},
		{skill(asService, "failure:=['']"), done},
		{skill(asService, "fields.data:=true", "failure:=message == 'it is dark'"), failed},
		{skill(asService, "timeout:=0.5"), void},
	} {
		t.Run(strings.Join(c.parameters[2:], " "), func(t *testing.T) {
			withRobot(t, append(c.parameters, "base:=none", "repeat_period:=0.2"), func(_ *testing.T, r *robot) {
				r.Start(workshop)
				r.arm()
				r.choose("do")
				r.expect(1, c.want, home)
				r.pass(3 * time.Second)
				r.expectLogged("[workshop]: request", 1)
			})
		})
	}
}

func TestAMessageGoesOnceToWhoeverListensThen(t *testing.T) {
	parameters := skill(asMessage, "fields.twist.linear.x:=1", "fields.twist.angular:='{z: -2}'", "fields.header.frame_id:=arm", "wait:=3")
	withRobot(t, append(parameters, "base:=none"), func(t *testing.T, r *robot) {
		r.arm()
		r.choose("do")
		r.expectStatus("skill do", fault, "waiting, as /nudge has no subscriber")
		heard := nodetest.Listen[rosmsgs.TwistStamped](r.Graph, "nudge")
		r.expect(1, msgs.MotorActivityDone, home)
		got := heard.Drain()
		want := rosmsgs.Twist{Linear: rosmsgs.Vector3{X: 1}, Angular: rosmsgs.Vector3{Z: -2}}
		if len(got) != 1 || got[0].Twist != want || got[0].Header.FrameID != "arm" {
			t.Fatalf("it sent %+v", got)
		}
		if waited := time.Since(node.Time(got[0].Header.Stamp)); waited < 3*time.Second || waited > 3*time.Second+2*tick {
			t.Errorf("the move ended %v after the message's stamp", waited)
		}
	})
}

// named gives a skill another name than "do".
func named(name string, parameters []string) []string {
	for i := range parameters {
		parameters[i] = strings.Replace(parameters[i], ".do.", "."+name+".", 1)
	}
	return append(parameters, "base:=none")
}

func TestASkillSendsTheNamesOfItsObjects(t *testing.T) {
	parameters := skill(asMessage, "fields.header.frame_id:=$2/$1_link", "fields.twist.linear.x:=$2", "fields.twist.angular:='{z: -$2}'")
	withRobot(t, named("push(?is_thing,?)", parameters), func(t *testing.T, r *robot) {
		heard := nodetest.Listen[rosmsgs.TwistStamped](r.Graph, "nudge")
		r.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"push(?is_thing, ?)"}})
		r.arm()
		for i, thing := range []string{"cup", "$2", "a: {b}"} {
			r.choose(fmt.Sprintf("push(%s,%d)", thing, i))
			r.expect(uint64(i+1), msgs.MotorActivityDone, home)
			want := rosmsgs.Twist{Linear: rosmsgs.Vector3{X: float64(i)}, Angular: rosmsgs.Vector3{Z: -float64(i)}}
			if got := heard.Next(); got.Header.FrameID != fmt.Sprintf("%d/%s_link", i, thing) || got.Twist != want {
				t.Errorf("for %s it sent %+v", thing, got)
			}
		}
		r.choose("push(cup,far)")
		r.expect(4, msgs.MotorActivityInterrupted, home)
		r.expectStatus("skill push(?is_thing,?)", warning, `"far" is no float64`)
		r.choose("push(?is_thing,1)")
		r.expect(5, msgs.MotorActivityInterrupted, home)
		r.expectLogged("will never be chosen", 0)
		if sent := heard.Drain(); len(sent) > 0 {
			t.Errorf("it sent %+v", sent)
		}
	})
}

func TestOnlyASkillWithArgumentsHasThemInItsFields(t *testing.T) {
	withRobot(t, append(skill(asMessage, "fields.header.frame_id:=$1"), "base:=none"), func(t *testing.T, r *robot) {
		heard := nodetest.Listen[rosmsgs.TwistStamped](r.Graph, "nudge")
		r.arm()
		r.choose("do")
		r.expect(1, msgs.MotorActivityDone, home)
		if got := heard.Next().Header.FrameID; got != "$1" {
			t.Errorf("it sent %q", got)
		}
	})
	withRobot(t, named("do(?)", skill(asMessage, "fields.header.frame_id:=cup")), func(_ *testing.T, r *robot) {
		r.expectLogged("it sends the same for every object", 1)
	})
}

func TestASkillWithNoServerDoesNotHoldTheAgentUpForGood(t *testing.T) {
	withRobot(t, append(skill(asService, "failure:=timeout"), "base:=none"), func(_ *testing.T, r *robot) {
		r.arm()
		r.choose("do")
		r.expect(1, msgs.MotorActivityInterrupted, home)
		r.expectStatus("skill do", warning, "/switch has no server")
		r.Start(workshop)
		r.pass(5 * time.Second)
		r.expectLogged("[workshop]: request", 0)
	})
}

func TestSkillsNeedArmingAndDisarmingCancelsThem(t *testing.T) {
	withRobot(t, append(skill(asAction, "fields.features:=hang"), "base:=none"), func(_ *testing.T, r *robot) {
		r.Start(workshop)
		r.choose("do")
		r.pass(time.Second)
		r.expectLogged("[workshop]: request", 0)
		r.arm()
		r.choose("do")
		r.pass(time.Second)
		r.setArmed(false)
		r.expectLogged("[workshop]: canceled", 1)
		r.expect(1, msgs.MotorActivityInterrupted, home)
		r.arm()
		r.pass(5 * time.Second)
		r.expectLogged("[workshop]: request", 1)
	})
}

func TestTheWheelsLeaveTheRobotToASkillAndGoOnFromThere(t *testing.T) {
	withRobot(t, skill(asAction, "fields.features:=succeed"), func(t *testing.T, r *robot) {
		r.Start(workshop)
		r.arm()
		r.choose("do")
		r.pass(tick)
		velocities := nodetest.Listen[rosmsgs.TwistStamped](r.Graph, "cmd_vel")
		docked := planar.Vector{X: 1.1, Y: 0.45}
		r.pose.Position = docked
		r.expect(1, msgs.MotorActivityDone, docked)
		if sent := velocities.Drain(); len(sent) > 0 {
			t.Errorf("the wheels sent %d velocities meanwhile", len(sent))
		}
		r.choose("E")
		r.expect(2, msgs.MotorActivityDone, planar.Vector{X: 1.5, Y: 0.5})
	})
}

func TestSkillsAreHeldAgainstTheMemorysActivities(t *testing.T) {
	withRobot(t, append(skill(asService), "base:=none"), func(t *testing.T, r *robot) {
		r.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"N"}})
		if err := r.node.Wait(); !strings.Contains(fmt.Sprint(err), `have no move "N"`) {
			t.Errorf("it ended with %v", err)
		}
		r.expectLogged(`the skill "do" will never be chosen`, 1)
	})
	withRobot(t, append(skill(asService), "base:=none"), func(t *testing.T, r *robot) {
		r.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"do", "do(?)"}})
		if err := r.node.Wait(); !strings.Contains(fmt.Sprint(err), `have no move "do(?)"`) {
			t.Errorf("it ended with %v", err)
		}
	})
}

func TestBadSkillsAreRefused(t *testing.T) {
	t.Setenv("AMENT_PREFIX_PATH", "")
	for want, parameters := range map[string][]string{
		"exactly one of action, service and topic":        skill(asAction, "topic:=nudge"),
		"no dot in its name":                              {"skills.a.b.topic:=nudge"},
		`of the form package/srv/Type, not ""`:            skill(asService[:1:1]),
		"of the form package/action/Type":                 skill(asAction, "type:=std_srvs/srv/SetBool"),
		"no sourced ROS 2 workspace has the package arms": skill(asAction, "type:=arms/Grip"),
		`no field "date" (did you mean "data"?)`:          skill(asService, "fields.date:=true"),
		`twist.linear.x: "fast" is no float64`:            skill(asMessage, "fields:='{twist: {linear: {x: fast}}}'"),
		"it must name fields":                             skill(asService, "fields:='true'"),
		"both as a whole and field by field":              skill(asService, "fields:='{}'", "fields.data:=true"),
		"it takes a value, and no fields":                 skill(asService, "fields.data.on:=true"),
		"a message gets no answer":                        skill(asMessage, "failure:=timeout"),
		"only an action's goal can be aborted":            skill(asService, "failure:=aborted"),
		"nor a comparison":                                skill(asService, "failure:=success = false"),
		`did you mean "success"?`:                         skill(asService, "failure:=succss == false"),
		"takes only == and !=":                            skill(asService, "failure:=message > a"),
		`"many" is no uint64`:                             skill(asAction, "failure:=moves > many"),
		`no constant; did you mean "REACHED"?`:            skill(asAction, "failure:=outcome != REACHD"),
		"there is no argument $2":                         named("do(?)", skill(asMessage, "fields.header.frame_id:=$2")),
		"there is no argument $0":                         named("do(?)", skill(asMessage, "fields:='{header: {frame_id: $0}}'")),
		"has a ( with no ) after it":                      named("do(?x", skill(asMessage)),
		"is named like pick(?is_thing)":                   named("do(?x)s", skill(asMessage)),
		`cannot be told from the skill "do(?a)"`:          append(named("do(?a)", skill(asMessage)), named("do(?b)", skill(asMessage))...),
		"for skills alone set base to none":               append(skill(asService), "base:=actuator"),
		"with no base the robot needs skills":             {"base:=none"},
	} {
		if err := nodetest.New(t).Refusal(motor.Node, arguments(parameters...)...); !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", parameters, err, want)
		}
	}
}
