package report

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/snn-agent/snn-ros/internal/store/spiketable"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Raster draws some spikes, with a panel for each layer and a row for each neuron.
func Raster(w io.Writer, spikes []spiketable.Row) error {
	byStep := func(a, b spiketable.Row) int { return cmp.Compare(a.Step, b.Step) }
	first, last := slices.MinFunc(spikes, byStep).Step, slices.MaxFunc(spikes, byStep).Step
	f := figure{title: fmt.Sprintf("Spikes of steps %d to %d", first, last)}
	if first == last {
		f.title = fmt.Sprintf("Spikes of step %d", first)
	}
	for _, panel := range []struct {
		title  string
		layers []string
	}{{"A-neurons: laws", []string{"A"}}, {"O-neurons: concepts", []string{"O"}}, {"Interface: features and motor features", []string{"L", "Failure", "M"}}} {
		own := slices.DeleteFunc(slices.Clone(spikes), func(s spiketable.Row) bool { return !slices.Contains(panel.layers, s.Layer) })
		p := newPlot(panel.title, "neuron")
		p.X.Min, p.X.Max, p.X.Tick.Marker = float64(first)-0.02, float64(last+1), stepTicks(first, last)
		rows := rowsOf(p, own)
		grid := plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = color.Gray{200}, color.Gray{238}
		p.Add(grid)
		for _, phase := range []struct {
			name     string
			learning bool
			look
		}{{"predicting the move", false, look{blue.color, draw.BoxGlyph{}}}, {"learning its outcome", true, look{red.color, draw.PyramidGlyph{}}}} {
			style := draw.GlyphStyle{Color: phase.color, Radius: 2, Shape: phase.marker}
			marks := &plotter.Scatter{GlyphStyle: style}
			marks.Radius = min(max(60/vg.Length(last-first+1), 0.6), style.Radius) // so that a long run is no blot
			for _, s := range own {
				if s.Learning == phase.learning {
					marks.XYs = append(marks.XYs, plotter.XY{X: s.Time, Y: rows[s.Neuron]})
				}
			}
			if len(marks.XYs) > 0 {
				p.Add(marks)
				f.explain(phase.name, &plotter.Scatter{GlyphStyle: style})
			}
		}
		f.panels = append(f.panels, []*plot.Plot{p})
	}
	return f.writePNG(w)
}

// stepTicks marks where steps begin: each, or every so many.
func stepTicks(first, last uint64) plot.Ticker {
	const most = 12
	every := int(last-first)/most + 1
	return ticks(int(first), int(last)+1, func(step int) int { return step + every })
}

// rowsOf gives a row to each neuron that fires, and names as many of them as there is room for.
func rowsOf(p *plot.Plot, spikes []spiketable.Row) map[snnagent.Neuron]float64 {
	const mostNamed, longestName, size = 28, 24, vg.Length(7)
	rows := map[snnagent.Neuron]float64{}
	for _, s := range spikes {
		rows[s.Neuron] = 0
	}
	neurons := slices.SortedFunc(maps.Keys(rows), func(a, b snnagent.Neuron) int {
		return cmp.Or(cmp.Compare(b.Layer, a.Layer), a.Number-b.Number, cmp.Compare(a.Label, b.Label))
	})
	var names plot.ConstantTicks
	for i, n := range neurons {
		rows[n] = float64(i)
		if name := cmp.Or(n.Label, fmt.Sprint(n.Layer, n.Number)); i%((len(neurons)-1)/mostNamed+1) == 0 {
			if n.Layer == "Failure" {
				name = n.Layer
			}
			names = append(names, plot.Tick{Value: float64(i), Label: fmt.Sprintf("%.*s", longestName, name)})
		}
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker, p.Y.Tick.Label.Font = -1, float64(len(neurons)), names, sans(size)
	return rows
}
