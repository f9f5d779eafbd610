package drive_test

import (
	"errors"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

var home, east = planar.Vector{}, planar.Vector{X: 0.5}

func TestErrorsDoNotAddUp(t *testing.T) {
	for name, change := range map[string]func(*drive.Config){
		"differential": func(*drive.Config) {},
		"holonomic":    func(c *drive.Config) { c.Holonomic = true },
		"small cells":  func(c *drive.Config) { c.CellSize, c.Tolerance = 0.1, 0.01 },
		"fast": func(c *drive.Config) {
			c.CellSize, c.MaxSpeed, c.MaxAcceleration, c.MaxTurnRate, c.MaxTurnAcceleration = 2, 2, 10, 6, 30
		},
		"slow": func(c *drive.Config) {
			c.MaxSpeed, c.MaxAcceleration, c.MaxTurnRate, c.MaxTurnAcceleration, c.ControlRate = 0.02, 0.05, 0.1, 0.2, 10
		},
	} {
		t.Run(name, func(t *testing.T) {
			config := drive.DefaultConfig(0.5, 0.18)
			change(&config)
			require.NoError(t, config.Check())
			cell := planar.Vector{X: 3, Y: -2}
			r := newRobot(t, config, planar.Pose{Position: cell.Plus(planar.Vector{X: 0.45, Y: -0.45}).Times(config.CellSize), Heading: -1})
			r.expect(drive.Done, cell.Times(config.CellSize))
			names := slices.Sorted(maps.Keys(planar.Moves))
			for range 200 {
				move := planar.Moves[names[r.rng.IntN(len(names))]]
				cell = cell.Plus(planar.Vector{X: float64(move.X), Y: float64(move.Y)})
				r.Begin(move)
				r.expect(drive.Done, cell.Times(config.CellSize))
			}
		})
	}
}

func TestMovesGoByTheCompass(t *testing.T) {
	for i, name := range []string{"E", "NE", "N", "NW", "W", "SW", "S", "SE"} {
		if turn := planar.Turn((planar.Grid{CellSize: 1}).Centre(planar.Moves[name]).Angle(), float64(i)*math.Pi/4); math.Abs(turn) > 1e-9 {
			t.Errorf("%s is off by %v", name, turn)
		}
	}
}

func TestAWallThatIsSeenIsAFailureWithoutMotion(t *testing.T) {
	r := centred(t)
	r.addEastWall()
	r.senses.Now = r.senses.Now.Add(time.Millisecond)
	r.scan()
	for _, name := range []string{"E", "NE", "SE"} {
		r.Begin(planar.Moves[name])
		r.expect(drive.Failed, home)
		if r.senses.Pose != (planar.Pose{}) {
			t.Fatalf("%s has moved the robot to %+v", name, r.senses.Pose)
		}
	}
	r.Begin(planar.Moves["N"]) // along it
	r.expect(drive.Done, planar.Vector{Y: 0.5})
}

func TestAForwardLaserTurnsToLook(t *testing.T) {
	r := newRobot(t, drive.DefaultConfig(0.5, 0.18), planar.Pose{Heading: math.Pi})
	r.laser = 0.6
	r.addEastWall()
	r.expect(drive.Done, home)
	r.Begin(planar.Moves["E"])
	r.expect(drive.Failed, home)
	if r.senses.Pose.Position != home {
		t.Errorf("it drove to %v before it had looked", r.senses.Pose.Position)
	}
}

func TestSomethingStepsIntoTheWay(t *testing.T) {
	for _, laser := range []float64{math.Pi, 0.6} {
		r := centred(t)
		r.laser = laser
		r.Begin(planar.Moves["E"])
		r.driveUntil(0.2)
		r.posts = []planar.Vector{{X: 0.45, Y: 0.05}}
		r.expect(drive.Failed, home)
		if r.touched {
			t.Error("the robot touched it")
		}
	}
}

func TestABumpAndAStallAreFailures(t *testing.T) {
	took := map[bool]int{}
	for _, bumper := range []bool{true, false} {
		r := centred(t)
		r.laser, r.senses.Scan, r.bumper = 0, nil, bumper
		r.addEastWall()
		for range 5 {
			r.Begin(planar.Moves["E"])
			r.expect(drive.Failed, home)
		}
		took[bumper] = r.steps
	}
	if took[true] > took[false]-100 {
		t.Errorf("a bumper spares no time: %v", took)
	}
}

func TestABouncingBumperIsOneBump(t *testing.T) {
	r := centred(t)
	r.Begin(planar.Moves["E"])
	r.driveUntil(0.2)
	r.senses.Bumped = true
	for range 8 {
		if _, err := r.step(); err != nil {
			t.Fatal(err)
		}
	}
	r.senses.Bumped = false
	r.expect(drive.Failed, home)
}

func TestAStuckBumperIsNoWall(t *testing.T) {
	r := centred(t)
	r.senses.Pressed = true
	r.Begin(planar.Moves["E"])
	r.expectWait("the bumper is pressed")
	r.senses.Pressed = false
	r.expect(drive.Done, east)
}

func TestDeadMotorsAreNotLearnedAsWalls(t *testing.T) {
	for _, name := range []string{"E", "N"} {
		r := centred(t)
		r.powerless = true
		r.Begin(planar.Moves[name])
		start := r.senses.Now
		_, err := r.run()
		if took := r.senses.Now.Sub(start); !errors.Is(err, drive.ErrHeld) || took < 10*time.Second || took > 11*time.Second {
			t.Errorf("%s gives %v after %v", name, err, took)
		}
	}
}

func TestItGivesUpWhenItCannotReturn(t *testing.T) {
	r := centred(t)
	r.laser, r.senses.Scan = 0, nil
	r.Begin(planar.Moves["E"])
	r.driveUntil(0.3)
	r.posts = []planar.Vector{{X: 0.5}, {X: 0.1}}
	if _, err := r.run(); !errors.Is(err, drive.ErrStuck) {
		t.Errorf("the error is %v", err)
	}
}

func TestItWaitsWhileTheWayHomeIsBlocked(t *testing.T) {
	r := centred(t)
	r.Begin(planar.Moves["E"])
	r.driveUntil(0.3)
	r.posts = []planar.Vector{{X: 0.6}, {X: 0.05}}
	r.expectWait("an obstacle blocks the way to the cell's centre")
	r.posts = nil
	r.expect(drive.Failed, home)
}

func TestItDoesNotDriveWhereItCannotSee(t *testing.T) {
	config := drive.DefaultConfig(0.5, 0.18)
	config.Holonomic = true
	r := newRobot(t, config, planar.Pose{})
	r.laser = 0.6
	r.expect(drive.Done, home)
	r.Begin(planar.Moves["W"])
	r.expectWait("the laser has too few valid ranges in the direction of travel")
	if r.senses.Pose.Position != home {
		t.Errorf("it drove to %v", r.senses.Pose.Position)
	}
}

func TestAnInterruptedMoveEndsAtHome(t *testing.T) {
	for name, interrupt := range map[string]func(*robot){
		"by the caller":         func(r *robot) { r.Interrupt() },
		"by a clock going back": func(r *robot) { r.senses.Now = r.senses.Now.Add(-time.Minute) },
	} {
		t.Run(name, func(t *testing.T) {
			r := centred(t)
			r.Begin(planar.Moves["E"])
			r.driveUntil(0.4)
			interrupt(r)
			r.expect(drive.Interrupted, home)
		})
	}
}

func TestAMoveThatHasNotSetOutIsNotInterrupted(t *testing.T) {
	r := centred(t)
	r.Begin(planar.Moves["E"])
	r.Interrupt()
	r.expect(drive.Done, east)
}

func TestItGivesUpOffCourse(t *testing.T) {
	for _, moving := range []bool{true, false} {
		r := centred(t)
		if moving {
			r.Begin(planar.Moves["E"])
			r.driveUntil(0.1)
		}
		r.senses.Pose.Position.Y += 0.3
		if _, err := r.step(); !errors.Is(err, drive.ErrOffCourse) {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestItGivesUpOnAGoalThatItKeepsMissing(t *testing.T) {
	r := centred(t)
	r.Begin(planar.Moves["E"])
	for range 10_000 {
		if r.senses.Pose.Position.X > 0.2 {
			r.senses.Pose.Heading += 2 // as if by a kick
			r.senses.Pose.Position = home
		}
		if _, err := r.step(); errors.Is(err, drive.ErrUnsteady) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
	}
	t.Error("it tries for ever")
}
