package perception_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// keepOn sends readings for long enough to be warned of them.
func (r *rig) keepOn(sense func(i int) readings) {
	for i := range int(8 * time.Second / period) {
		r.send(sense(i))
	}
}

// wantWarning expects one in the diagnostics and once in the log, or with no words none.
func (r *rig) wantWarning(part, says string) {
	r.t.Helper()
	if says == "" {
		r.expectStatus(part, rosmsgs.DiagnosticStatusOK, "")
		require.NotContains(r.t, r.Logs(), "]: "+part+":")
		return
	}
	r.expectStatus(part, rosmsgs.DiagnosticStatusWarn, says)
	require.Equal(r.t, 1, strings.Count(r.Logs(), says), r.Logs())
}

func sighting(class string, score, ahead float64) *rosmsgs.Detection3DArray {
	found := rosmsgs.Detection3D{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: rosmsgs.ObjectHypothesis{ClassID: class, Score: score}}}}
	found.Bbox.Center.Position.X = ahead
	return &rosmsgs.Detection3DArray{Header: msgs.Header{FrameID: "base_link"}, Detections: []rosmsgs.Detection3D{found}}
}

const (
	camera  = "vision_msgs/Detection3DArray, allow: [ball]"
	battery = "sensor_msgs/BatteryState, feature: Low, below: "
)

func TestASourceThatCannotGiveItsFeatureIsWarnedOfAndAHealthyOneIsNot(t *testing.T) {
	scan := func(distance float32) *rosmsgs.LaserScan {
		return &rosmsgs.LaserScan{AngleIncrement: math.Pi / 2, RangeMax: 8000, Ranges: []float32{distance, distance, distance, distance}}
	}
	sweep := func(step, last float32) transport.Message {
		return &rosmsgs.LaserScan{AngleIncrement: step, AngleMax: last, RangeMax: 9, Ranges: slices.Repeat([]float32{2}, 100)}
	}
	overhead := sighting("ball", 0.9, 0.1)
	overhead.Detections[0].Bbox.Center.Position.Z = 1.2
	test := func(test string) string {
		return `vision_msgs/Detection3DArray, atoms: ["Seen for detections[] if ` + test + `"]`
	}
	const atoms = `vision_msgs/Detection3DArray, atoms: ["at({region(bbox.center.position)}) for detections[]"]`
	for _, c := range []struct {
		source  string
		message transport.Message
		says    string
	}{
		{camera, sighting("ball", 0, 0.5), "had a score under min_score (always 0)"},
		{camera, sighting("32", 0.9, 0.5), `allow does not list ("32")`},
		{camera, sighting("Ball", 0.9, 0.5), `allow does not list ("Ball")`},
		{camera, sighting("ball", 0.9, 0), "exactly zero"},
		{camera, sighting("ball", 0.9, math.NaN()), "exactly zero or NaN"},
		{camera, sighting("ball", 0.9, 500), "too far off to count, taken as metres (always 500)"},
		{camera, &rosmsgs.Detection3DArray{Detections: make([]rosmsgs.Detection3D, 1)}, "had no label"},
		{camera + `, sizes: "detections[].bbox.size.z", min_size: 0.1`, sighting("ball", 0.9, 0.5), "under min_size (always 0)"},
		{atoms, sighting("ball", 0.9, 0), "exactly zero"},
		{battery + "0.2", &rosmsgs.BatteryState{Percentage: 15}, "should run from 0 to 1"},
		{battery + "20", &rosmsgs.BatteryState{Percentage: 0.9}, "threshold of 20"},
		{battery + "0.2", &rosmsgs.BatteryState{}, "always 0"},
		{"sensor_msgs/LaserScan", scan(400), "must be in metres"},
		{"sensor_msgs/LaserScan", scan(22), "nearer than 22 m"},
		{"sensor_msgs/LaserScan", sweep(0.02, 6.2), "angle_max (6.2) is not where"},
		{camera, sighting("ball", 12, 0.5), "scores such as 12"},
		{camera + ", min_score: 60.0", sighting("ball", 0.7, 0.5), "under min_score (always 0.7)"},
		{camera, overhead, `do not lie ahead of "base_link"`},
		{`vision_msgs/Detection3DArray, rename: ["Ball -> Toy"]`, sighting("ball", 0.9, 0.5), "in other letters"},
		{"std_msgs/String", &rosmsgs.String{Data: "['ball', 'bat']"}, "not JSON or Python's lists"},
		{test("results[0].hypothesis.class_id == BALL"), sighting("ball", 0.9, 0.5), `failed the test after if ("ball")`},
		{test("id != ''"), sighting("ball", 0.9, 0.5), `failed the test after if ("")`},
		{battery + "0.2", &rosmsgs.BatteryState{Percentage: -1}, "always -1"},

		{camera, &rosmsgs.Detection3DArray{}, ""},
		{camera, sighting("ball", 0.9, 1.6), ""},
		{camera, sighting("ball", 0.9, 4), ""},
		{camera, sighting("chair", 0.9, 0.5), ""},
		{battery + "0.2", &rosmsgs.BatteryState{Percentage: 1.02}, ""},
		{battery + "20", &rosmsgs.BatteryState{Percentage: 90}, ""},
		{`sensor_msgs/BatteryState, labels: power_supply_status, rename: ["1 -> Charging"], allow: [Charging]`, &rosmsgs.BatteryState{PowerSupplyStatus: 2}, ""},
		{`std_msgs/Float64, atoms: ["Hot if data > 30"]`, &rosmsgs.Float64{Data: 20}, ""},
		{"sensor_msgs/LaserScan", scan(6), ""},
		{"sensor_msgs/LaserScan", sweep(0.0628, 6.28), ""},
		{camera + ", min_score: 10.0", sighting("ball", 12, 0.5), ""},
		{test("results[0].hypothesis.class_id == bat"), sighting("ball", 0.9, 0.5), ""},
		{`std_msgs/String, atoms: ["Fault if data != ''"]`, &rosmsgs.String{}, ""},
	} {
		t.Run(c.says, func(t *testing.T) {
			onRig(t, `map_frame: "", regions: {desk: [0.0, 0.0, 1.0]}, sources: {s: {topic: in, type: `+c.source+"}}", func(_ *testing.T, r *rig) {
				r.keepOn(func(int) readings { return readings{"odom": odometryAt(0, 0), "in": c.message} })
				r.wantWarning("source s", c.says)
			})
		})
	}
}

func TestAPlausibleCauseIsWarnedOfLateAndUntilThereIsAFeature(t *testing.T) {
	onRig(t, "settle: 0.0, window: 0.0, sources: {s: {topic: in, readings: 1, type: "+camera+"}}", func(_ *testing.T, r *rig) {
		seeing := func(score float64) func(int) readings {
			return func(int) readings { return readings{"odom": odometryAt(0, 0), "in": sighting("ball", score, 0.5)} }
		}
		r.observeOften(50, "", seeing(0.3))
		r.wantWarning("source s", "under min_score (always 0.3)")
		r.endMove()
		r.expect("ball@E ball@near", seeing(0.8))
		r.keepOn(seeing(0.3))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusOK, "OK")
	})
}

func TestWhatOnlyALongLookShowsIsWarnedOfAfterOne(t *testing.T) {
	const level = "std_msgs/Float64, feature: Odd, "
	for _, c := range []struct {
		source        string
		message       transport.Message
		feature, says string
	}{
		{level + "below: 22.0", &rosmsgs.Float64{Data: 24500}, "", "check the unit"},
		{level + "below: 22000.0", &rosmsgs.Float64{Data: 24.5}, "Odd", "threshold of 22000"},
		{level + "below: 1.0", &rosmsgs.Float64{}, "Odd", "its value is always 0"},
		{`sensor_msgs/BatteryState, value: "cell_voltage[]", feature: Low, below: 3.0`, &rosmsgs.BatteryState{}, "", "had nothing at a path"},
		{`vision_msgs/Detection3DArray, atoms: ["is({results[2].hypothesis.class_id}) for detections[]"]`, sighting("ball", 1, 1), "", "results[2]"},
		{level + "above: 900.0", &rosmsgs.Float64{Data: 0.4}, "", ""},
		{level + "above: 1.0", &rosmsgs.Float64{}, "", ""},
	} {
		t.Run(c.says, func(t *testing.T) {
			onRig(t, "settle: 0.0, window: 0.0, sources: {s: {topic: in, readings: 1, type: "+c.source+"}}", func(_ *testing.T, r *rig) {
				sense := func(int) readings { return readings{"odom": odometryAt(0, 0), "in": c.message} }
				r.keepOn(sense)
				r.wantWarning("source s", "")
				r.observeOften(50, c.feature, sense)
				r.wantWarning("source s", c.says)
			})
		})
	}
}

func TestALaserThatIsBlindToNearWallsIsWarnedOfDespiteAStrayOne(t *testing.T) {
	onRig(t, "settle: 0.0, window: 0.0, sources: {s: {topic: in, readings: 1, type: sensor_msgs/LaserScan}}", func(_ *testing.T, r *rig) {
		ahead := func(distance float32) func(int) readings {
			scan := &rosmsgs.LaserScan{AngleIncrement: math.Pi / 2, RangeMin: 0.35, RangeMax: 9, Ranges: []float32{distance, 0.3, 3, 3}}
			return func(int) readings { return readings{"odom": odometryAt(0, 0), "in": scan} }
		}
		r.keepOn(ahead(0.38))
		r.keepOn(ahead(3))
		r.observeOften(50, "", ahead(3))
		r.wantWarning("source s", "left a side unseen")
	})
}

// observeOften makes some observations, and then waits for any warning.
func (r *rig) observeOften(times int, features string, sense func(int) readings) {
	for range times {
		r.endMove()
		r.expect(features, sense)
	}
	r.keepOn(sense)
}

func TestASourceThatWorkedAndThenDropsEverythingIsWarnedOf(t *testing.T) {
	onRig(t, `settle: 0.0, window: 0.0, sources: {s: {topic: in, readings: 1, positions: "", type: `+camera+"}}", func(_ *testing.T, r *rig) {
		seeing := func(class string, score float64) func(int) readings {
			return steady(readings{"in": sighting(class, score, 0.5)})
		}
		r.observeOften(1, "ball", seeing("ball", 0.8))
		r.observeOften(12, "", seeing("chair", 0.8))
		r.observeOften(5, "", seeing("ball", 0))
		r.wantWarning("source s", "")
		r.observeOften(5, "", seeing("ball", 0))
		r.wantWarning("source s", "no longer lets anything through")
		r.observeOften(1, "ball", seeing("ball", 0.8))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusOK, "OK")
	})
}

func TestRegionsThatTheRobotIsNeverInAreWarnedOf(t *testing.T) {
	onRig(t, `settle: 0.0, window: 0.0, map_frame: "", regions: {bay: [300.0, 0.0, 50.0]}, sources: {place: {type: region}}`, func(_ *testing.T, r *rig) {
		r.observeOften(50, "is_place(bay)", func(int) readings { return readings{"odom": odometryAt(3, 0)} })
		r.wantWarning("odometry", "none of the regions")
	})
}

func TestTheFramesAreAccountedFor(t *testing.T) {
	origin, wheels := tf.Planar(2, 1, 0), tf.Planar(0.5, 0, 0)
	type links = []rosmsgs.TransformStamped
	for name, c := range map[string]struct {
		tf         func() links
		cell, says string
	}{
		"no odom": {func() links { return links{link("map", "base_link", 0, origin.Compose(wheels))} }, "cell_5_2", ""},
		"two parents": {func() links {
			return links{link("map", "base_link", 0, origin.Compose(wheels)), link("odom", "base_link", 0, wheels)}
		}, "cell_5_2", ""},
		"other names": {func() links {
			return links{link("map", "fused", 0, origin), link("fused", "base_footprint", 0, wheels)}
		}, "cell_5_2", ""},
		"a bad link": {func() links {
			return links{link("map", "odom", 0, origin), link("base_link", "caster", 0, tf.Planar(math.NaN(), 0, 0))}
		}, "cell_5_2", `to "caster" is ignored`},
		"another map": {func() links { return links{link("site", "odom", 0, origin)} }, "cell_1_0", `if "site" is the map`},
		"two publishers": {func() links {
			return links{link("odom", "base_link", 0, origin), link("odom", "base_link", 0, wheels)}
		}, "cell_1_0", "flips between two poses"},
	} {
		t.Run(name, func(t *testing.T) {
			onRig(t, cellSource, func(_ *testing.T, r *rig) {
				sense := func(int) readings { return readings{"odom": odometryAt(0.5, 0), "/tf": transforms(c.tf()...)} }
				r.keepOn(sense)
				r.wantWarning("frames", c.says)
				r.endMove()
				r.expect(c.cell, sense)
			})
		})
	}
}

func TestTFOfAnotherTypeAndALaserThatNothingPlacesAreNamed(t *testing.T) {
	onRig(t, cellSource, func(_ *testing.T, r *rig) {
		r.keepOn(steady(readings{"/tf": &rosmsgs.TransformStamped{}}))
		r.wantWarning("frames", "on /tf, /test publishes geometry_msgs/msg/TransformStamped")
	})
	onRig(t, "sources: {walls: {topic: scan, type: sensor_msgs/LaserScan}}", func(_ *testing.T, r *rig) {
		r.Publish("/tf_static", transforms(link("chassis", "lidar", 0, tf.Planar(0, 0, 1))))
		scan := &rosmsgs.LaserScan{Header: msgs.Header{FrameID: "lidar"}, AngleIncrement: math.Pi / 2, RangeMax: 3, Ranges: []float32{2, 2, 2, 2}}
		r.keepOn(func(int) readings { return readings{"odom": odometryAt(0, 0), "scan": scan} })
		r.wantWarning("frames", `tf has it on "chassis", so set base_frame under /**, or sources.walls.mount`)
	})
}
