package report

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func plotOutcomes(w io.Writer, results experiment.Results) error {
	f := figure{title: fmt.Sprintf("Experiment %d: where exploiting moves end", results[0].Experiment), panels: make([][]*plot.Plot, 1)}
	for i, title := range []string{"Room 1: the moves that were made", "Room 2: a choice from each kind of box"} {
		p := newPanel(title, "% of moves", checkpoints(results))
		for _, outcome := range []string{"OK", "KO", "Failure"} {
			f.addCurve(p, outcome, looks[outcome], points(results, i+1, experiment.Outcome, outcome))
		}
		const noData = "NoData: the % of trials that made no exploiting move since the point before"
		f.addCurve(p, noData, looks["NoData"], points(results, i+1, experiment.Outcome, "NoData"))
		f.panels[0] = append(f.panels[0], markChanges(p, results))
	}
	return f.writePNG(w)
}

func plotLearning(w io.Writer, results experiment.Results) error {
	number := results[0].Experiment
	f := figure{title: fmt.Sprintf("Experiment %d: predictions of every move from every box", number)}
	published, last := publishedFor(number), float64(results[len(results)-1].Steps)
	var paperLine *plotter.Line
	for room := 1; room <= 2; room++ {
		var row []*plot.Plot
		for i, metric := range []experiment.Metric{experiment.HitRate, experiment.Correctness} {
			p := newPanel(fmt.Sprintf("Room %d: %s", room, []string{"hit rate", "correctness"}[i]), "%", checkpoints(results))
			for _, group := range experiment.Groups() {
				if paper := cutAt(points(published, room, metric, group), last); paper != nil {
					paperLine = &plotter.Line{XYs: paper, LineStyle: dotted(looks[group].color)}
					p.Add(paperLine)
				}
				f.addCurve(p, group, looks[group], points(results, room, metric, group))
			}
			row = append(row, markChanges(p, results))
		}
		f.panels = append(f.panels, row)
	}
	if paperLine != nil {
		f.explain("the paper's tables", &plotter.Line{LineStyle: dotted(color.Black)})
	}
	return f.writePNG(w)
}

// publishedFor gives the paper's figures for an experiment. Its table for the second
// starts when the door opens, because until then the agent lives as in the first.
func publishedFor(number int) experiment.Results {
	doorOpens := gridworld.Paper().Changes[0].At
	return slices.DeleteFunc(experiment.Published(), func(row experiment.Row) bool {
		return row.Experiment != number && (number != 2 || uint64(row.Steps) >= doorOpens)
	})
}

// cutAt ends a curve at a step, which may lie between two of its points. Steps are on a doubling scale.
func cutAt(xys plotter.XYs, step float64) plotter.XYs {
	beyond := slices.IndexFunc(xys, func(xy plotter.XY) bool { return xy.X > step })
	switch {
	case beyond < 0:
		return xys
	case beyond == 0:
		return nil
	case xys[beyond-1].X == step:
		return xys[:beyond]
	}
	from, to := xys[beyond-1], xys[beyond]
	share := math.Log(step/from.X) / math.Log(to.X/from.X)
	return append(xys[:beyond:beyond], plotter.XY{X: step, Y: from.Y + share*(to.Y-from.Y)})
}

func plotSoundRule(w io.Writer, results experiment.Results) error {
	p := newPanel("", "% of trials that hold the law", checkpoints(results))
	f := figure{title: "Experiment 3: one law replaces another", panels: [][]*plot.Plot{{p}}}
	f.addCurve(p, "[Sound] + N -> [NorthWall]", looks["NorthWall"], points(results, 0, experiment.SoundRule, "NorthWall"))
	f.addCurve(p, "[Sound] + S -> [SouthWall]", looks["SouthWall"], points(results, 0, experiment.SoundRule, "SouthWall"))
	markChanges(p, results)
	return f.writePNG(w)
}

// points returns a figure over time, or nil if it is always 0.
func points(results experiment.Results, room int, metric experiment.Metric, feature string) (xys plotter.XYs) {
	for _, row := range results {
		if row.Room == room && row.Metric == metric && row.Feature == feature {
			xys = append(xys, plotter.XY{X: float64(row.Steps), Y: row.Value})
		}
	}
	if !slices.ContainsFunc(xys, func(xy plotter.XY) bool { return xy.Y > 0 }) {
		return nil
	}
	return xys
}

func (f *figure) addCurve(p *plot.Plot, name string, look look, xys plotter.XYs) {
	if xys == nil {
		return
	}
	line := &plotter.Line{XYs: xys, LineStyle: draw.LineStyle{Color: look.color, Width: 1.6}}
	markers := &plotter.Scatter{XYs: xys, GlyphStyle: draw.GlyphStyle{Color: look.color, Radius: 2.8, Shape: look.marker}}
	p.Add(line, markers)
	f.explain(name, line, markers)
}

func dotted(c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: 1.2, Dashes: []vg.Length{1.5, 2.5}}
}

// markChanges draws a named line at each change that the experiment's world goes through.
func markChanges(p *plot.Plot, results experiment.Results) *plot.Plot {
	for _, change := range gridworld.Paper().Changes[:results[0].Experiment-1] {
		if x := float64(change.At); x < p.X.Max {
			style := textStyle(11)
			style.YAlign = draw.YBottom
			p.Y.Max = 109 // room for the names
			p.Add(
				&plotter.Line{XYs: plotter.XYs{{X: x}, {X: x, Y: p.Y.Max}}, LineStyle: draw.LineStyle{Color: color.Gray{110}, Width: 1, Dashes: []vg.Length{5, 3}}},
				&plotter.Labels{XYs: plotter.XYs{{X: x, Y: 102}}, Labels: []string{change.Name}, TextStyle: []draw.TextStyle{style}, Offset: vg.Point{X: 4}},
			)
		}
	}
	return p
}
