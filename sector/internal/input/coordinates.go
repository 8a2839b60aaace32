package input

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

func parsePoint(x, y string) (at sector.Point, err error) {
	at.X, err = parseCoordinate(x)
	if err != nil {
		return at, err
	}
	at.Y, err = parseCoordinate(y)
	return at, err
}

// parseCoordinate refuses what no map has, so that lengths stay finite.
func parseCoordinate(word string) (float64, error) {
	x, err := parseFloat(word)
	if err != nil || !(x > -1e15 && x < 1e15) {
		return 0, fmt.Errorf("%s is no coordinate", format.Quoted(word))
	}
	return x, nil
}

// parseFloat is strconv.ParseFloat, but quicker for the short decimals of which a map has millions.
// Their digits and their power of ten are exact as floats, so the quotient is rounded correctly.
func parseFloat(word string) (float64, error) {
	const exactDigits = 15
	unsigned, isNegative := strings.CutPrefix(word, "-")
	if len(unsigned) > exactDigits || len(unsigned) < 2 {
		return strconv.ParseFloat(word, 64)
	}
	digits, decimals := int64(0), -1
	for i := range len(unsigned) {
		switch c := unsigned[i]; {
		case c >= '0' && c <= '9':
			digits = 10*digits + int64(c-'0')
		case c == '.' && decimals < 0:
			decimals = len(unsigned) - i - 1
		default:
			return strconv.ParseFloat(word, 64)
		}
	}
	x := float64(digits) / math.Pow10(max(decimals, 0))
	if isNegative {
		return -x, nil
	}
	return x, nil
}
