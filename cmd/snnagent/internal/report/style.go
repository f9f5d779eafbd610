package report

import (
	"image/color"
	"io"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// look is how a series is drawn. Each has its own marker, so that colour is never the only cue.
type look struct {
	color  color.Color
	marker draw.GlyphDrawer
}

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	green  = look{color.RGBA{0, 158, 115, 255}, draw.CircleGlyph{}}
	red    = look{color.RGBA{213, 94, 0, 255}, draw.BoxGlyph{}}
	blue   = look{color.RGBA{0, 114, 178, 255}, draw.PyramidGlyph{}}
	orange = look{color.RGBA{230, 159, 0, 255}, draw.SquareGlyph{}}
	sky    = look{color.RGBA{86, 180, 233, 255}, draw.TriangleGlyph{}}
	purple = look{color.RGBA{204, 121, 167, 255}, draw.CrossGlyph{}}
	grey   = look{color.Gray{90}, draw.RingGlyph{}}

	looks = map[string]look{
		"OK": green, "KO": red, "Failure": blue, "Wall": orange, "Cold": sky, "Sound": purple, "BoxName": grey,
		"NoData": grey, "NorthWall": blue, "SouthWall": red,
	}
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: sans(size), Handler: plot.DefaultTextHandler}
}

// newPlot has anything over steps.
func newPlot(title, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(14), 8
	p.X.Label.Text, p.Y.Label.Text = "steps", yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = sans(12), sans(11), 4
	}
	return p
}

// newPanel has percentages over steps, on a doubling scale if the tests were.
func newPanel(title, yLabel string, steps []int) *plot.Plot {
	p := newPlot(title, yLabel)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = float64(steps[0]), float64(max(steps[len(steps)-1], steps[0]+1)), 0, 100
	p.Y.Tick.Marker = ticks(0, 100, func(v int) int { return v + 20 })
	if steps[0] == 1 {
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks(1, int(p.X.Max), func(v int) int { return 4 * v })
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{225}
	p.Add(grid)
	return p
}

func ticks(first, last int, next func(int) int) (ticks plot.ConstantTicks) {
	for value := first; value <= last; value = next(value) {
		ticks = append(ticks, plot.Tick{Value: float64(value), Label: strconv.Itoa(value)})
	}
	return ticks
}

// figure is a title, a grid of panels, and one legend below them.
type figure struct {
	title  string
	panels [][]*plot.Plot
	legend []legendEntry
}

type legendEntry struct {
	name    string
	samples []plot.Thumbnailer
}

func (f *figure) explain(name string, samples ...plot.Thumbnailer) {
	for _, entry := range f.legend {
		if entry.name == name {
			return
		}
	}
	f.legend = append(f.legend, legendEntry{name, samples})
}

func (f *figure) writePNG(w io.Writer) error {
	const width, panelHeight, header, footer = 11 * vg.Inch, 3.4 * vg.Inch, 34, 34
	image := vgimg.NewWith(vgimg.UseWH(width, panelHeight*vg.Length(len(f.panels))+header+footer), vgimg.UseDPI(130))
	page := draw.New(image)
	title := textStyle(16)
	title.XAlign, title.YAlign = draw.XCenter, draw.YTop
	page.FillText(title, vg.Point{X: page.Center().X, Y: page.Max.Y - 8}, f.title)

	tiles := draw.Tiles{Rows: len(f.panels), Cols: len(f.panels[0]), PadX: 24, PadY: 14, PadTop: header + 4, PadBottom: footer, PadLeft: 10, PadRight: 16}
	for row, canvases := range plot.Align(f.panels, tiles, page) {
		for column, canvas := range canvases {
			f.panels[row][column].Draw(canvas)
		}
	}
	f.drawLegend(page, footer/2)
	_, err := vgimg.PngCanvas{Canvas: image}.WriteTo(w)
	return err
}

func (f *figure) drawLegend(page draw.Canvas, y vg.Length) {
	const sample, gap, spacing = 26, 5, 20
	style := textStyle(12)
	style.YAlign = draw.YCenter
	x := page.Center().X + spacing/2
	for _, entry := range f.legend {
		x -= (sample + gap + style.Width(entry.name) + spacing) / 2
	}
	for _, entry := range f.legend {
		area := draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y - 6}, Max: vg.Point{X: x + sample, Y: y + 6}}}
		for _, s := range entry.samples {
			s.Thumbnail(&area)
		}
		page.FillText(style, vg.Point{X: x + sample + gap, Y: y}, entry.name)
		x += sample + gap + style.Width(entry.name) + spacing
	}
}
