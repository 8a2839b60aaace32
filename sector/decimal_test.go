package sector_test

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
)

// decimals reads numbers that are separated by spaces.
func decimals(text string) []sector.Decimal {
	var values []sector.Decimal
	for word := range strings.FieldsSeq(text) {
		d, err := sector.ParseDecimal(word)
		if err != nil {
			panic(err)
		}
		values = append(values, d)
	}
	return values
}

func decimal(word string) sector.Decimal { return decimals(word)[0] }

func wantErrorWith(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

func TestDecimalHasOneFormForEachNumber(t *testing.T) {
	for want, spellings := range map[string]string{
		"0":                     "0 -0 0.000 +0e5 0e99999999999999999999",
		"0.3":                   ".3 0.30 3e-1 30E-2 +0.300000000000000000000000000000",
		"1200":                  "1200 1200. 001200 1.2e3 1.2e+3",
		"-10.05":                "-10.05 -1005e-2",
		"0.000001":              "1e-6",
		"1.5e-7":                "0.00000015",
		"100000000000000000000": "1e20",
		"1e21":                  "1000000000000000000000",
		"9999999999999999999":   "9.999999999999999999e18",
	} {
		for _, d := range decimals(spellings) {
			if d.String() != want || d != decimal(want) {
				t.Errorf("one of %s reads as %v, want %s", spellings, d, want)
			}
		}
	}
}

func TestParseDecimalRefuses(t *testing.T) {
	for cause, words := range map[string][]string{
		"is not a number":    {"", ".", "-", "e5", "1e", "1e1.5", "1.2.3", "1,5", " 1", "--1", "-+1", "0x10", "1_000", "NaN", "Inf", "٣"},
		"significant digits": {"12345678901234567891", "1.0000000000000000001", strings.Repeat("7", 5000)},
		"beyond the range":   {"1e309", "1.8e308", "1e-325", "1e65536", "1e-99999999999999999999"},
	} {
		for _, word := range words {
			_, err := sector.ParseDecimal(word)
			wantErrorWith(t, err, cause)
			if err != nil && len(err.Error()) > 200 {
				t.Errorf("a message of %d bytes", len(err.Error()))
			}
		}
	}
}

func TestDecimalOfKeepsEveryFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	floats := []float64{0, 0.1, math.MaxFloat64, math.SmallestNonzeroFloat64}
	for range 2000 {
		floats = append(floats, math.Ldexp(random.NormFloat64(), random.IntN(200)-100))
	}
	for _, x := range floats {
		d := sector.DecimalOf(x)
		if exact, _ := d.Rat().Float64(); d.Float64() != x || exact != x || d.Sign() != big.NewFloat(x).Sign() {
			t.Fatalf("%v becomes %v", x, d)
		}
	}
}

func TestDecimalAsJSON(t *testing.T) {
	const text = "[0.1,-2,1.234567890123456789,1e-30]"
	var values []sector.Decimal
	if err := json.Unmarshal([]byte(text), &values); err != nil {
		t.Fatal(err)
	}
	if back, err := json.Marshal(values); err != nil || string(back) != text {
		t.Errorf("got %s, %v", back, err)
	}
	wantErrorWith(t, json.Unmarshal([]byte(`["1"]`), &values), "is not a number")
	_, err := json.Marshal(sector.DecimalOf(math.Inf(1)))
	wantErrorWith(t, err, "not a finite number")
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"0", "-0.25", "1.5e-3", "100200", "9999999999999999999", "1e308", "00.0100e+02", "x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		d, err := sector.ParseDecimal(word)
		if err != nil || d.Sign() == 0 {
			return
		}
		if want, ok := new(big.Rat).SetString(word); !ok || want.Cmp(d.Rat()) != 0 || decimal(d.String()) != d {
			t.Errorf("%q reads as %v", word, d)
		}
	})
}
