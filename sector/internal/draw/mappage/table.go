package mappage

import (
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
	"github.com/branchprice/bp/sector/internal/summary"
)

// sectorRow is a row of the table of sectors.
type sectorRow struct {
	Number             int
	Center, Color, Ink string
	Size, Cost         figure
	Loads              []load
}

// figure is written for people, and sorted by its Value.
type figure struct {
	Value   float64
	Measure string
}

func (f figure) String() string { return sectormap.Measured(f.Value, f.Measure) }

// load is that of one sector in one resource.
type load struct {
	figure
	Limit limit
	Gauge sectormap.Gauge
	// Percent is that of the capacity. Breach is empty unless the load is beyond a limit.
	Percent int
	Breach  string
}

type limit struct{ plan.Limit }

func (l limit) Allowed() string { return sectormap.Allowed(l.Limit) }

func rowsOf(m *sectormap.Map) []sectorRow {
	rows := make([]sectorRow, len(m.Sectors))
	for i, s := range m.Sectors {
		rows[i] = sectorRow{
			Number: i + 1, Center: m.CenterName(i), Color: m.Colors[i].String(), Ink: m.Colors[i].Ink().String(),
			Size: figure{Value: float64(len(s.Members))}, Cost: figure{Value: s.Cost},
		}
	}
	for r, l := range m.Limits() {
		for i, gauge := range m.Gauges(r) {
			amount := m.Sectors[i].Load[r]
			rows[i].Loads = append(rows[i].Loads, load{
				figure: figure{amount, l.Measure}, Limit: limit{l}, Gauge: gauge,
				Percent: summary.Fullness(amount, m.Instance.Resources[r].Capacity), Breach: sectormap.Breach(l, amount),
			})
		}
	}
	return rows
}
