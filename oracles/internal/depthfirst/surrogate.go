package depthfirst

import (
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// surrogates holds the fronts of a search, and looks for the mixes that bound it best (Gavish and Pirkul, 1985).
type surrogates struct {
	fronts []front
	// shares holds the next mix, as each resource's share of the room, which is negative for a minimum.
	// stride is how far that mix may move again.
	shares []float64
	stride float64
	// mixWorth is the price of the whole mixed room, at the multipliers.
	mixWorth float64

	stopLabels []label
	approaches []approach
	loads      []int64
}

// The stride is a share of the way to a mix of one resource alone. It starts at firstStride, and shrinks with each mix.
const firstStride, strideDecay = 0.6, 0.6

// startSurrogates takes the first mix from the multipliers.
func (o *Oracle) startSurrogates(multipliers []float64) {
	o.stride = firstStride
	o.shares = knapsack.Resize(o.shares, len(o.room))
	o.mixWorth = 0
	for r, room := range o.room {
		o.shares[r] = multipliers[r] * float64(room)
		if !o.needs(r, o.room) {
			o.shares[r] = larger(0, o.shares[r])
		}
		o.mixWorth += math.Abs(o.shares[r])
	}
	for r, worth := range o.shares {
		o.shares[r] = 1 / float64(len(o.room))
		if o.mixWorth > 0 {
			o.shares[r] = worth / o.mixWorth
		}
	}
}

// addFront solves the relaxation of the next mix, and returns its bound on the level. It reports whether another mix could do better.
func (o *Oracle) addFront(profit, roomWorth float64, limit int) (bound float64, more bool) {
	o.fronts = knapsack.Extend(o.fronts)
	f := &o.fronts[len(o.fronts)-1]
	f.mix = knapsack.Resize(f.mix, len(o.room))
	f.leeway = 0
	for r, room := range o.room {
		f.mix[r] = fullRoom * o.shares[r] / float64(max(room, 1))
		if f.mix[r] < 0 {
			f.leeway -= f.mix[r] * float64(o.Leeway[r])
		}
	}
	if o.Short {
		roomWorth = o.mixWorth
	}
	o.fillFront(f, o.Threshold()-o.offset-profit, roomWorth, limit)
	room := f.roomOf(o.room)
	bound = f.best(0, room) + profit + o.offset
	if bound <= o.Threshold() {
		return bound, false
	}
	required := len(o.taken)
	o.traceFront(f, room)
	fits := knapsack.Fits(o.loads, o.room) && !o.tracedSetIsShort()
	if fits && o.listing == 0 {
		o.reach()
	}
	o.taken = o.taken[:required]
	hasBothLimits := len(o.room) == 1 && len(o.fronts) == 2 // A single resource has no other mixes.
	return bound, !fits && !hasBothLimits && o.shiftShares()
}

// traceFront adds the best set of a front to the items taken, and sets loads to the weight of that set.
func (o *Oracle) traceFront(f *front, room int64) {
	o.loads = knapsack.Resize(o.loads, len(o.room))
	clear(o.loads)
	for k := int32(0); int(k) < len(o.stops)-1; {
		s := &o.stops[k]
		if s.item == noItem || s.profit+f.best(s.next, room-o.stopLabels[k].weight) <= f.best(s.end, room) {
			k = s.end
			continue
		}
		room -= o.stopLabels[k].weight
		o.taken = append(o.taken, s.item)
		knapsack.Release(o.weightOf(k), o.loads)
		k = s.next
	}
}

// shiftShares moves the mix toward the limit that the traced set breaks most, until that set no longer fits, and a stride further.
func (o *Oracle) shiftShares() (moved bool) {
	worst, side, worstExcess, mixedExcess := 0, 1.0, math.Inf(-1), 0.0
	for r, room := range o.room {
		excess := float64(o.loads[r]-room) / float64(max(room, 1))
		mixedExcess += o.shares[r] * excess
		if excess > worstExcess {
			worst, side, worstExcess = r, 1, excess
		}
		if !o.needs(r, o.room) {
			continue
		}
		leeway := float64(o.Leeway[r]) / float64(room)
		mixedExcess += min(0, o.shares[r]) * leeway
		if shortfall := -excess - leeway; shortfall > worstExcess {
			worst, side, worstExcess = r, -1, shortfall
		}
	}
	if mixedExcess >= 0 { // Only thinning or rounding let the set fit.
		return false
	}
	step := -mixedExcess / (worstExcess - mixedExcess)
	step += (1 - step) * o.stride
	o.stride *= strideDecay
	for r := range o.shares {
		o.shares[r] *= 1 - step
	}
	o.shares[worst] += side * step
	return true
}
