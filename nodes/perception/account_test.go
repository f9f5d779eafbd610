package perception_test

import (
	"math"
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
	scan := func(distance float32) transport.Message {
		return &rosmsgs.LaserScan{AngleIncrement: math.Pi / 2, RangeMax: 8000, Ranges: []float32{distance, distance, distance, distance}}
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

		{camera, &rosmsgs.Detection3DArray{}, ""},
		{camera, sighting("ball", 0.9, 1.6), ""},
		{camera, sighting("ball", 0.9, 4), ""},
		{camera, sighting("chair", 0.9, 0.5), ""},
		{battery + "0.2", &rosmsgs.BatteryState{Percentage: 1.02}, ""},
		{battery + "20", &rosmsgs.BatteryState{Percentage: 90}, ""},
		{`sensor_msgs/BatteryState, labels: power_supply_status, rename: ["1 -> Charging"], allow: [Charging]`, &rosmsgs.BatteryState{PowerSupplyStatus: 2}, ""},
		{`std_msgs/Float64, atoms: ["Hot if data > 30"]`, &rosmsgs.Float64{Data: 20}, ""},
		{"sensor_msgs/LaserScan", scan(6), ""},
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
		for range 50 {
			r.endMove()
			r.expect("", seeing(0.3))
		}
		r.keepOn(seeing(0.3))
		r.wantWarning("source s", "under min_score (always 0.3)")
		r.endMove()
		r.expect("ball@E ball@near", seeing(0.8))
		r.keepOn(seeing(0.3))
		r.expectStatus("source s", rosmsgs.DiagnosticStatusOK, "OK")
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
