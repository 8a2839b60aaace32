package input

import (
	"iter"
	"strings"
)

// packedTags yields the tags that an export has packed into one value: PostgreSQL's hstore, a JSON object or a Python dict.
// It leaves escapes alone, for no word that is heeded has one.
func packedTags(text string) iter.Seq[sign] {
	return func(yield func(sign) bool) {
		for rest := text; rest != ""; {
			var s sign
			s.key, rest = cutPackedWord(rest)
			rest = strings.TrimLeft(rest, " ")
			if !strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, "=>") {
				continue
			}
			s.value, rest = cutPackedWord(rest)
			if !yield(s) {
				return
			}
		}
	}
}

// isPackedMark marks the bytes that stand between words.
var isPackedMark = [256]bool{'{': true, '}': true, '[': true, ']': true, ',': true, ':': true, '=': true, '>': true, ' ': true, '\t': true, '\n': true}

// cutPackedWord returns the next word, which may be in quotes, and what follows it.
func cutPackedWord(text string) (word, rest string) {
	start := 0
	for start < len(text) && isPackedMark[text[start]] {
		start++
	}
	if start < len(text) && (text[start] == '"' || text[start] == '\'') {
		end := closingQuote(text, start)
		return strings.TrimSpace(text[start+1 : end]), text[min(end+1, len(text)):]
	}
	end := start
	for end < len(text) && !isPackedMark[text[end]] {
		end++
	}
	return text[start:end], text[end:]
}

// closingQuote returns where the quote that opens at an offset closes, or the length of the text.
func closingQuote(text string, start int) int {
	quote := text[start]
	for at := start + 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case quote:
			return at
		}
	}
	return len(text)
}
