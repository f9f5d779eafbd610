package perception_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/perception"
)

const pyrobosimMessages = "../../tools/ros/standins/pyrobosim_msgs"

func worldState(t *testing.T, fields cdr.Fields) transport.Message {
	definition, err := rosmsgs.Find("pyrobosim_msgs/msg/WorldState")
	require.NoError(t, err)
	message, err := node.Serialize(definition, fields)
	require.NoError(t, err)
	return message
}

func TestTemplates(t *testing.T) {
	nodetest.Install(t, pyrobosimMessages)
	type f = cdr.Fields
	state := worldState(t, f{
		"robots": []any{f{"name": "rob", "battery_level": 12, "pose": f{"position": f{"x": 1, "y": 1}}}},
		"objects": []any{
			f{"name": "cup", "parent": "desk", "pose": f{"position": f{"x": 3, "y": 1}}},
			f{"name": "pen", "parent": "rob", "pose": f{"position": f{"x": 9}}},
		},
		"locations": []any{f{"name": "bar", "spawns": []any{"left", "right"}, "is_open": true}, f{"name": "bin"}},
	})
	for template, want := range map[string]string{
		"lies({name}, {parent}) for objects[]":                                  "lies(cup,desk) lies(pen,rob)",
		"lies({objects[].name},{objects[].parent})":                             "lies(cup,desk) lies(pen,rob)",
		"on_{parent}({name}) for objects[] if parent != rob":                    "on_desk(cup)",
		"sees({robots[0].name},{name}) for objects[] if pose.position.x > 5":    "sees(rob,pen)",
		"part({spawns[]},{name}), is({name}) for locations[]":                   "is(bar) is(bin) part(left,bar) part(right,bar)",
		"{name}={is_open} for locations[] if spawns[] == right":                 "bar=true",
		"first({spawns[0]}) for locations[]":                                    "first(left)",
		"battery=low for robots[] if battery_level > 0 and battery_level <= 20": "battery=low",
		"battery=dead if robots[0].battery_level <= 0":                          "",
		"Company if robots[1].name != rob":                                      "",
		"is({name}), in({name},{region(pose.position)}) for objects[]":          "in(cup,flat) in(cup,hall) is(cup) is(pen)",
		"at({region(robots[0].pose.position)})":                                 "at(flat) at(kitchen)",
		"pair({objects[].name},{locations[].name})":                             "pair(cup,bar) pair(pen,bin)",
		"pair({objects[].name},{robots[].name})":                                nothing,
	} {
		t.Run(template, func(t *testing.T) {
			const regions = "regions: {kitchen: [2.0, 0.0, 0.0, 2.0], hall: [3.0, 1.2, 0.5], flat: [0.0, 0.0, 8.0, 0.0, 0.0, 4.0]}"
			onRig(t, regions+`, sources: {s: {topic: in, type: pyrobosim_msgs/WorldState, atoms: ["`+template+`"]}}`, func(_ *testing.T, r *rig) {
				r.endMove()
				r.expect(want, steady(readings{"in": state}))
			})
		})
	}
}

func TestAValueThatMakesNoSoundAtomIsWarnedOf(t *testing.T) {
	for _, name := range []string{"", "a,b", "cup)", "?x", " cup", "not here", "a\nb", strings.Repeat("a", 254)} {
		onRig(t, `sources: {s: {topic: in, type: snn_agent_msgs/Detections, atoms: ["is({labels[]})"]}}`, func(t *testing.T, r *rig) {
			r.endMove()
			unsound := steady(readings{"in": &msgs.Detections{Labels: []string{name, "cell phone"}}})
			r.expect("is(cell phone)", unsound)
			r.expect(nothing, unsound)
			r.expectStatus("source s", rosmsgs.DiagnosticStatusWarn, `"is({labels[]})" gives no atom`)
			require.Equal(t, 1, strings.Count(r.Logs(), "source s: it leaves something out"))
		})
	}
}

func TestANumberThatIsNaNIsInNoBand(t *testing.T) {
	onRig(t, `sources: {s: {topic: in, type: std_msgs/Float64, atoms: ["Low if data < 0.2"]}}`, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect(nothing, steady(readings{"in": &rosmsgs.Float64{Data: math.NaN()}}))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusError, "data is NaN")
	})
}

func TestASlipInATemplateIsNamedWithItsLine(t *testing.T) {
	nodetest.Install(t, pyrobosimMessages)
	for template, want := range map[string]string{
		"lies({nam},{parent}) for objects[]":        `in {nam}: there is no field "nam" (did you mean "name"?)`,
		"is({name}) for objects":                    "objects is an array",
		"is({}) for objects[]":                      "is not of the form name",
		"is({name) for objects[]":                   "{ and } do not pair",
		"is({name} for objects[]":                   "has a ( with no ) after it",
		"is({name},) for objects[]":                 "has an empty argument",
		"is(?x)":                                    "is not of the form",
		"is({objects[].name}) fro objects[]":        "is not of the form",
		"Low when robots[0].battery_level < 3":      "is not of the form",
		"is({pose}) for objects[]":                  "it must lead to text",
		"battery={battery_level} for robots[]":      "a float64 names no object",
		"is({name}) for locations[].spawns[]":       "cannot follow for",
		"is({name}) for objects[] if parent = desk": "after if: it is no comparison",
		"is({name}) for objects[] if parent > desk": "takes only == and !=",
		"A for objects[] if name == a or name == b": "quote a value that has spaces",
		"A if objects[].name == a for objects[]":    "quote a value that has spaces",
		"in({region(name)}) for objects[]":          "it must lead to a point",
		"in({region(pose.position)}) for objects[]": "there are no regions",
		" ": "it has no atom",
	} {
		file := filepath.Join(t.TempDir(), "robot.yaml")
		require.NoError(t, os.WriteFile(file, []byte(`perception:
  ros__parameters:
    sources.s: {topic: in, type: pyrobosim_msgs/WorldState}
    sources.s.atoms:
      - "is({name}) for objects[]"
      - "`+template+`"`), 0o600))
		err := nodetest.New(t).Refusal(perception.Node, "--params-file", file)
		require.ErrorContains(t, err, `robot.yaml:6: parameter "sources.s.atoms": the template`, template)
		require.ErrorContains(t, err, want, template)
	}
}

func TestBadRegionsFactsAndServicesAreRefused(t *testing.T) {
	const (
		here  = "sources: {s: {type: region}}, "
		state = "sources: {s: {service: state, labels: message, "
	)
	for parameters, want := range map[string]string{
		here:                                                                           "there are no regions",
		here + "regions: [0.0, 0.0, 1.0]":                                              "each needs a name",
		here + "regions: {a: [0.0, 0.0]}":                                              "must be x, y and a radius",
		here + "regions: {a: [0.0, 0.0, -1.0]}":                                        "it has no area",
		here + "regions: {a: [0.0, 1.0, 5.0, 1.0]}":                                    "it has no area",
		here + "regions: {'a,b': [0.0, 0.0, 1.0]}":                                     "has a bracket or a comma",
		cellSource + ", facts: ['is(a']":                                               "has a ( with no )",
		cellSource + ", facts: ['is(?x)']":                                             "is no fact",
		state + "type: std_srvs/msg/Trigger}}":                                         "of the form package/srv/Type",
		state + "type: std_srvs/Trigger, topic: in}}":                                  "a topic or a service, not both",
		state + "type: std_srvs/Trigger, atoms: [A]}}":                                 "atoms in place of labels",
		state + "type: std_srvs/Trigger, failure: [aborted]}}":                         "it is no comparison",
		state + "type: std_srvs/SetBool, fields: {date: 1}}}":                          `did you mean "data"?`,
		"sources: {s: {topic: in, type: std_msgs/String, atoms: [A], remember: true}}": "no use without a {region(PATH)}",
	} {
		require.ErrorContains(t, nodetest.New(t).Refusal(perception.Node, "--params-file", parameterFile(t, parameters)), want)
	}
}

const flat = "regions: {kitchen: [0.0, -2.0, 4.0, 2.0], hall: [4.0, -2.0, 8.0, 2.0]}, "

// standing puts the robot on the map, where odom lies a metre to the east.
func standing(x, heading float64) readings {
	return readings{"/tf": transforms(link("map", "odom", 0, tf.Planar(1, 0, 0)), link("odom", "base_link", 0, tf.Planar(x-1, 0, heading)))}
}

func TestTheRobotsRegionIsFoundOnTheMapAlone(t *testing.T) {
	onRig(t, flat+`facts: ["Day, wet( hall )"], sources: {place: {type: region}}`, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect(nothing, func(int) readings { return readings{"odom": odometryAt(1, 0)} })
		r.expectStatus("odometry", rosmsgs.DiagnosticStatusError, "cannot be placed in map")
		for x, at := range map[float64]string{3.9: "at(kitchen) ", 4: "at(hall) ", 9: ""} {
			r.endMove()
			r.expect("Day "+at+"is_place(hall) is_place(kitchen) wet(hall)", func(int) readings { return standing(x, 0) })
		}
	})
}

func TestAThingIsRememberedInItsRegionUntilItIsFoundGone(t *testing.T) {
	const camera = `sources: {camera: {topic: in, type: vision_msgs/Detection3DArray, remember: true, atoms: ` +
		`["lies({id},{region(bbox.center.position)}), is({id}) for detections[]"]}}`
	onRig(t, flat+camera, func(_ *testing.T, r *rig) {
		look := func(x, heading float64, want string, ahead ...float64) {
			r.t.Helper()
			r.endMove()
			r.expect(want, func(int) readings {
				seen := &rosmsgs.Detection3DArray{Header: msgs.Header{FrameID: "base_link"}}
				for _, distance := range ahead {
					seen.Detections = append(seen.Detections, rosmsgs.Detection3D{ID: "cup"})
					seen.Detections[0].Bbox.Center.Position.X = distance
				}
				r.send(standing(x, heading))
				return readings{"in": seen}
			})
		}
		look(2, 0, "is(cup) lies(cup,kitchen)", 1.5)
		look(2, math.Pi, "is(cup) lies(cup,kitchen)")   // with its back to the cup
		look(0.1, 0, "is(cup) lies(cup,kitchen)")       // from farther than it was ever seen
		look(4.5, math.Pi, "is(cup) lies(cup,kitchen)") // from the next room
		look(4.5, 0, "is(cup) lies(cup,hall)", 1)
		look(2, 0, "is(cup) lies(cup,hall)")
		look(4.5, 0, "")
		look(4.5, math.Pi, "")
	})
}

// door answers with what it is told to, and logs each request.
func door(answers chan rosmsgs.SetBoolResponse) node.Definition {
	return node.Definition{Name: "door", Setup: func(n *node.Node) error {
		node.Serve(n, "state", func(request *rosmsgs.SetBoolRequest) *rosmsgs.SetBoolResponse {
			n.Log().Info("asked", "data", request.Data)
			answer := <-answers
			return &answer
		})
		return nil
	}}
}

func TestAServiceIsAskedOnceAfterEachMove(t *testing.T) {
	const source = `sources: {s: {service: state, type: std_srvs/SetBool, fields: {data: true}, atoms: ["door({message})"]}}`
	onRig(t, source, func(t *testing.T, r *rig) {
		answers := make(chan rosmsgs.SetBoolResponse, 100)
		defer close(answers)
		answer := func(text string) { answers <- rosmsgs.SetBoolResponse{Success: text != "", Message: text} }
		asked := func() int { return strings.Count(r.Logs(), "asked data=true") }
		r.endMove()
		r.expect(nothing, steady(nil))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusError, "/state has no server")
		r.Start(door(answers))
		answer("shut")
		r.expect("door(shut)", steady(nil))
		r.expect(nothing, steady(nil))
		require.Equal(t, 1, asked())

		r.endMove()
		time.Sleep(time.Second)
		r.endMove()
		time.Sleep(300 * time.Millisecond) // until it has settled
		answer("early")                    // to the request of the move before
		answer("")
		answer("open")
		r.expect("door(open)", steady(nil))
		require.Equal(t, 4, asked())
		require.Contains(t, r.Logs(), "it reports a failure")

		r.endMove()
		r.expect(nothing, steady(nil))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusError, "does not answer within the timeout")
	})
}
