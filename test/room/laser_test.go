package room

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// posts stand 0.10 to 0.13 m from the laser, as on a TurtleBot 4.
var posts = slices.Concat(box(0.05+0.07i, 0.008), box(0.05-0.07i, 0.008), box(-0.13+0.09i, 0.008), box(-0.13-0.09i, 0.008), box(0.07, 0.008))

func TestEveryMoveEndsAsTheWallsSayWithAnyLaser(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for name, l := range map[string]laser{
		"at 90°":             {x: -0.04, yaw: math.Pi / 2},
		"at 180°":            {x: 0.06, yaw: math.Pi},
		"upside down":        {x: 0.06, yaw: 0.5, upsideDown: true},
		"seeing 270°":        {x: 0.06, field: 1.5 * math.Pi},
		"among posts":        {x: -0.04, yaw: math.Pi / 2, posts: posts},
		"too near its posts": {x: -0.06, blind: 0.164, posts: posts},
		"with stray beams":   {spoil: func(ranges []float32) { ranges[rng.IntN(len(ranges))] = 0.2 + 0.4*rng.Float32() }},
		"with a stuck beam":  {spoil: func(ranges []float32) { ranges[len(ranges)/2] = 0.3 }},
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, robot{laser: l}, func(r *run) {
				r.startMotor()
				r.arm()
				r.move("E")
				r.wander(12)
			})
		})
	}
}

func TestAThinLegIsNoStrayBeam(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.add(box(0.02+0.55i, 0.004))
		r.startMotor()
		r.arm()
		r.move("N")
		r.expectNoTouch()
	})
}

func TestAMountThatContradictsTFIsNamed(t *testing.T) {
	for says, l := range map[string]laser{"[0.00, 0.00, 1.57]": {yaw: math.Pi / 2}, "[0.10, 0.00, 0.00]": {x: 0.1}, "upside down": {upsideDown: true}} {
		simulate(t, robot{laser: l}, func(r *run) {
			r.startMotor("laser.mount:=[0.0, 0.0, 0.0]")
			if response := r.requestArming(); response.Success || !strings.Contains(response.Message, "laser.mount") || !strings.Contains(response.Message, says) {
				t.Errorf("arming gives %+v", response)
			}
		})
	}
}

func TestWithoutTFTheMountParameterHolds(t *testing.T) {
	simulate(t, robot{noTF: true, laser: laser{x: 0.06, yaw: math.Pi}}, func(r *run) {
		r.startMotor("laser.mount:=[0.06, 0.0, 3.1416]")
		r.arm()
		r.move("E")
		r.move("W")
	})
}

func fill(value float64) func([]float32) {
	return func(ranges []float32) {
		for i := range ranges {
			ranges[i] = float32(value)
		}
	}
}

func TestAFaultStopsTheWheelsWithinHalfASecond(t *testing.T) {
	cover := func(value float64) func(*run) { return func(r *run) { r.laser.spoil = fill(value) } }
	for name, test := range map[string]struct {
		spoil      func(*run)
		part, says string
	}{
		"all +Inf":         {cover(math.Inf(1)), "laser", "covered"},
		"all -Inf":         {cover(math.Inf(-1)), "laser", "covered"},
		"beyond range_max": {cover(9), "laser", "no valid range"},
		"stale tf":         {func(r *run) { r.mapStopped = true }, "grid", "from map to odom is stale"},
		"stale tf of odom": {func(r *run) { r.noTF = true }, "grid", "from odom to base_footprint is stale"},
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, robot{}, func(r *run) {
				r.startMotor()
				r.arm()
				r.setOut("N")
				test.spoil(r)
				r.pass(500 * time.Millisecond)
				if r.command != (rosmsgs.Twist{}) {
					t.Fatal("the wheels still turn")
				}
				r.expectStatus("motor: "+test.part, fault, test.says)
				r.laser.spoil, r.mapStopped, r.noTF = nil, false, false
				if r.awaitStep().Result == failed {
					t.Error("the move is a Failure")
				}
				r.move("W")
			})
		})
	}
}

func TestAWideHallMustBeDeclared(t *testing.T) {
	simulate(t, robot{walls: box(0, 20)}, func(r *run) {
		r.startMotor("laser.open_space:=true")
		r.arm()
		r.move("N")
	})
}
