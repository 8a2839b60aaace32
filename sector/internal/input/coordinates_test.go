package input

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestParseFloatAgreesWithStrconv(t *testing.T) {
	words := []string{"", "-", ".", "-.", "..", "1.", ".5", "1.2.3", "--1", "+12", "1e3", "007", "999999999999999", "9007199254740993"}
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 20_000 {
		words = append(words, fmt.Sprintf("%.*f", i%16, 360*random.Float64()-180))
	}
	for _, word := range words {
		got, err := parseFloat(word)
		want, wantErr := strconv.ParseFloat(word, 64)
		if got != want || (err == nil) != (wantErr == nil) {
			t.Errorf("%q gives %v and %v, want %v and %v", word, got, err, want, wantErr)
		}
	}
}
