package drive

import (
	"math"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/setting"
)

// Config describes the base.
type Config struct {
	// Holonomic moves sideways where a differential base turns.
	Holonomic bool `json:"-"`
	// CellSize and Radius are in metres. The radius includes a margin.
	CellSize, Radius float64 `json:"-"`

	Tolerance           float64 `json:"tolerance" default:"0.03" range:"0.005,1" help:"How near to a cell's centre a move ends, in metres"`
	MaxSpeed            float64 `json:"max_speed" default:"0.15" range:"0.02,2" help:"In m/s"`
	MaxAcceleration     float64 `json:"max_acceleration" default:"0.5" range:"0.05,10" help:"In m/s²"`
	MaxTurnRate         float64 `json:"max_turn_rate" default:"1" range:"0.1,6" help:"In rad/s"`
	MaxTurnAcceleration float64 `json:"max_turn_acceleration" default:"2" range:"0.2,30" help:"In rad/s²"`
	StallTimeout        float64 `json:"stall_timeout" default:"1.5" range:"0.5,30" help:"Seconds without progress that make a stall"`
	HoldTimeout         float64 `json:"hold_timeout" default:"10" range:"1,3600" help:"Seconds for which the wheels may be held before the robot is disarmed"`
	ObstaclePatience    float64 `json:"obstacle_patience" default:"6" range:"0,600" help:"Seconds for which an obstacle must have stood to make a move a Failure"`
	ControlRate         float64 `json:"control_rate" default:"20" range:"10,200" help:"Velocity commands a second"`
}

// DefaultConfig has the speeds of a small indoor robot.
func DefaultConfig(cellSize, radius float64) Config {
	c := Config{CellSize: cellSize, Radius: radius}
	setting.SetDefaults(&c)
	return c
}

// Check refuses numbers that do not fit together.
func (c Config) Check() error {
	if c.Tolerance > c.CellSize/4 {
		return setting.Errorf("tolerance", "%v is more than a quarter of the cell_size, %v", c.Tolerance, c.CellSize)
	}
	return setting.Check(&c)
}

// Period is the time between two calls of [Controller.Step].
func (c Config) Period() time.Duration { return time.Duration(float64(time.Second) / c.ControlRate) }

// longestHold leaves time to find a stall and to probe it, however long the stall's timeout is.
func (c Config) longestHold() float64 { return max(c.HoldTimeout, 2*c.StallTimeout) }

// longestLeg is several times the seconds that a half turn and a diagonal take.
func (c Config) longestLeg() float64 {
	seconds := func(length, speed, acceleration float64) float64 {
		return length/speed + 3*math.Sqrt(length/acceleration) + 1
	}
	return 3 * (seconds(math.Pi, c.MaxTurnRate, c.MaxTurnAcceleration) + seconds(math.Sqrt2*c.CellSize, c.MaxSpeed, c.MaxAcceleration))
}
