package room

import (
	"math"
	"math/cmplx"
	"testing"
	"time"
)

// askew is off-centre too.
var askew = pose{-0.38 + 0.13i, turn(0.5)}

func TestAMapKeepsDriftingOdometryOnTheCells(t *testing.T) {
	simulate(t, robot{pose: askew, drift: 0.05}, func(r *run) {
		r.startMotor()
		r.arm()
		r.wander(60)
		r.expectStatus("motor: drift", fine, "")
		r.expectStatus("motor: coverage", fine, "")
		r.expectStatus("motor: frames", fine, "base_footprint moves in odom, by tf, and tf puts it in map")
	})
}

func TestALocaliserThatSkipsOdomKeepsTheRobotOnTheCells(t *testing.T) {
	simulate(t, robot{pose: askew, drift: 0.05, mapToBase: true}, func(r *run) {
		r.startMotor()
		r.arm()
		r.wander(20)
		r.expectStatus("motor: frames", fine, "tf puts it in map")
	})
}

func TestDriftWithoutAMapIsNamed(t *testing.T) {
	simulate(t, robot{walls: emptyRoom(), drift: 0.01, noMap: true}, func(r *run) {
		r.startMotor()
		r.arm()
		for range 4 {
			for _, move := range []string{"E", "N", "W", "S"} {
				r.move(move)
			}
		}
		r.expectStatus("motor: drift", warning, "drifted")
	})
}

func TestBeingConfinedIsNamed(t *testing.T) {
	simulate(t, robot{walls: box(0, cellSize/2)}, func(r *run) {
		r.startMotor()
		r.arm()
		r.wander(40)
		r.expectStatus("motor: coverage", warning, "confined")
	})
}

func TestTheGridIsLaidAsAsked(t *testing.T) {
	for _, test := range []struct {
		parameters []string
		body       robot
		afterWest  complex128
	}{
		{nil, robot{pose: askew}, -1},
		{nil, robot{pose: askew, noMap: true}, -1},
		{nil, robot{pose: pose{-0.4 + 0.1i, 1}, noMap: true}, -0.9 + 0.1i},
		{[]string{"grid.align:=walls"}, robot{pose: pose{-0.4 + 0.1i, 1}, noTF: true}, -1},
		{[]string{"grid.align:=frame"}, robot{pose: askew, noMap: true}, askew.place(-0.5)},
		{[]string{"grid.align:=robot"}, robot{pose: askew}, askew.place(-0.5)},
		{[]string{"grid.origin:=[-0.4, 0.1, -1.5708]"}, robot{pose: askew}, -0.4 + 0.6i},
	} {
		simulate(t, test.body, func(r *run) {
			r.startMotor(test.parameters...)
			r.arm()
			r.choose("W")
			if s := r.awaitStep(); s.Result != done || cmplx.Abs(r.pose.at-test.afterWest) > 0.04 {
				t.Errorf("with %v the move ends at %.2f, and not at %.2f", test.parameters, r.pose.at, test.afterWest)
			}
		})
	}
}

func TestAJumpOfTheMapDoesNotJerkTheRobot(t *testing.T) {
	for jump, result := range map[complex128]uint8{0.12: done, -0.15i: done, 0.15i: done, 0.5: interrupted} {
		simulate(t, robot{walls: emptyRoom()}, func(r *run) {
			r.startMotor()
			r.arm()
			r.setOut("N")
			r.mapError = jump
			last := r.command
			r.onTick = func() {
				// These are the shipped accelerations.
				if math.Abs(r.command.Linear.X-last.Linear.X) > 0.501*tick.Seconds() || math.Abs(r.command.Angular.Z-last.Angular.Z) > 2.01*tick.Seconds() {
					t.Fatalf("after a jump of %v, %+v follows %+v", jump, r.command, last)
				}
				if r.command.Linear.X > 0.1 && math.Abs(r.command.Angular.Z) > 0.3 {
					t.Fatalf("after a jump of %v, the robot swerves with %+v", jump, r.command)
				}
				last = r.command
			}
			s, believed := r.awaitStep(), r.pose.at+jump
			if s.Result != result || cmplx.Abs(believed-cellAt(believed).centre()) > 0.04 {
				t.Errorf("after a jump of %v, the move ends with %d at %.2f on the map", jump, s.Result, believed)
			}
		})
	}
}

func TestAMapThatComesLateLeavesTheCellsWhereTheyAre(t *testing.T) {
	simulate(t, robot{noMap: true, mapError: 7.2 - 3.1i}, func(r *run) {
		r.startMotor()
		r.arm()
		r.move("N")
		r.noMap = false
		r.pass(time.Second)
		r.drift = 0.05
		r.wander(20)
	})
}

// Without a second look, the robot would overshoot towards a wall and take that for a Failure.
func TestOdometryThatUnderstatesTeachesNoFailure(t *testing.T) {
	simulate(t, robot{drift: -0.13}, func(r *run) {
		r.startMotor()
		r.arm()
		r.wander(40)
	})
}

// A real AMCL is off by a few centimetres, and the cells along a wall have only seven to spare.
func TestANoisyLocaliserTeachesNoFailure(t *testing.T) {
	simulate(t, robot{pose: askew, drift: 0.03, mapNoise: 0.025}, func(r *run) {
		r.startMotor()
		r.arm()
		r.wander(80)
	})
}

func TestALocalisersFirstErrorDoesNotTurnTheGrid(t *testing.T) {
	simulate(t, robot{walls: emptyRoom(), mapTurn: 0.08}, func(r *run) {
		r.startMotor()
		r.arm()
		r.mapTurn = 0
		r.move("N")
		r.move("N")
		if cmplx.Abs(r.pose.at-1i) > 0.04 {
			t.Errorf("two moves to the north end at %.2f", r.pose.at)
		}
	})
}
