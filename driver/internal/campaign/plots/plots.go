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
}

// Curve is that of one setting.
type Curve struct {
	Name string
	// At holds where it rises: positive values, in ascending order.
	At []float64
}

const (
	plotWidth, plotHeight = 12 * vg.Centimeter, 8.5 * vg.Centimeter
	longestName           = 48
)

// Draw returns the plot as "svg" or "pdf".
func (s Steps) Draw(kind string) ([]byte, error) {
	p, legend := plot.New(), plot.NewLegend()
	for _, style := range []*text.Style{&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &legend.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	left, right := s.span()
	legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = true, true, 3, 24
	var widest vg.Length
	for i, curve := range s.Curves {
		line, err := plotter.NewLine(s.points(curve, left, right))
		if err != nil {
			return nil, err
		}
		line.StepStyle, line.LineStyle = plotter.PostStep, lineStyle(i)
		name := human.Shorten(curve.Name, longestName)
		p.Add(line)
		legend.Add(name, line)
		widest = max(widest, legend.TextStyle.Width(name))
	}
	p.X.Min, p.X.Max, p.X.Padding = left, right, 0
	p.Y.Label.Text, p.Y.Min, p.Y.Max, p.Y.Padding = s.YLabel, 0, 1.02*max(s.Top, 1), 0
	p.X.Scale, p.X.Tick.Marker, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks), plot.TickerFunc(wholeTicks)

	// The legend stands beside the plot, where it hides no curve.
	const margin, lineHeight = 8, 15
	side := 1.2*widest + legend.ThumbnailWidth + 3*margin // a browser may take a wider font
	canvas, err := draw.NewFormattedCanvas(plotWidth+side, max(plotHeight, vg.Length(len(s.Curves)+1)*lineHeight), kind)
	if err != nil {
		return nil, err
	}
	whole := draw.New(canvas)
	area := draw.Crop(whole, 0, -side, lineHeight+2, -margin)
	p.Draw(area)
	// The axis would keep room for its own label where a linear scale has its middle, and so squeeze the plot.
	data := p.DataCanvas(area)
	whole.FillText(p.X.Label.TextStyle, vg.Point{X: data.Center().X, Y: 2}, s.XLabel)
	legend.Draw(draw.Crop(whole, plotWidth+margin, 0, 0, -margin))
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	if kind == "svg" { // it only names its font, and these have the same widths
		return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), err
	}
	return out.Bytes(), err
}

// span returns the ends of the horizontal axis.
func (s Steps) span() (left, right float64) {
	left, right = math.Inf(1), s.End
	for _, curve := range s.Curves {
		if n := len(curve.At); n > 0 {
			left, right = min(left, curve.At[0]/1.2), max(right, curve.At[n-1]*1.2)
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
	colors, dashes := palette.All(), [][]vg.Length{nil, {6, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}, {3, 3}}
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
