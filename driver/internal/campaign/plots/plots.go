// Package plots draws the curves that compare the settings of a campaign.
package plots

import (
	"bytes"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
)

// Steps are curves that rise from 0 in steps of one height, over a logarithmic axis.
type Steps struct {
	XLabel, YLabel string
	// Start and End, unless they are 0, are values that the axis must hold.
	Start, End float64
	// Height is that of a step, and Top that of the plot.
	Height, Top float64
	Curves      []Curve
	// LegendBelow makes a narrow picture, in place of one with the legend at its side.
	LegendBelow bool
}

// Curve is that of one setting.
type Curve struct {
	Name string
	// At holds where it rises: positive values, in ascending order.
	At []float64
}

const (
	plotWidth, plotHeight = 12 * vg.Centimeter, 8.5 * vg.Centimeter
	margin                = 8
	lineHeight            = 15
	thumbnailWidth        = 24
	longestName           = 48
)

// Draw returns the plot as "svg" or "pdf".
func (s Steps) Draw(kind string) ([]byte, error) {
	p := s.axes()
	legend := newLegend()
	var widestName vg.Length
	left, right := s.span()
	for i, curve := range s.Curves {
		line, err := plotter.NewLine(s.points(curve, left, right))
		if err != nil {
			return nil, err
		}
		line.StepStyle = plotter.PostStep
		line.LineStyle = lineStyle(i)
		p.Add(line)
		name := human.Shorten(curve.Name, longestName)
		legend.Add(name, line)
		widestName = max(widestName, legend.TextStyle.Width(name))
	}
	p.X.Min, p.X.Max = left, right
	p.Y.Min, p.Y.Max = 0, 1.02*max(s.Top, 1)

	size, plotArea, legendArea := s.layout(widestName)
	canvas, err := draw.NewFormattedCanvas(size.X, size.Y, kind)
	if err != nil {
		return nil, err
	}
	area := draw.Canvas{Canvas: canvas, Rectangle: plotArea}
	p.Draw(area)
	// The axis would keep room for its own label where a linear scale has its middle, and so squeeze the plot.
	data := p.DataCanvas(area)
	area.FillText(p.X.Label.TextStyle, vg.Point{X: data.Center().X, Y: plotArea.Min.Y - lineHeight}, s.XLabel)
	legend.Draw(draw.Canvas{Canvas: canvas, Rectangle: legendArea})

	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	if kind == "svg" { // An SVG file only names its font, and these fonts have the same widths.
		const font = "font-family:Liberation Sans"
		return bytes.ReplaceAll(out.Bytes(), []byte(font), []byte(font+",Arial,Helvetica,sans-serif")), nil
	}
	return out.Bytes(), nil
}

// axes returns a plot with its grid, and without curves.
func (s Steps) axes() *plot.Plot {
	p := plot.New()
	for _, style := range []*text.Style{&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		setFont(style)
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color = color.Gray{Y: 225}
	grid.Vertical.Color = grid.Horizontal.Color
	p.Add(grid)
	p.X.Padding = 0
	p.X.Scale = plot.LogScale{}
	p.X.Tick.Marker = plot.TickerFunc(logTicks)
	p.Y.Padding = 0
	p.Y.Label.Text = s.YLabel
	p.Y.Tick.Marker = plot.TickerFunc(wholeTicks)
	return p
}

func newLegend() plot.Legend {
	legend := plot.NewLegend()
	setFont(&legend.TextStyle)
	legend.Top = true
	legend.Left = true
	legend.Padding = 3
	legend.ThumbnailWidth = thumbnailWidth
	return legend
}

func setFont(style *text.Style) {
	style.Font.Variant = "Sans"
	style.Font.Size = 10
}

// layout returns the size of the picture, and the places of its parts. The legend stands outside the plot, where it hides no curve.
func (s Steps) layout(widestName vg.Length) (size vg.Point, plotArea, legendArea vg.Rectangle) {
	legendWidth := 1.2*widestName + thumbnailWidth + 3*margin // A browser may take a wider font.
	legendHeight := vg.Length(len(s.Curves)+1) * lineHeight
	var plotBottom vg.Length
	if s.LegendBelow {
		size = vg.Point{X: max(plotWidth+margin, legendWidth), Y: plotHeight + legendHeight}
		plotBottom = legendHeight
		legendArea.Min = vg.Point{X: margin}
		legendArea.Max = vg.Point{X: size.X, Y: legendHeight - margin}
	} else {
		size = vg.Point{X: plotWidth + legendWidth, Y: max(plotHeight, legendHeight)}
		legendArea.Min = vg.Point{X: plotWidth + margin}
		legendArea.Max = vg.Point{X: size.X, Y: size.Y - margin}
	}
	plotArea.Min = vg.Point{Y: plotBottom + lineHeight + 2} // The label of the horizontal axis stands below.
	plotArea.Max = vg.Point{X: plotWidth, Y: size.Y - margin}
	return size, plotArea, legendArea
}

// span returns the ends of the horizontal axis.
func (s Steps) span() (left, right float64) {
	left, right = math.Inf(1), s.End
	for _, curve := range s.Curves {
		if n := len(curve.At); n > 0 {
			left = min(left, curve.At[0]/1.2)
			right = max(right, curve.At[n-1]*1.2)
		}
	}
	if s.Start > 0 {
		left = s.Start
	} else if math.IsInf(left, 1) {
		left = right / 100
	}
	return left, max(right, 2.2*left)
}

func (s Steps) points(curve Curve, left, right float64) plotter.XYs {
	points := plotter.XYs{{X: left}}
	for i, x := range curve.At {
		points = append(points, plotter.XY{X: x, Y: float64(i+1) * s.Height})
	}
	return append(points, plotter.XY{X: right, Y: points[len(points)-1].Y})
}

// lineStyle varies the dashes with the colour, for print in black.
func lineStyle(i int) draw.LineStyle {
	colors := palette.All()
	dashes := [][]vg.Length{nil, {6, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}, {3, 3}}
	c := colors[i%len(colors)]
	return draw.LineStyle{Color: color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 255}, Width: 1.4, Dashes: dashes[i%len(dashes)]}
}

// logTicks labels the powers of ten, and on a short axis their multiples by 2 and 5.
func logTicks(least, most float64) (ticks []plot.Tick) {
	for exponent := math.Floor(math.Log10(least)); exponent <= math.Log10(most); exponent++ {
		for first := 1.0; first < 10; first++ {
			tick := plot.Tick{Value: first * math.Pow(10, exponent)}
			if first == 1 || most/least < 500 && (first == 2 || first == 5) || most/least < 6 {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -int(exponent)), 64)
			}
			if least <= tick.Value && tick.Value <= most {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// wholeTicks labels at most seven round numbers from 0.
func wholeTicks(_, most float64) (ticks []plot.Tick) {
	step := 1.0
	for i := 0; most/step > 6; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for y := 0.0; y <= most; y += step {
		ticks = append(ticks, plot.Tick{Value: y, Label: strconv.FormatFloat(y, 'f', 0, 64)})
	}
	return ticks
}
