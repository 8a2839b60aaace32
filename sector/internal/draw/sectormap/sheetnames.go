package sectormap

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/lettering"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

const (
	// nameFont is about 8 points. A name that has no room in it may take the share smaller of that.
	nameFont, smaller = 10.5, 0.84
	// longestName is in narrow letters. The list has the whole name.
	longestName = 44
	// numbersApart is the least distance at which a street's number is repeated.
	numbersApart = 80
	numberStyle  = ` class="number" font-weight="700"`
)

// letterer writes the names of a sheet.
type letterer struct {
	*sheet
	board *lettering.Board
	// courses counts the lines along which names run.
	courses int
	// aside is how far a name may step aside from a street that it would hide.
	aside float64
}

// label is an entry of the list on its way onto the map.
type label struct {
	number int
	// name is empty if it would tell a reader nothing.
	name string
	// lines are the street's, the longest first. A place or an area has none.
	lines   [][]r2.Vec
	feature Feature
	// at is where the entry is to be found.
	at   r2.Vec
	done bool
}

// letter writes each entry's name, or its number where the name has no room, and then the names of the surroundings.
// It returns the square of each entry.
func (s *sheet) letter(list []plan.Entry) []string {
	l := &letterer{sheet: s, board: s.board()}
	var labels []*label
	for k, entry := range list {
		if features := s.FeaturesOf(entry); len(features) > 0 {
			labels = append(labels, s.labelOf(k+1, entry, features))
		}
	}
	// Short streets have the fewest places to choose from.
	slices.SortStableFunc(labels, func(a, b *label) int { return cmp.Compare(a.room(), b.room()) })
	ownHalo := halo
	if s.streetWidth() > nameFont {
		ownHalo = strings.Replace(halo, "#fff", lightened(s.Colors[s.sector]).String(), 1)
	} else {
		l.aside = s.streetWidth()/2 + 0.62*nameFont
	}
	s.printf(`<g class="names" data-to-map="matrix(%[1]g 0 0 %[1]g %g %g)" font-size="%v" text-anchor="middle" fill="#000" %s>`+"\n",
		1/s.zoom, s.origin.X, s.origin.Y, nameFont, ownHalo)
	for _, write := range []func(*label) bool{l.writeName, l.writeNameBeside, l.writeNumber} {
		for _, label := range labels {
			label.done = label.done || write(label)
		}
	}
	squares := make([]string, len(list))
	for _, label := range labels {
		squares[label.number-1] = s.square(label.at)
		l.repeatName(label)
	}
	s.printf("</g>\n")
	s.printf(`<g font-size="%v" text-anchor="middle" fill="#6b7582" font-style="italic" %s>`+"\n", nameFont, halo)
	l.nameNeighbours()
	l.nameOtherStreets()
	s.printf("</g>\n")
	return squares
}

// board keeps names off the grid's letters and the marks of places, and if it can off streets and bins.
func (s *sheet) board() *lettering.Board {
	board := lettering.NewBoard(s.size)
	board.Reserve(r2.NewBox(0, 0, s.size.X, 16))
	board.Reserve(r2.NewBox(0, 0, 15, s.size.Y))
	board.Reserve(lettering.Around(s.place(s.At[s.Sectors[s.sector].Center]), r2.Vec{X: 2 * badgeRadius, Y: 2 * badgeRadius}))
	for _, f := range s.own {
		if f.Kind == Place {
			board.Reserve(lettering.Around(f.At, r2.Vec{X: 6, Y: 6}))
		}
		board.Ink(f.Lines[0])
	}
	return board
}

func (s *sheet) labelOf(number int, entry plan.Entry, features []int) *label {
	l := &label{number: number, feature: s.placed(s.Features[features[len(features)/2]])}
	l.at = l.feature.At
	if entry.Name != plan.NoName && !isKey(entry.Name) {
		l.name = human.Shorten(entry.Name, longestName)
	}
	if l.feature.Kind == Street {
		var stretches [][]r2.Vec
		for _, f := range features {
			stretches = append(stretches, s.placeAll(s.Features[f].Lines...)...)
		}
		l.lines = lettering.Join(stretches)
		if s.Streets[l.feature.Street].Name == "" {
			l.name = ""
		}
	}
	return l
}

func (l *label) room() float64 {
	if len(l.lines) == 0 {
		return 0
	}
	return lettering.Length(l.lines[0])
}

// writeName writes a name along its street, or within its area.
func (l *letterer) writeName(label *label) bool {
	if label.name == "" {
		return false
	}
	for _, share := range []float64{1, smaller} {
		for k, line := range label.lines {
			if at, found := l.along(line, label.name, share); found {
				label.at, label.lines = at, slices.Delete(label.lines, k, k+1)
				return true
			}
		}
		size := lettering.Size(label.name, share*nameFont)
		if label.feature.Kind == Area && size.X < 1.2*l.zoom*label.feature.Box.Size().X {
			// The mark of a centre may be in the way.
			reach := r2.Vec{Y: min(2*badgeRadius+2, l.zoom*label.feature.Box.Size().Y/3)}
			if at, found := l.board.On([]r2.Vec{r2.Add(label.at, reach), r2.Sub(label.at, reach)}, size); found {
				l.level(at, label.name, share, "")
				return true
			}
		}
	}
	return false
}

// writeNameBeside writes the name of a place next to it.
func (l *letterer) writeNameBeside(label *label) bool {
	return label.name != "" && label.feature.Kind == Place && l.beside(label, label.name, 1, "")
}

func (l *letterer) beside(label *label, text string, share float64, style string) bool {
	gap := l.streetWidth()/2 + 3
	if label.feature.Vertex != plan.None {
		gap = l.markRadius(label.feature.Vertex) + 2
	}
	at, found := l.board.Beside(label.at, gap, lettering.Size(text, share*nameFont))
	if found {
		l.level(at, text, share, style)
	}
	return found
}

// writeNumber writes an entry's number in the list on its feature, or else beside it.
func (l *letterer) writeNumber(label *label) bool {
	l.hasNumbers = true
	for k, line := range label.lines {
		if at, found := l.numberOn(line, label); found {
			label.at, label.lines = at, slices.Delete(label.lines, k, k+1)
			return true
		}
	}
	_, found := l.numberOn([]r2.Vec{label.at}, label)
	return found || l.beside(label, strconv.Itoa(label.number), smaller, numberStyle)
}

func (l *letterer) numberOn(line []r2.Vec, label *label) (at r2.Vec, found bool) {
	number := strconv.Itoa(label.number)
	at, found = l.board.On(line, r2.Add(lettering.Size(number, smaller*nameFont), r2.Vec{X: 3}))
	if found {
		l.hasNumbers = true
		l.level(at, number, smaller, numberStyle)
	}
	return at, found
}

// repeatName gives the further parts of a street its name or its number too.
func (l *letterer) repeatName(label *label) {
	marked := []r2.Vec{label.at}
	for _, line := range label.lines {
		if label.name != "" {
			if _, found := l.along(line, label.name, smaller); found {
				continue
			}
		}
		points := lettering.Resample(line, 2)
		isNear := func(p r2.Vec) bool { return r2.Norm(r2.Sub(p, points[len(points)/2])) < numbersApart }
		if lettering.Length(line) > numbersApart/2 && !slices.ContainsFunc(marked, isNear) {
			if at, found := l.numberOn(line, label); found {
				marked = append(marked, at)
			}
		}
	}
}

// nameNeighbours writes the number of each sector that takes up some of the sheet, amid what shows of it.
func (l *letterer) nameNeighbours() {
	inSight := map[int][]r2.Vec{}
	for _, f := range l.others {
		if f.Sector != plan.None && r2.NewBox(0, 0, l.size.X, l.size.Y).Contains(f.At) {
			inSight[f.Sector] = append(inSight[f.Sector], f.At)
		}
	}
	for _, sector := range slices.Sorted(maps.Keys(inSight)) {
		points := inSight[sector]
		if 30*len(points) < len(l.others) {
			continue
		}
		var mean r2.Vec
		for _, p := range points {
			mean = r2.Add(mean, r2.Scale(1/float64(len(points)), p))
		}
		middle := slices.MinFunc(points, func(p, q r2.Vec) int { return cmp.Compare(r2.Norm(r2.Sub(p, mean)), r2.Norm(r2.Sub(q, mean))) })
		name := fmt.Sprintf("sector %d", sector+1)
		if at, found := l.board.Beside(middle, 5, lettering.Size(name, 1.35*nameFont)); found {
			l.level(at, name, 1.2, ` font-weight="700"`)
		}
	}
}

// nameOtherStreets helps a crew to see where its sector ends.
func (l *letterer) nameOtherStreets() {
	named := map[string][][]r2.Vec{}
	for _, f := range l.others {
		if f.Kind == Street && l.Streets[f.Street].Name != "" {
			named[l.Streets[f.Street].Name] = append(named[l.Streets[f.Street].Name], f.Lines...)
		}
	}
	// These names keep off the sector's own streets, which they would seem to name.
	l.aside = 0
	for _, line := range linesOf(l.own, Street) {
		l.board.ReserveLine(line)
	}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		for _, line := range lettering.Join(named[name]) {
			if _, found := l.along(line, human.Shorten(name, longestName), smaller); found {
				break
			}
		}
	}
}

// along writes a name at a share of the usual size, and returns its middle.
func (l *letterer) along(line []r2.Vec, name string, share float64) (at r2.Vec, found bool) {
	course, found := l.board.Along(line, lettering.Size(name, share*nameFont), l.aside)
	if !found {
		return r2.Vec{}, false
	}
	l.courses++
	id := fmt.Sprintf("course-%d-%d", l.sector+1, l.courses)
	l.lines(`id="`+id+`" fill="none" stroke="none"`, [][]r2.Vec{lettering.Baseline(course)})
	// On a path each letter would paint its halo over the one before, so the name is written again on top.
	for _, again := range []string{"", ` stroke="none"`} {
		l.printf(`<text font-size="%vem" dy="0.35em"%s><textPath href="#%s" startOffset="50%%">%s</textPath></text>`+"\n", share, again, id, human.Markup(name))
	}
	return course[len(course)/2], true
}

func (l *letterer) level(at r2.Vec, text string, share float64, style string) {
	l.text(at.X, at.Y, fmt.Sprintf(`font-size="%vem" dy="0.35em"%s`, share, style), text)
}

// lightened mixes a colour with white, so that black names can be read on it.
func lightened(color palette.Color) (light palette.Color) {
	for shift := 0; shift < 24; shift += 8 {
		light |= palette.Color(math.Round(0.35*float64(color>>shift&0xff)+0.65*0xff)) << shift
	}
	return light
}
