package knapsack

import "github.com/branchprice/bp/sector"

// weighMinimums sets Short and Leeway, once Room is known. It reports false if a minimum exceeds its capacity.
func (k *Knapsack) weighMinimums(p *sector.Problem) bool {
	k.Short, k.Leeway = false, k.Leeway[:0]
	for r, minimum := range p.Minimum {
		if minimum > p.Capacity[r] {
			return false
		}
		k.Leeway = append(k.Leeway, p.Capacity[r]-minimum)
		k.Short = k.Short || k.Room[r] > k.Leeway[r]
	}
	return true
}

// Suffices reports whether a set that leaves so much room reaches every minimum.
func (k *Knapsack) Suffices(room []int64) bool { return !k.Short || Fits(room, k.Leeway) }

// reaches is Suffices for a set of items.
func (k *Knapsack) reaches(items []int32) bool {
	for r, room := range k.Room {
		for _, i := range items {
			room -= k.Weight(int(i))[r]
		}
		if room > k.Leeway[r] {
			return false
		}
	}
	return true
}

// losses bounds what any set of items can lose.
func (k *Knapsack) losses() (sum float64) {
	penalty := 0.0
	for i := range k.Items {
		sum -= min(0, k.Items[i].Profit)
		penalty = max(penalty, k.Items[i].Penalty)
	}
	for _, t := range k.Triples {
		sum += t.Penalty
	}
	return sum + penalty
}
