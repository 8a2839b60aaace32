package input

import (
	"fmt"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// counted writes "1 street" or "2 streets".
func counted(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "vertex":
		return fmt.Sprintf("%d vertices", n)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// listed joins words, but only so many.
func listed(words []string, most int) string {
	if len(words) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	}
	return strings.Join(words, ", ")
}

// quotedList is listed for words from a file.
func quotedList(words []string) string {
	const most = 12
	quoted := make([]string, len(words))
	for i := range min(most, len(words)) {
		quoted[i] = format.Quoted(words[i])
	}
	return listed(quoted, most)
}

// isKey says whether a key of a file is a name in ASCII, in any letter case. It is quick, for a map has millions.
func isKey(key, name string) bool {
	const caseBit = 0x20
	return len(key) == len(name) && key[0]|caseBit == name[0]|caseBit && (key == name || strings.EqualFold(key, name))
}
