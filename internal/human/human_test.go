package human

import (
	"math"
	"testing"
	"time"
)

func TestFigures(t *testing.T) {
	for _, test := range [][2]string{
		{Number(0.30000000000000004, 10), "0.3"},
		{Number(123456789012, 7), "123456789012"},
		{Number(1500, 7), "1500"},
		{Number(math.NaN(), 7), "-"},
		{Percent(1e-9), "<0.01%"},
		{Table([][]string{{"東京", "1"}, {"Århus", "10"}}), "東京    1\nÅrhus  10\n"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}

func TestFiguresOfDocuments(t *testing.T) {
	for _, test := range [][2]string{
		{Grouped(1234567.89), "1,234,568"},
		{Grouped(-123456), "-123,456"},
		{Grouped(0.00012), "0.00012"},
		{Shorten("東京都千代田区", 8), "東京都…"},
		{Markup("<a\x1b'"), `&lt;a\x1b&#39;`},
		{Time(1234 * time.Millisecond), "1.23 s"},
		{Grouped(RoundBelow(0.049)), "0.02"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
