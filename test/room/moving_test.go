package room

import (
	"math"
	"math/cmplx"
	"testing"
	"time"
)

func TestItWaitsForAPersonToPass(t *testing.T) {
	for name, underWay := range map[string]bool{"before the move": false, "during the move": true} {
		t.Run(name, func(t *testing.T) {
			simulate(t, robot{}, func(r *run) {
				r.startMotor()
				r.arm()
				r.pass(10 * time.Second)
				if underWay {
					r.setOut("N")
				} else {
					r.choose("N")
				}
				leave := r.add(box(0.6i, 0.1))
				r.pass(4 * time.Second)
				leave()
				r.expect(done, cell{0, 1})
				r.expectNoTouch()
			})
		})
	}
}

// The wall has long stood, and errors of the pose bring it to the edge of the path.
func TestAPersonBesideAWallIsWaitedFor(t *testing.T) {
	simulate(t, robot{pose: pose{-1 - 0.5i, 1i}, drift: 0.05, mapNoise: 0.015}, func(r *run) {
		r.startMotor()
		r.arm()
		for range 4 {
			for _, move := range []string{"N", "N", "S", "S"} {
				to := r.last().cell.after(move)
				r.setOut(move)
				leave := r.add(box(to.centre()+0.1*moves[move], 0.1))
				r.pass(4 * time.Second)
				leave()
				if r.last().Result == failed {
					t.Fatalf("the move to %v is a Failure", to)
				}
				r.expect(done, to)
			}
		}
	})
}

func TestWhatHasLongStoodFailsAtOnceAndWithoutMotion(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.startMotor()
		r.arm()
		r.pass(10 * time.Second)
		start := time.Now()
		r.move("SE")
		if took := time.Since(start); took > 500*time.Millisecond || r.pose != origin {
			t.Errorf("it took %v, and the robot is at %v", took, r.pose)
		}
	})
}

func TestPushingIsNoSuccess(t *testing.T) {
	for name, test := range map[string]struct {
		body       robot
		parameters []string
	}{
		"stalling":                   {robot{}, nil},
		"slipping under a map":       {robot{slips: true}, nil},
		"slipping without a map":     {robot{slips: true, noMap: true}, nil},
		"slipping without the laser": {robot{slips: true, mapEager: true}, []string{"laser.topic:=''"}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, distance := range []float64{0.2, 0.35, 0.5} {
				test.body.low = walls{{complex(-0.2, distance), complex(0.2, distance)}}
				simulate(t, test.body, func(r *run) {
					r.startMotor(test.parameters...)
					r.arm()
					// The slips must not add up.
					for _, move := range []string{"N", "N", "N", "N", "S", "N"} {
						r.move(move)
					}
					if off := cmplx.Abs(r.pose.at); off > 0.08 {
						t.Errorf("the robot ends %.2f m from the centre", off)
					}
				})
			}
		})
	}
}

func TestHeldWheelsTeachNoFailure(t *testing.T) {
	for _, hold := range []time.Duration{2 * time.Second, 6 * time.Second} {
		for _, move := range []string{"W", "N"} {
			simulate(t, robot{pose: pose{0, -1}}, func(r *run) {
				r.startMotor()
				r.arm()
				r.onTick = func() {
					if real(r.speed) < 0 {
						t.Fatal("the robot reverses")
					}
				}
				holdWheels := func() {
					r.held = true
					r.pass(hold)
					r.held = false
				}
				r.choose(move)
				holdWheels()
				r.expect(done, cell{}.after(move))
				r.setOut(move)
				holdWheels()
				r.expect(interrupted, cell{}.after(move).after(move))
			})
		}
	}
}

func TestWheelsThatStayHeldDisarm(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.startMotor()
		r.arm()
		r.setOut("N")
		r.held = true
		r.pass(8 * time.Second)
		r.expectStatus("motor: arming", fine, "armed")
		r.pass(time.Second)
		r.expectStatus("motor: arming", warning, "emergency stop")
		if r.last().Step != 1 || r.last().Result != interrupted {
			t.Errorf("the move ends with %+v", r.last())
		}
	})
}

func TestALimitOnReversingLosesNoFailure(t *testing.T) {
	simulate(t, robot{reverseLimit: 0.15, low: walls{{-0.2 + 0.5i, 0.2 + 0.5i}}}, func(r *run) {
		r.startMotor()
		r.arm()
		r.move("N")
		r.move("W")
	})
}

func TestASkewedClockIsNamedAndTeachesNothing(t *testing.T) {
	for says, test := range map[string]struct {
		skew  time.Duration
		level uint8
	}{"ahead of this computer's, with a skew of about 1s": {time.Second, warning}, "skew is about 1s, with the sender behind": {-time.Second, fault}} {
		simulate(t, robot{skew: test.skew}, func(r *run) {
			r.startMotor()
			r.requestArming()
			r.pass(5 * time.Second)
			r.expectStatus("motor: odometry", test.level, says)
			r.choose("N")
			r.pass(30 * time.Second)
			for _, s := range r.steps {
				if s.Step > 0 && s.Result != interrupted {
					t.Errorf("a move ends with %+v", s)
				}
			}
		})
	}
}

func TestItMakesRoomBeforeItTurnsAtAWall(t *testing.T) {
	for name, start := range map[string]pose{
		"facing it": {-1.12, -1}, "backed up to it": {-1.085, 1}, "beside it": {-1.11, 1i}, "askew": {-1.11, turn(2.4)},
	} {
		t.Run(name, func(t *testing.T) {
			start.at += 0.05i
			simulate(t, robot{pose: start, tail: 0.16}, func(r *run) {
				r.startMotor()
				r.arm()
				r.move("S")
				r.expectNoTouch()
			})
		})
	}
}

func TestItLooksAroundOnceInEachCell(t *testing.T) {
	simulate(t, robot{}, func(r *run) {
		r.startMotor("look_around:=true")
		turned := 0.0
		r.onTick = func() { turned += math.Abs(imag(r.speed)) * tick.Seconds() / (2 * math.Pi) }
		r.arm()
		r.move("N")
		r.move("S")
		// Two circles, the turn to the north, and the turn back.
		if math.Abs(turned-2.75) > 0.1 {
			t.Errorf("the robot has turned %.2f times round", turned)
		}
	})
}
