package framework

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// A master keeps minSpareColumns nonbasic columns, plus sparePerRow for each linking row. More would slow every pivot more than they help.
const (
	minSpareColumns = 30
	sparePerRow     = 3
)

func (m *master) spareColumns() int { return minSpareColumns + sparePerRow*m.region.linking() }

// minPoolSize is the size of the pool of a small master.
const minPoolSize = 2048

// poolSize leaves room for the columns of one purge.
func (m *master) poolSize() int { return max(minPoolSize, m.spareColumns()) }

// nonbasicColumns returns the indices in m.live of the columns outside the basis.
// The allowed columns are in ascending order of reduced cost.
func (m *master) nonbasicColumns() (allowed, barred []int) {
	for k, at := range m.solution.Basis.Columns[m.firstLive():] {
		switch {
		case at == lp.Basic:
		case m.live[k].barred:
			barred = append(barred, k)
		default:
			allowed = append(allowed, k)
		}
	}
	reduced := m.solution.ReducedCosts[m.firstLive():]
	slices.SortFunc(allowed, func(a, b int) int { return cmp.Or(cmp.Compare(reduced[a], reduced[b]), b-a) })
	return allowed, barred
}

// purge moves the least promising columns to the pool, if the master has too many. The last solution is then no longer valid.
func (m *master) purge() {
	if len(m.live) <= m.engineRowCount+2*m.spareColumns() || m.value >= m.purgedAt-m.costs.tolerance() {
		return
	}
	m.purgedAt = m.value
	nonbasic, barred := m.nonbasicColumns()
	leaving := slices.Concat(nonbasic[min(len(nonbasic), m.spareColumns()):], barred)
	slices.Sort(leaving)
	variables := make([]int, len(leaving))
	for i, k := range leaving {
		m.pool.add(m.live[k].column, m.poolSize())
		m.live[k].column = nil
		variables[i] = m.firstLive() + k
	}
	m.live = slices.DeleteFunc(m.live, func(c liveColumn) bool { return c.column == nil })
	m.liveByHash.rebuild(m.live)
	defer m.clock(time.Now())
	m.engine.DeleteColumns(variables)
}

// takeFromPool removes from the pool, and returns, the best column of each block that would improve the master.
func (m *master) takeFromPool() []*column {
	r := m.region
	best := make([]*column, len(r.blocks))
	bestCosts := make([]float64, len(r.blocks))
	q := r.query(m.duals, m.costs.weight())
	for _, c := range m.pool.columns {
		reducedCost := q.cutoff(c.block) - q.profit(c, &m.scratch)
		if reducedCost < math.Min(bestCosts[c.block], -m.costs.tolerance()) && r.allows(c) {
			best[c.block] = c
			bestCosts[c.block] = reducedCost
		}
	}
	return m.pool.take(func(c *column) bool { return c == best[c.block] })
}

// pool keeps the columns that most recently left the master, because checking them is cheaper than pricing.
type pool struct {
	columns []*column
	// cursor is the index of the column that was replaced last.
	cursor int
}

func (p *pool) add(c *column, size int) {
	if len(p.columns) < size {
		p.columns = append(p.columns, c)
		return
	}
	p.cursor = (p.cursor + 1) % len(p.columns)
	p.columns[p.cursor] = c
}

// take removes and returns the columns that wanted accepts.
func (p *pool) take(wanted func(*column) bool) (taken []*column) {
	p.columns = slices.DeleteFunc(p.columns, func(c *column) bool {
		if !wanted(c) {
			return false
		}
		taken = append(taken, c)
		return true
	})
	return taken
}
