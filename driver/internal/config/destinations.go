package config

// Destination is a file that a run is to write.
type Destination struct {
	Flag, Path string
}

// String returns the destination as it stands on the command line.
func (d Destination) String() string { return "--" + d.Flag + " " + d.Path }

// Destinations returns every file that the run is to write.
func (c *Config) Destinations() (all []Destination) {
	for _, option := range c.library.Options() {
		if option.writes == nil {
			continue
		}
		for _, path := range option.writes(c) {
			if path != "" {
				all = append(all, Destination{option.Name, path})
			}
		}
	}
	return all
}

// destination completes an option that names one file to write.
func destination(o Option, of func(*Config) *string) Option {
	o.Path, o.writes = true, func(c *Config) []string { return []string{*of(c)} }
	return field(o, func(path string) (string, error) { return path, nil }, of)
}
