package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

// Silent is the display that shows nothing.
type Silent struct{}

// Note does nothing.
func (Silent) Note(string) {}

// Show does nothing.
func (Silent) Show(framework.Progress) {}

// Observer returns no hooks.
func (Silent) Observer() framework.Observer { return framework.Observer{} }

// Close does nothing.
func (Silent) Close() {}

// LiveLine returns the display for a terminal: one line, drawn over and over.
// It asks for the width each time, since a window can be resized.
func LiveLine(out io.Writer, width func() int) Display { return &liveLine{out: out, width: width} }

// liveLine erases with spaces, since not every Windows console knows escape sequences.
type liveLine struct {
	Silent
	out   io.Writer
	width func() int
	// drawn is the length of the line on the screen.
	drawn int
}

// echoRoom keeps the line from wrapping when the terminal echoes ^C after it.
const echoRoom = len("^C") + 1

func (l *liveLine) Show(progress framework.Progress) {
	room := max(l.width()-echoRoom, 0)
	line := progressLine(progress, room)
	l.drawn = min(max(l.drawn, len(line)), room)
	show(l.out, fmt.Sprintf("\r%-*s", l.drawn, line))
}

func (l *liveLine) Note(text string) {
	l.Close()
	show(l.out, text+"\n")
}

func (l *liveLine) Close() {
	if l.drawn > 0 {
		show(l.out, "\r"+strings.Repeat(" ", max(min(l.drawn+echoRoom, l.width())-1, 0))+"\r")
		l.drawn = 0
	}
}

// PlainLines returns the display for a file or a pipe: a new line now and then.
func PlainLines(out io.Writer) Display { return &plainLines{out: out} }

type plainLines struct {
	Silent
	out  io.Writer
	pace pace
}

func (l *plainLines) Note(text string) { show(l.out, text+"\n") }

func (l *plainLines) Show(progress framework.Progress) {
	if l.pace.due(progress.Elapsed) {
		show(l.out, progressLine(progress, math.MaxInt)+"\n")
	}
}

// pace spaces lines out from one a second to one a minute, so that a run of days leaves a short log.
type pace struct{ last time.Duration }

func (p *pace) due(elapsed time.Duration) bool {
	if elapsed-p.last < min(max(p.last/4, time.Second), time.Minute) {
		return false
	}
	p.last = elapsed
	return true
}

// show ignores a failed write: progress that cannot be shown is no reason to stop a search.
func show(out io.Writer, text string) { _, _ = io.WriteString(out, text) }

// progressLine drops the least useful figures until the line fits. It is all ASCII.
func progressLine(p framework.Progress, room int) string {
	const digits = 7
	var (
		elapsed = human.Duration(p.Elapsed, 1)
		nodes   = fmt.Sprintf("nodes %d", p.Stats.Nodes)
		open    = fmt.Sprintf("open %d", p.Open)
		rounds  = fmt.Sprintf("rounds %d", p.Stats.Iterations)
		bound   = "bound " + human.Number(p.Bound, digits)
		best    = "best " + human.Number(p.Value, digits)
		gap     = "gap " + human.Percent(p.Gap)
	)
	parts := []string{elapsed, nodes, open, rounds, bound, best, gap}
	for _, expendable := range []string{open, rounds, nodes, bound, best, elapsed, gap} {
		if line := strings.Join(parts, "  "); len(line) <= room {
			return line
		}
		parts = slices.DeleteFunc(parts, func(part string) bool { return part == expendable })
	}
	return ""
}
