package sectormap

import (
	"fmt"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/summary"
)

// Caption is the text round a map.
type Caption struct {
	Title, Subtitle string
	// Credit names the source of the data, where its licence asks for that.
	Credit string
}

// The measures of a document.
const (
	margin               = 28
	headHeight           = 84
	footHeight           = 56
	rowHeight            = 32
	nameWidth, loadWidth = 220, 140
	barWidth             = loadWidth - 22
	lineHeight           = 20
	// letterWidth is a generous mean, as a share of the font's size.
	letterWidth           = 0.56
	mostRows, mostColumns = 28, 4
)

// SVG returns the map as a document of its own, with a title, a scale, and a key to the sectors if they are few.
func (m *Map) SVG(caption Caption) []byte {
	d := &drawing{Map: m}
	width, height := m.Width, m.Height
	listed := len(m.Sectors) > 0 && len(m.Sectors) <= mostRows
	if listed {
		width += float64(nameWidth + loadWidth*min(len(m.Instance.Resources), mostColumns) + margin)
		height = max(height, float64(rowHeight*len(m.Sectors)+padding+margin+12))
	}
	width, height = max(width, 800), height+headHeight+footHeight
	room := func(font float64) int { return int((width - 2*margin) / (letterWidth * font)) }
	remarks, remarksTop := m.remarks(room(14)), height-footHeight+lineHeight
	if len(remarks) > 0 {
		height += float64(lineHeight * (len(remarks) + 1))
	}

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
	// The inner svg cuts off the areas of demand that reach beyond the map.
	d.printf(`<svg x="%v" y="%d" width="%v" height="%v">`+"\n%s</svg>\n", left, headHeight, m.Width, m.Height, m.Layers())
	if listed {
		d.key(m.Width, headHeight+padding)
	}
	if m.Nearest {
		d.text(margin, headHeight+12, `font-size="18" font-weight="700" fill="`+alarm+`"`, NotACover)
	}
	d.writeRemarks(remarksTop, remarks)
	d.foot(width, height, caption.Credit)
	d.printf("</svg>\n")
	return d.Bytes()
}

// key lists the sectors, with their centres, sizes and loads.
func (d *drawing) key(left, top float64) {
	const heading = `font-size="12" ` + muted
	d.text(left+32, top, heading, "centre")
	d.text(left+nameWidth, top, heading+toTheEnd, "size")
	rowAt := func(sector int) float64 { return top + 12 + float64(rowHeight*(sector+1)) }
	for i, s := range d.Sectors {
		d.printf(`<g transform="translate(%.0f %.0f)">%s</g>`+"\n", left+12, rowAt(i)-4, d.badge(i))
		d.text(left+32, rowAt(i), "", human.Shorten(d.CenterName(i), 20))
		d.text(left+nameWidth, rowAt(i), toTheEnd, human.Grouped(float64(len(s.Members))))
	}
	limits := d.Limits()
	for r, limit := range limits[:min(len(limits), mostColumns)] {
		x := left + nameWidth + float64(r*loadWidth) + 18
		d.text(x, top, heading, human.Shorten(limit.Name, 20))
		d.text(x, top+14, `font-size="10" `+muted, Allowed(limit))
		for i, gauge := range d.Gauges(r) {
			load, style := d.Sectors[i].Load[r], `font-size="12"`
			if Breach(limit, load) != "" {
				style += ` font-weight="700" fill="` + alarm + `"`
			}
			d.text(x, rowAt(i)-4, style, Measured(load, limit.Measure))
			d.text(x+barWidth, rowAt(i)-4, heading+toTheEnd, fmt.Sprintf("%d%%", summary.Fullness(load, d.Instance.Resources[r].Capacity)))
			d.gauge(x, rowAt(i), gauge, d.Colors[i])
		}
	}
}

// gauge draws a load as a bar, with a tick at each limit.
func (d *drawing) gauge(x, y float64, gauge Gauge, color palette.Color) {
	span := func(from, to, height float64, fill any) {
		if to > from {
			d.printf(`<rect x="%.1f" y="%.0f" width="%.1f" height="%v" fill="%v"/>`, x+from*barWidth/100, y+3-height/2, (to-from)*barWidth/100, height, fill)
		}
	}
	span(0, 100, 6, "#e6e9ee")
	span(0, gauge.Load, 6, color)
	span(gauge.Capacity, gauge.Load, 6, alarm)
	span(max(gauge.Minimum-2.2, 0), gauge.Minimum, 6, "#fff")
	span(max(gauge.Minimum-1.2, 0), gauge.Minimum, 10, ink)
	span(gauge.Capacity, gauge.Capacity+1.2, 10, ink)
}

func (d *drawing) foot(width, height float64, credit string) {
	const small = `font-size="12" ` + muted
	y := height - 34
	d.scaleBar(margin, y, d.Scale, d.ScaleUnit)
	d.text(width-margin, y, small+toTheEnd, d.SharedSign())
	d.text(margin, y+20, small, d.Note)
	d.text(width-margin, y+20, small+toTheEnd, credit)
}

// remark is a line of text under the map. The first line of an obstacle has its index in mark, and any other plan.None.
type remark struct {
	text string
	mark int
}

// remarks tells of the obstacles and the advice, in lines of so many letters.
func (m *Map) remarks(letters int) (lines []remark) {
	add := func(text string, mark int) {
		line := ""
		for _, word := range strings.Fields(text) {
			if line != "" && human.Width(line+word) > letters {
				lines, line, mark = append(lines, remark{line, mark}), "", plan.None
			}
			line += word + " "
		}
		lines = append(lines, remark{line, mark})
	}
	for i, mark := range m.Marks {
		add(mark.Text, i)
	}
	if len(m.Advice) > 0 {
		add("Each of these changes was tried, and gives a cover:", plan.None)
	}
	for _, advice := range m.Advice {
		add("• "+advice, plan.None)
	}
	return lines
}

func (d *drawing) writeRemarks(top float64, lines []remark) {
	for k, line := range lines {
		y := top + float64(k*lineHeight)
		if line.mark != plan.None {
			d.text(margin, y, `font-weight="700" fill="`+alarm+`"`, MarkName(line.mark))
		}
		d.text(margin+26, y, "", strings.TrimSpace(line.text))
	}
}
