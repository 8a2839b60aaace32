package sector

import (
	"fmt"
	"math/big"
)

// SetBalance asks for a partition into exactly MaxSectors sectors, each with every load within a tolerance of its
// resource's mean: 0.05 is 5%. It replaces the capacities and the minimums, which it rounds inwards to the last
// decimal that a demand has. That changes nothing of what fits.
func (in *Instance) SetBalance(tolerance Decimal) error {
	if err := checkNonNegative(tolerance); err != nil {
		return fmt.Errorf("the tolerance %w", err)
	}
	in.Partition, in.MinSectors = true, in.MaxSectors
	for r := range in.Resources {
		in.Resources[r].Minimum = Decimal{}
	}
	if err := in.SetSlack(tolerance); err != nil {
		return err
	}
	share := new(big.Rat).Sub(big.NewRat(1, 1), tolerance.Rat())
	if share.Sign() <= 0 {
		return nil
	}
	share.Quo(share, big.NewRat(int64(in.MaxSectors), 1))
	for r := range in.Resources {
		total, decimals := in.totalDemand(r)
		minimum, err := raiseAfter(total.Mul(total, share), decimals)
		if err != nil {
			return fmt.Errorf("the minimum of %s: %w", in.resourceName(r), err)
		}
		in.Resources[r].Minimum = minimum
	}
	return nil
}

// raiseAfter rounds x up to so many decimals. If that is too long for a Decimal it drops
// the last digits, so that a load of exactly x is enough.
func raiseAfter(x *big.Rat, decimals int) (Decimal, error) {
	digits := ceiling(new(big.Rat).Mul(x, new(big.Rat).SetInt(power(10, decimals))))
	excess := max(0, len(digits.String())-decimalDigits)
	digits.Quo(digits, power(10, excess))
	return ParseDecimal(fmt.Sprintf("%ve%d", digits, excess-decimals))
}
