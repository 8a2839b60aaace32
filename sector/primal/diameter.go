package primal

import "math"

// diameter is what is known of a sector's largest span. It is brought up to date only when it is asked for.
type diameter struct {
	widest
	// joined lists the vertices that the sector has taken since.
	joined []int32
}

// widest is the largest span among some vertices, with its two ends.
type widest struct {
	known bool
	span  float64
	ends  [2]int32
}

// add notes a new member. If more than a limit have come, it is quicker to measure anew.
func (d *diameter) add(v int32, limit int) {
	d.joined = append(d.joined, v)
	if len(d.joined) > limit {
		d.set(widest{})
	}
}

func (d *diameter) set(w widest) {
	d.widest = w
	d.joined = d.joined[:0]
}

// diameterOf returns the largest span between members of a sector that reach each other.
func (l *layout) diameterOf(p *part) float64 {
	d := &p.diameter
	l.effort += 10
	stands := d.known && p.holds(d.ends[0]) && p.holds(d.ends[1])
	if stands && len(d.joined) == 0 {
		return d.span
	}
	l.members = p.appendMembers(l.members[:0])
	l.effort += 3 * len(l.members)
	if stands && 2*len(d.joined) < len(l.members) {
		for _, v := range d.joined {
			if p.holds(v) {
				l.stretch(&d.widest, v, l.members)
			}
		}
	} else {
		d.widest = widest{known: true, ends: [2]int32{p.center, p.center}}
		for k, v := range l.members {
			l.stretch(&d.widest, v, l.members[:k])
		}
	}
	d.joined = d.joined[:0]
	return d.span
}

// stretch takes the spans between a vertex and some others into account.
func (l *layout) stretch(w *widest, v int32, others []int32) {
	l.effort += 5 + len(others)
	spans := l.spans[v]
	for _, u := range others {
		if span := spans[u]; span > w.span && !math.IsInf(span, 1) {
			w.span = span
			w.ends = [2]int32{v, u}
		}
	}
}
