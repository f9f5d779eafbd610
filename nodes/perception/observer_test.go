package perception_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/perception"
)

const (
	period = 90 * time.Millisecond
	// nothing is what observe returns if the loop stands still.
	nothing = "(no observation)"
)

// readings gives each topic's message.
type readings map[string]transport.Message

type rig struct {
	*nodetest.Graph
	t           *testing.T
	features    *nodetest.Inbox[*msgs.FeatureSet]
	diagnostics *nodetest.Inbox[*rosmsgs.DiagnosticArray]
	step        uint64
}

func parameterFile(t *testing.T, parameters string) string {
	path := filepath.Join(t.TempDir(), "robot.yaml")
	require.NoError(t, os.WriteFile(path, []byte("perception:\n  ros__parameters: {"+parameters+"}"), 0o600))
	return path
}

func onRig(t *testing.T, parameters string, test func(*testing.T, *rig)) {
	onRigWithFile(t, parameterFile(t, parameters), test)
}

func onRigWithFile(t *testing.T, file string, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		r := &rig{
			Graph: g, t: t,
			features:    nodetest.Listen[msgs.FeatureSet](g, protocol.Features),
			diagnostics: nodetest.Listen[rosmsgs.DiagnosticArray](g, protocol.Diagnostics),
		}
		g.Start(perception.Node, "--params-file", file)
		test(t, r)
	})
}

func now() msgs.Header { return msgs.Header{Stamp: node.Stamp(time.Now())} }

func text(labels string) readings { return readings{"in": &rosmsgs.String{Data: labels}} }

func (r *rig) endMove() {
	r.step++
	r.Publish(protocol.Proprioception, &msgs.MotorActivity{Header: now(), Run: 1, Step: r.step})
	synctest.Wait()
}

func (r *rig) send(all readings) {
	for topic, message := range all {
		r.Publish(topic, message)
	}
	time.Sleep(period)
	synctest.Wait()
}

// observe sends readings until there are features, or for ten seconds.
func (r *rig) observe(sense func(i int) readings) string {
	r.t.Helper()
	for i := range int(10 * time.Second / period) {
		r.send(sense(i))
		for _, f := range r.features.Drain() {
			if f.Run != 1 || f.Step != r.step {
				r.t.Errorf("at step %d came %+v", r.step, f)
			}
			return strings.Join(f.Features, " ")
		}
	}
	return nothing
}

func (r *rig) expect(want string, sense func(i int) readings) {
	r.t.Helper()
	if got := r.observe(sense); got != want {
		r.t.Errorf("observed %q, not %q", got, want)
	}
}

func (r *rig) expectStatus(part string, level uint8, says string) {
	r.t.Helper()
	all := r.diagnostics.Drain()
	for _, status := range all[len(all)-1].Status {
		if status.Name == "perception: "+part && status.Level == level && strings.Contains(status.Message, says) {
			return
		}
	}
	r.t.Errorf("%s does not say %q at level %d: %+v", part, says, level, all[len(all)-1].Status)
}

func steady(all readings) func(int) readings { return func(int) readings { return all } }

func TestEachTypeOfSource(t *testing.T) {
	person, cat := rosmsgs.ObjectHypothesis{ClassID: "person", Score: 0.9}, rosmsgs.ObjectHypothesis{ClassID: "cat", Score: 0.6}
	const scored = `, min_score: 0.7, rename: ["person -> Found"]`
	for source, message := range map[string]transport.Message{
		"vision_msgs/Classification" + scored: &rosmsgs.Classification{Results: []rosmsgs.ObjectHypothesis{cat, person}},
		"vision_msgs/msg/Detection2DArray" + scored: &rosmsgs.Detection2DArray{Detections: []rosmsgs.Detection2D{
			{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: cat}}},
			{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: person}}},
		}},
		"snn_agent_msgs/Detections" + scored:                 &msgs.Detections{Labels: []string{"cat", "person"}, Scores: []float64{0.6, 0.9}},
		"std_msgs/String, allow: [Found]":                    &rosmsgs.String{Data: "cat, Found"},
		"std_msgs/Bool, feature: Found":                      &rosmsgs.Bool{Data: true},
		"std_msgs/Float32, feature: Found, above: 1":         &rosmsgs.Float32{Data: 2},
		"std_msgs/Float64, feature: Found, below: -1":        &rosmsgs.Float64{Data: -2},
		"sensor_msgs/Temperature, feature: Found, above: 30": &rosmsgs.Temperature{Temperature: 31},
		"sensor_msgs/Range, feature: Found, above: 0.5":      &rosmsgs.Range{MaxRange: 2, Range: 1},
	} {
		t.Run(source, func(t *testing.T) {
			onRig(t, "sources: {s: {topic: in, type: "+source+"}}", func(_ *testing.T, r *rig) {
				r.endMove()
				r.expect("Found", steady(readings{"in": message}))
				empty, _ := rosmsgs.New(message.ROSType())
				if ranger, ok := empty.(*rosmsgs.Range); ok {
					ranger.MaxRange = 2
				}
				r.endMove()
				r.expect("", steady(readings{"in": empty}))
			})
		})
	}
}

const oneText = `defaults: ["OK, KO"], sources: {floor: {topic: in, type: std_msgs/String}}`

func TestReadingsVoteAgainstFlicker(t *testing.T) {
	onRig(t, oneText, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect("KO", func(i int) readings { return text([]string{"KO", "KO", "KO", "Ghost"}[i%4]) })
		r.endMove()
		r.expect("OK", func(i int) readings { return text([]string{"", "", "", "KO"}[i%4]) })
	})
}

func TestReadingsFromBeforeTheMoveEndedHaveNoVote(t *testing.T) {
	onRig(t, "vote_share: 0.0, sources: {slow: {topic: in, type: snn_agent_msgs/Detections}}", func(_ *testing.T, r *rig) {
		var ended time.Time
		late := func(int) readings {
			made, label := time.Now().Add(-time.Second), "There"
			if !ended.IsZero() && made.Sub(ended) >= 200*time.Millisecond {
				label = "Here"
			}
			return readings{"in": &msgs.Detections{Header: msgs.Header{Stamp: node.Stamp(made)}, Labels: []string{label}}}
		}
		r.expect(nothing, late)
		ended = time.Now()
		r.endMove()
		r.expect("Here", late)
	})
}

func TestHysteresisJoinsObservationsAndIgnoresTheWayBetween(t *testing.T) {
	onRig(t, "sources: {s: {topic: in, type: std_msgs/Float64, feature: Hot, above: 30, hysteresis: 2}}", func(_ *testing.T, r *rig) {
		for _, place := range []struct {
			onTheWay, there float64
			want            string
		}{{99, 29, ""}, {0, 31, "Hot"}, {0, 29, "Hot"}, {99, 27, ""}} {
			r.send(readings{"in": &rosmsgs.Float64{Data: place.onTheWay}})
			r.endMove()
			r.expect(place.want, steady(readings{"in": &rosmsgs.Float64{Data: place.there}}))
		}
	})
}

func TestADeadSourceStopsTheLoopAndIsNamed(t *testing.T) {
	const sources = `defaults: ["OK, KO"], sources: {
    floor: {topic: in, type: std_msgs/String}, heat: {topic: heat, type: sensor_msgs/Temperature, feature: Hot, above: 30}}`
	heat := func(header msgs.Header, degrees float64) transport.Message {
		return &rosmsgs.Temperature{Header: header, Temperature: degrees}
	}
	for says, dead := range map[string]func() transport.Message{
		"nobody publishes /heat":                     nil,
		"publishes std_msgs/msg/Float64":             func() transport.Message { return &rosmsgs.Float64{} },
		"its value is NaN":                           func() transport.Message { return heat(now(), math.NaN()) },
		"its stamp does not advance":                 func() transport.Message { return heat(msgs.Header{Stamp: msgs.Time{Sec: math.MaxInt32}}, 0) },
		"check the delay, the hosts' clocks and use": func() transport.Message { return heat(msgs.Header{Stamp: node.Stamp(time.Now().Add(-time.Hour))}, 0) },
	} {
		t.Run(says, func(t *testing.T) {
			onRig(t, sources, func(t *testing.T, r *rig) {
				r.endMove()
				r.expect(nothing, func(int) readings {
					all := text("KO")
					if dead != nil {
						all["heat"] = dead()
					}
					return all
				})
				r.expectStatus("source heat", rosmsgs.DiagnosticStatusError, says)
				if !strings.Contains(r.Logs(), "nothing is observed or learned without heat") {
					t.Error("the log does not name it")
				}
				// What the other source said meanwhile is forgotten.
				r.expect("Hot OK", func(int) readings { return readings{"in": &rosmsgs.String{}, "heat": heat(now(), 31)} })
			})
		})
	}
}

func TestASourceThatDiesBetweenMovesIsNoEmptyWorld(t *testing.T) {
	onRig(t, oneText, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect("KO", steady(text("KO")))
		r.endMove()
		r.expect(nothing, steady(nil))
		r.expectStatus("source floor", rosmsgs.DiagnosticStatusError, "/test is silent on /in")
	})
}

func TestAnOptionalSourceMayBeSilent(t *testing.T) {
	const sources = `sources: {floor: {topic: in, type: std_msgs/String}, bell: {topic: bell, type: std_msgs/Bool, feature: Sound, required: false}}`
	onRig(t, sources, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect("KO", steady(text("KO")))
		r.expect(nothing, steady(text("KO")))
		r.expectStatus("source bell", rosmsgs.DiagnosticStatusWarn, "nobody publishes /bell")
		r.endMove()
		r.expect("Sound", steady(readings{"in": &rosmsgs.String{}, "bell": &rosmsgs.Bool{Data: true}}))
		r.expect(nothing, steady(text("KO")))
		r.expectStatus("source bell", rosmsgs.DiagnosticStatusOK, "silent")
	})
}

func TestWallsNeedTheHeading(t *testing.T) {
	onRig(t, "sources: {walls: {topic: scan, type: sensor_msgs/LaserScan, mount: [0.0, 0.0, 1.5708]}}", func(_ *testing.T, r *rig) {
		// The robot faces north, and its laser to its left.
		facingNorth := &rosmsgs.Odometry{}
		facingNorth.Pose.Pose.Orientation = rosmsgs.Quaternion{Z: math.Sqrt2 / 2, W: math.Sqrt2 / 2}
		scan := &rosmsgs.LaserScan{AngleIncrement: math.Pi / 2, RangeMax: 3, Ranges: []float32{0.25, 2, 2, 2}}
		r.endMove()
		r.expect(nothing, steady(readings{"scan": scan}))
		r.expectStatus("odometry", rosmsgs.DiagnosticStatusError, "nobody publishes /odom")
		r.expect("WestWall", steady(readings{"scan": scan, "odom": facingNorth}))
	})
}

func TestARepeatIsAnsweredAsBeforeAndANewStepReplacesTheOld(t *testing.T) {
	onRig(t, oneText, func(_ *testing.T, r *rig) {
		repeat := func() {
			r.step--
			r.endMove()
		}
		r.endMove()
		r.expect(nothing, steady(nil))
		r.endMove()
		r.expect("KO", func(int) readings { repeat(); return text("KO") })
		repeat()
		r.expect("KO", steady(text("")))
	})
}

func TestObservationFollowsSimulatedTime(t *testing.T) {
	onRig(t, "use_sim_time: true, "+oneText, func(_ *testing.T, r *rig) {
		from := func(start int64) func(int) readings {
			return func(i int) readings {
				r.Publish("/clock", &rosmsgs.Clock{Clock: node.Stamp(time.Unix(start, int64(i)*int64(period)))})
				return text("KO")
			}
		}
		r.endMove()
		r.expect(nothing, steady(text("KO")))
		r.expectStatus("source floor", rosmsgs.DiagnosticStatusError, "no time has come on /clock")
		r.expect("KO", from(5000))
		r.endMove()
		r.expect("KO", from(10)) // the simulator was reset
	})
}

func TestBadSourcesAreRefused(t *testing.T) {
	source := func(keys string) string { return "sources: {s: {topic: in, type: " + keys + "}}" }
	for parameters, says := range map[string]string{
		"sources: {s: {type: std_msgs/String}}":                      "it needs a topic",
		"sources: {s: {topic: in}}":                                  "it needs a type",
		source("std_msgs/Strng"):                                     `did you mean "std_msgs/msg/String"`,
		source("std_msgs/String, alow: [a]"):                         `did you mean "sources.s.allow"`,
		source("std_msgs/String, rename: [a]"):                       "is not of the form",
		source(`std_msgs/String, rename: ["a -> b", "a -> c"]`):      "renamed twice",
		source("std_msgs/String, required: false"):                   "at least one must be required",
		source("std_msgs/Bool"):                                      "it needs a feature",
		source("std_msgs/Bool, feature: N"):                          "quote it",
		source("std_msgs/Float32, feature: Hot"):                     "either above or below",
		source("std_msgs/Float32, feature: Hot, above: 1, below: 2"): "either above or below",
		source("sensor_msgs/LaserScan, walls: [a, b]"):               "must be four features",
		source("cel"):               `did you mean "cell"`,
		source("nav_msgs/Odometry"): "it needs a field path in labels or in value, or templates in atoms; nav_msgs/msg/Odometry has header, child_frame_id, pose, twist",
		source("sensor_msgs/BatteryState, feature: Low, below: 1, value: percent"):             "has header, voltage, temperature, current, charge",
		source("nav_msgs/Odometry, feature: Fast, above: 1, value: twist.twist.linear"):        "must lead to a number or a bool, but geometry_msgs/msg/Vector3 has x, y, z",
		source("std_msgs/Float64, labels: data"):                                               "must lead to text or an integer, but data is a float64",
		source("std_msgs/String, labels: data, value: data"):                                   "labels or value, not both",
		source(`std_msgs/String, labels: ""`):                                                  "it must be a field path",
		source("std_msgs/String, min_score: 0.5"):                                              "no use without scores",
		source("std_msgs/String, view: [-1.0, 1.0]"):                                           "no use without positions or per_cell",
		source("std_msgs/String, per_cell: true, view: [1.0, -1.0]"):                           "must be two angles",
		source("std_msgs/Bool, feature: Lit, above: 1"):                                        "this value is a bool",
		source(`vision_msgs/Detection2DArray, labels: "detections[].id"`):                      "a label would have several",
		source(`vision_msgs/Detection2DArray, positions: "detections[].bbox.center.position"`): "a point with x, y and z",
		source("std_msgs/String") + ", defaults: [OK, KO]":                                     `such as "OK, KO"`,
	} {
		err := nodetest.New(t).Refusal(perception.Node, "--params-file", parameterFile(t, parameters))
		if !strings.Contains(err.Error(), says) || !strings.Contains(err.Error(), "robot.yaml:2") {
			t.Errorf("%s gives %v", parameters, err)
		}
	}
}
