package config

// Input says how to read the instance.
type Input struct{}

// InputOptions returns the options that say how to read the instance.
func InputOptions() []Option { return nil }
