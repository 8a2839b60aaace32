package config

import (
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Place is where a key stands in a TOML file.
type Place struct {
	// Line counts from 1, and Offset counts bytes from 0.
	Line, Offset int
}

// Places knows where the keys of a TOML file stand. A key is named by its dotted path,
// in which an item of an array of tables is its index: "settings.0.oracle".
type Places struct {
	// written holds the paths in the file's letter case, and folded holds them in small letters.
	written, folded map[string]Place
}

// Of returns the place of a key in any letter case, or else that of the nearest table around the key.
func (p Places) Of(path string) Place {
	for {
		if place, found := p.written[path]; found {
			return place
		}
		if place, found := p.folded[strings.ToLower(path)]; found {
			return place
		}
		dot := strings.LastIndex(path, ".")
		if dot < 0 {
			return Place{Line: 1}
		}
		path = path[:dot]
	}
}

// findPlaces takes a second pass over a valid document, since decoding forgets positions.
func findPlaces(text []byte) Places {
	f := placeFinder{
		Places:  Places{written: map[string]Place{}, folded: map[string]Place{}},
		lengths: map[string]int{},
	}
	f.parser.Reset(text)
	var table []string
	for f.parser.NextExpression() {
		expression := f.parser.Expression()
		if expression.Kind == unstable.KeyValue {
			f.visit(table, expression)
		} else {
			table = f.visit(nil, expression)
		}
	}
	return f.Places
}

type placeFinder struct {
	Places
	parser unstable.Parser
	// lengths counts the items that each array of tables has so far.
	lengths map[string]int
}

// visit notes the keys of a table's header, or of a key with its value. It returns the path that they lead to.
func (f *placeFinder) visit(path []string, node *unstable.Node) []string {
	keys := node.Key()
	for keys.Next() {
		start := f.parser.Shape(keys.Node().Raw).Start
		place := Place{Line: start.Line, Offset: start.Offset}
		path = append(path, string(keys.Node().Data))
		dotted := strings.Join(path, ".")
		f.note(dotted, place)
		if node.Kind == unstable.ArrayTable && keys.IsLast() {
			f.lengths[dotted]++
		}
		if length := f.lengths[dotted]; length > 0 {
			path = append(path, strconv.Itoa(length-1))
			f.note(strings.Join(path, "."), place)
		}
	}
	if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
		members := node.Value().Children()
		for members.Next() {
			if members.Node().Kind == unstable.KeyValue {
				f.visit(path, members.Node())
			}
		}
	}
	return path
}

// note keeps the first place of a path.
func (f *placeFinder) note(path string, place Place) {
	if _, known := f.written[path]; !known {
		f.written[path] = place
	}
	folded := strings.ToLower(path)
	if _, known := f.folded[folded]; !known {
		f.folded[folded] = place
	}
}
