package instancefile

import (
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

func (p *instanceParser) decimal() (sector.Decimal, error) {
	start := p.Start()
	word, err := p.Number("a number")
	if err != nil {
		return sector.Decimal{}, err
	}
	d, err := sector.ParseDecimal(string(word))
	if err != nil {
		return d, p.ErrorAt(start, "%w", err)
	}
	return d, nil
}

// optionalDecimal reads a number into a field that is nil unless the file has one.
func (p *instanceParser) optionalDecimal() (*sector.Decimal, error) {
	d, err := p.decimal()
	return &d, err
}

// centerWords are the values of a vertex's key "center".
var centerWords = []string{sector.CenterAllowed: "allowed", sector.CenterNever: "never", sector.CenterRequired: "required"}

func (p *instanceParser) centerRule() (sector.CenterRule, error) {
	start := p.Start()
	word, err := p.Text()
	if err != nil {
		return 0, err
	}
	rule := slices.Index(centerWords, word)
	if rule < 0 {
		return 0, p.ErrorAt(start, "%w", suggest.Unknown("rule", word, centerWords))
	}
	return sector.CenterRule(rule), nil
}

// ReadID reads a vertex id: text, or the digits of a number.
func ReadID(s *format.Scanner) (string, error) {
	if s.Peek() == '"' {
		return s.Text()
	}
	word, err := s.Number("a vertex id")
	return string(word), err
}
