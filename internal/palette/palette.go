// Package palette holds colours that colour-blind readers tell apart too, and gives them to the regions of a map.
package palette

import (
	"fmt"
	"math"
)

// Color is 0xRRGGBB, in sRGB.
type Color uint32

// The colours. Blue, Orange, Sky and Vermilion are Okabe and Ito's, and Indigo and Wine are Paul Tol's.
// Green and Violet are picked for their [Difference] from those.
const (
	Blue      Color = 0x0072b2
	Orange    Color = 0xe69f00
	Green     Color = 0x60a078
	Violet    Color = 0xa868f0
	Sky       Color = 0x56b4e9
	Vermilion Color = 0xd55e00
	Indigo    Color = 0x332288
	Wine      Color = 0x882255
)

// All returns the colours in the order in which a chart should take them.
func All() []Color { return []Color{Blue, Orange, Green, Violet, Sky, Vermilion, Indigo, Wine} }

// String returns the colour as CSS writes it.
func (c Color) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// Ink returns the colour of text on c: near black or white, whichever has more contrast.
func (c Color) Ink() Color {
	rgb := c.linear()
	if luminance := 0.2126*rgb[0] + 0.7152*rgb[1] + 0.0722*rgb[2]; luminance > 0.19 {
		return 0x0b0f14
	}
	return 0xffffff
}

// TintOpacity is that of a colour where it fills an area, on white.
const TintOpacity = 0.22

func (c Color) tint() (tint Color) {
	for shift := 0; shift < 24; shift += 8 {
		tint |= Color(math.Round(255-TintOpacity*float64(255-c>>shift&0xff))) << shift
	}
	return tint
}

type (
	vector [3]float64
	matrix [3]vector
)

func (m matrix) times(v vector) (product vector) {
	for i, row := range m {
		product[i] = row[0]*v[0] + row[1]*v[1] + row[2]*v[2]
	}
	return product
}

// visions act on linear RGB: normal sight, then protanopia, deuteranopia and
// tritanopia as Machado, Oliveira and Fernandes (2009) simulate them.
var visions = []matrix{
	{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	{{0.152286, 1.052583, -0.204868}, {0.114503, 0.786281, 0.099216}, {-0.003882, -0.048116, 1.051998}},
	{{0.367322, 0.860646, -0.227968}, {0.280085, 0.672501, 0.047413}, {-0.011820, 0.042940, 0.968881}},
	{{1.255528, -0.076749, -0.178779}, {-0.078411, 0.930809, 0.147602}, {0.004733, 0.691367, 0.303900}},
}

// Difference is the distance between two colours in Oklab, where black to white is 1, for the reader who sees it least.
func Difference(a, b Color) float64 {
	least := math.Inf(1)
	for _, vision := range visions {
		p, q := oklab(vision.times(a.linear())), oklab(vision.times(b.linear()))
		least = min(least, math.Hypot(p[0]-q[0], math.Hypot(p[1]-q[1], p[2]-q[2])))
	}
	return least
}

func (c Color) linear() (rgb vector) {
	for i := range rgb {
		x := float64(c>>(16-8*i)&0xff) / 255
		rgb[i] = x / 12.92
		if x > 0.04045 {
			rgb[i] = math.Pow((x+0.055)/1.055, 2.4)
		}
	}
	return rgb
}

func oklab(rgb vector) vector {
	for i, x := range rgb {
		rgb[i] = min(max(x, 0), 1)
	}
	cones := matrix{
		{0.4122214708, 0.5363325363, 0.0514459929}, {0.2119034982, 0.6806995451, 0.1073969566}, {0.0883024619, 0.2817188376, 0.6299787005},
	}.times(rgb)
	return matrix{
		{0.2104542553, 0.7936177850, -0.0040720468}, {1.9779984951, -2.4285922050, 0.4505937099}, {0.0259040371, 0.7827717662, -0.8086757660},
	}.times(vector{math.Cbrt(cones[0]), math.Cbrt(cones[1]), math.Cbrt(cones[2])})
}
