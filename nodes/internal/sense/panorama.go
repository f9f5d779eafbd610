package sense

import (
	"math"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Bearings is how many directions a [Panorama] tells apart. At 15° each, any camera sees several at once.
const Bearings = 24

// Panorama is the rule for a camera that gives no positions. A cell's features
// are what is seen from it now, and what was last seen from it in other directions.
type Panorama struct {
	Detector Detector
	View     View

	seen byCell[[Bearings]looks]
}

func (p *Panorama) forget() { p.seen = byCell[[Bearings]looks]{} }

func (p *Panorama) recall(cell planar.Cell) (features []string) {
	for _, direction := range p.seen.at(cell) {
		features = append(features, direction.recall()...)
	}
	return features
}

// Read implements [Rule].
func (p *Panorama) Read(in Input) ([]string, error) {
	ahead, err := p.Detector.Read(in)
	if err != nil {
		return nil, err
	}
	ahead = label.Set(ahead)
	grid := in.Scene.Grid()
	features := append([]string(nil), ahead...)
	around := p.seen.at(grid.Cell(in.Pose.Position))
	for i := range around {
		bearing := grid.Origin.Heading + 2*math.Pi*float64(i)/Bearings
		if p.View.Has(bearing - in.Pose.Heading) {
			around[i].add(ahead)
		} else {
			features = append(features, around[i].recall()...)
		}
	}
	return features, nil
}
