package instancefile

import (
	"github.com/branchprice/bp/internal/format"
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

// ReadID reads a vertex id: text, or the digits of a number.
func ReadID(s *format.Scanner) (string, error) {
	if s.Peek() == '"' {
		return s.Text()
	}
	word, err := s.Number("a vertex id")
	return string(word), err
}
