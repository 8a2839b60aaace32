package instancefile

import (
	"bytes"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// listLimit is the most items in the list under one key of an instance.
type listLimit struct {
	things string
	most   int
}

var listLimits = map[string]listLimit{
	"resources": {"resources", sector.MaxResources},
	"vertices":  {"vertices", MaxVertices},
	"arcs":      {"arcs", MaxArcs},
	"via":       {"arcs", MaxArcs},
	"distances": {"rows in a matrix", sector.MaxVertices},
}

// checkListSizes refuses an instance past a limit before anything is parsed, which would take many times as long.
// It only counts brackets and commas, and leaves every fault of syntax to the parser.
func checkListSizes(s *format.Scanner) error {
	const (
		inInstance = 1
		inList     = 2
		inRow      = 3
	)
	var key string
	var limit listLimit
	depth, items, numbers := 0, 0, 0
	text := s.Document()
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			end := closingQuote(text, at)
			if depth == inInstance {
				key = string(text[at+1 : min(end, at+20)])
				limit = listLimits[key]
				items = 1
			}
			at = end
		case '[', '{':
			depth++
			numbers = 1
		case ']', '}':
			depth--
		case ',':
			numbers++
			if depth == inList {
				items++
			}
			if limit.most > 0 && items > limit.most {
				return tooManyAt(s, at+1, key, limit.most, limit)
			}
			if numbers > sector.MaxVertices && depth == inRow && key == "distances" {
				return tooManyAt(s, at+1, key, items-1, listLimit{"numbers in a row", sector.MaxVertices})
			}
		}
	}
	return nil
}

func tooManyAt(s *format.Scanner, offset int, key string, index int, limit listLimit) error {
	s.Seek(offset, key, index)
	return s.ErrorAt(s.Start(), "%w", format.TooMany(limit.things, limit.most))
}

// closingQuote returns where the text that opens at an offset closes, or else the length of all.
func closingQuote(text []byte, opening int) int {
	for at := opening + 1; ; at++ {
		next := bytes.IndexByte(text[at:], '"')
		if next < 0 {
			return len(text)
		}
		at += next
		backslashes := 0
		for text[at-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return at
		}
	}
}
