package format

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/branchprice/bp/sector"
)

// The keys of each object, the required ones first.
var (
	resultKeys = []string{
		"format", "sectors", "instance", "objective", "status", "stop", "reason",
		"value", "bound", "root_bound", "gap", "seconds", "stats", "unaudited", "plugins", "config",
	}
	sectorKeys = []string{"center", "vertices", "cost", "load"}
)

// ReadResult is Reader.ReadResult without the warnings.
func ReadResult(path string) (*Result, error) { return Reader{}.ReadResult(path) }

// ReadResult reads a bp-result/1 file. So that other programs' covers can be
// verified, it needs only the format and each sector's centre and vertices. The objective defaults to median.
func (r Reader) ReadResult(path string) (*Result, error) {
	data, err := readFile(path, MaxFileSize)
	if err != nil {
		return nil, err
	}
	return r.ParseResult(path, data)
}

// ParseResult is ReadResult for a file's bytes. The file's name is for messages.
func (r Reader) ParseResult(file string, data []byte) (*Result, error) {
	s, err := r.open(file, data, ResultFormat)
	if err != nil {
		return nil, err
	}
	result := &Result{Objective: sector.Median}
	plain := map[string]struct {
		into any
		want string
	}{
		"format": {new(string), "text"}, "instance": {&result.Instance, "text"}, "objective": {&result.Objective, "text"},
		"status": {&result.Status, "text"}, "stop": {&result.Stop, "text"}, "reason": {&result.Reason, "text"},
		"value": {&result.Value, "a number"}, "bound": {&result.Bound, "a number"}, "root_bound": {&result.RootBound, "a number"},
		"gap": {&result.Gap, "a number"}, "seconds": {&result.Seconds, "a number"},
		"stats": {&result.Stats, "an object of whole counts and times"}, "config": {&result.Config, "an object"},
		"unaudited": {&result.Unaudited, "true or false"}, "plugins": {&result.Plugins, "a list of plugins"},
	}
	err = s.record(resultKeys, 2, func(key string) error {
		if key != "sectors" {
			return s.decode(plain[key].into, plain[key].want)
		}
		return s.list(func(int) error {
			named, err := readSector(s)
			result.Sectors = append(result.Sectors, named)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func readSector(s *scanner) (ResultSector, error) {
	var named ResultSector
	err := s.record(sectorKeys, 2, func(key string) (err error) {
		switch key {
		case "center":
			named.Center, err = s.id()
		case "vertices":
			err = s.list(func(int) error {
				id, err := s.id()
				named.Vertices = append(named.Vertices, id)
				return err
			})
		case "cost":
			err = s.decode(&named.Cost, "a number")
		case "load":
			err = s.decode(&named.Load, "a list of numbers")
		}
		return err
	})
	return named, err
}

// decode leaves one value to encoding/json.
func (s *scanner) decode(into any, want string) error {
	start := s.start()
	if err := s.skip(); err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(s.text[start:s.at]))
	decoder.UseNumber() // a float would round a seed or a capacity
	err := decoder.Decode(into)
	if inner, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && inner.Field != "" {
		return s.errorAt(start, "expected %s, but its %s is the %.60s", want, quoted(inner.Field), inner.Value)
	}
	if err != nil {
		s.at = start
		return s.unexpected(want)
	}
	return nil
}
