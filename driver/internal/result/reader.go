package result

import (
	"slices"

	"github.com/branchprice/bp/internal/format"
)

// Parse reads a bp-result/1 file whose solution stands under the given key. The file's name is for messages.
// So that the solutions of other programs can be verified, it needs only the format and the solution.
func Parse(reader format.Reader, file string, data []byte, key string) (*File, error) {
	s, err := reader.Scan(file, data, Format, nil)
	if err != nil {
		return nil, err
	}
	r := &File{Key: key}
	members := []struct {
		key  string
		into any
		want string
	}{
		{"format", new(string), "text"},
		{key, &r.Solution, "a solution"},
		{"instance", &r.Instance, "text"},
		{"objective", &r.Objective, "text"},
		{"sense", &r.Sense, "text"},
		{"status", &r.Status, "text"},
		{"stop", &r.Stop, "text"},
		{"reason", &r.Reason, "text"},
		{"value", &r.Value, "a number"},
		{"bound", &r.Bound, "a number"},
		{"root_bound", &r.RootBound, "a number"},
		{"gap", &r.Gap, "a number"},
		{"details", &r.Details, "an object"},
		{"seconds", &r.Seconds, "a number"},
		{"stats", &r.Stats, "an object of whole counts and times"},
		{"counters", &r.Counters, "an object of numbers"},
		{"unaudited", &r.Unaudited, "true or false"},
		{"plugins", &r.Plugins, "a list of plugins"},
		{"config", &r.Config, "an object"},
	}
	var keys []string
	for _, member := range members {
		keys = append(keys, member.key)
	}
	const required = 2
	err = s.Record(keys, required, func(key string) error {
		member := members[slices.Index(keys, key)]
		return s.Decode(member.into, member.want)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}
