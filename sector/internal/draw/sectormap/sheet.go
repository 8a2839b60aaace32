package sectormap

import (
	"fmt"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/summary"
)

// Caption is the text round a map.
type Caption struct {
	Title, Subtitle string
	// Credit names the source of the data, where its licence asks for that.
	Credit string
}

// The measures of a sheet.
const (
	margin                = 28
	headHeight            = 84
	footHeight            = 56
	rowHeight             = 30
	nameWidth, loadWidth  = 190, 112
	mostRows, mostColumns = 28, 4
)

// SVG returns the map as a document of its own, with a title, a scale, and a key to the sectors if they are few.
func (m *Map) SVG(caption Caption) []byte {
	d := &drawing{Map: m}
	width, height := m.Width, m.Height
	listed := len(m.Sectors) > 0 && len(m.Sectors) <= mostRows
	if listed {
		width += float64(nameWidth + loadWidth*min(len(m.Instance.Resources), mostColumns) + margin)
		height = max(height, float64(rowHeight*len(m.Sectors)+padding+margin))
	}
	width, height = max(width, 800), height+headHeight+footHeight
	room := func(font float64) int { return int((width - 2*margin) / (letterWidth * font)) }

	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]v" height="%[2]v" viewBox="0 0 %[1]v %[2]v" role="img" `+
		`font-family="system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="13" fill="#1c2530">`+"\n", width, height)
	d.printf("<title>%s</title>\n<desc>%s</desc>\n", human.Markup(caption.Title), human.Markup(caption.Subtitle))
	d.printf(`<rect width="%v" height="%v" fill="#fff"/>`+"\n", width, height)
	d.text(margin, 44, `font-size="24" font-weight="700"`, human.Shorten(caption.Title, room(26)))
	d.text(margin, 68, `font-size="14" `+muted, human.Shorten(caption.Subtitle, room(13)))
	left := 0.0
	if !listed {
		left = (width - m.Width) / 2
	}
	d.printf(`<g transform="translate(%v %d)">`+"\n%s</g>\n", left, headHeight, m.Layers())
	if listed {
		d.key(m.Width, headHeight+padding)
	}
	d.foot(width, height, caption.Credit)
	d.printf("</svg>\n")
	return d.Bytes()
}

const (
	muted    = `fill="#5b6673"`
	toTheEnd = ` text-anchor="end"`
)

func (d *drawing) text(x, y float64, attributes, text string) {
	if text != "" {
		d.printf(`<text x="%.0f" y="%.0f" %s>%s</text>`+"\n", x, y, attributes, human.Markup(text))
	}
}

// key lists the sectors, with their centres, sizes and loads.
func (d *drawing) key(left, top float64) {
	const heading, bar = `font-size="12" ` + muted, loadWidth - 56
	names := d.ResourceNames()
	names = names[:min(len(names), mostColumns)]
	loadsAt := func(r int) float64 { return left + nameWidth + float64(r*loadWidth) + 18 }
	d.text(left+32, top, heading, "centre")
	d.text(left+nameWidth, top, heading+toTheEnd, "size")
	for r, name := range names {
		d.text(loadsAt(r), top, heading, human.Shorten(name, 14))
	}
	for i, s := range d.Sectors {
		y := top + float64(rowHeight*(i+1))
		d.printf(`<g transform="translate(%.0f %.0f)">%s</g>`+"\n", left+12, y-4, d.badge(i))
		d.text(left+32, y, "", human.Shorten(d.Instance.Vertices[s.Center].ID, 16))
		d.text(left+nameWidth, y, toTheEnd, human.Grouped(float64(len(s.Members))))
		for r := range names {
			full := summary.Fullness(s.Load[r], d.Instance.Resources[r].Capacity)
			for _, part := range []struct {
				width float64
				fill  any
			}{{bar, "#e6e9ee"}, {bar * float64(full) / 100, d.Colors[i]}} {
				d.printf(`<rect x="%.0f" y="%.0f" width="%.1f" height="8" rx="2" fill="%v"/>`, loadsAt(r), y-8, part.width, part.fill)
			}
			d.text(loadsAt(r)+bar+38, y, heading+toTheEnd, fmt.Sprintf("%d%%", full))
		}
	}
}

func (d *drawing) foot(width, height float64, credit string) {
	const small = `font-size="12" ` + muted
	y := height - 34
	if d.Scale > 0 {
		length := human.RoundBelow(140 * d.Scale)
		label := human.Grouped(length) + " " + d.ScaleUnit
		if d.ScaleUnit == "m" && length >= 1000 {
			label = human.Grouped(length/1000) + " km"
		}
		d.printf(`<path d="M%d %.0fv6h%.1fv-6" fill="none" stroke="#5b6673" stroke-width="1.5"/>`+"\n", margin, y-7, length/d.Scale)
		d.text(margin+length/d.Scale+8, y, small, label)
	}
	if len(d.Shared()) > 0 {
		d.printf(`<circle cx="%.0f" cy="%.0f" r="4" fill="#fff" stroke="#1c2530" stroke-width="2"/>`+"\n", width-margin-4, y-4)
		d.text(width-margin-16, y, small+toTheEnd, "a vertex that another sector passes through, along a dashed line")
	}
	d.text(margin, y+20, small, d.Note)
	d.text(width-margin, y+20, small+toTheEnd, credit)
}
