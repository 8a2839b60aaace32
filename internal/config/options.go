package config

import (
	"slices"
	"time"

	"github.com/branchprice/bp/sector"
)

// Group is a heading of the help, with its options.
type Group struct {
	Title   string
	Options []Option
}

// Groups returns every option, as the help shows them.
func Groups() []Group {
	return []Group{
		{"Problem", slices.Concat([]Option{objectiveOption()}, OverrideOptions())},
		{"Input", InputOptions()},
		{"Algorithm", algorithmOptions()},
		{"Plugins", pluginOptions()},
		{"Limits", limitOptions()},
		{"Long runs", resumeOptions()},
		{"Output", outputOptions()},
		{"Research", researchOptions()},
	}
}

// Options returns every option.
func Options() (options []Option) {
	for _, group := range Groups() {
		options = append(options, group.Options...)
	}
	return options
}

func objectiveOption() Option {
	return keyword(Option{
		Name: "objective", Help: "what a cover costs, by `NAME`: median (default), radius or center", choosesPreset: true,
	}, func(Library) []sector.Objective { return sector.Objectives() },
		func(c *Config) *sector.Objective { return &c.Objective })
}

// priceOptions steer branch and price alone.
func priceOptions() []Option {
	options := []Option{
		keyword(Option{
			Name: "preset", Help: "start from the settings of this `NAME`: default or thesis", choosesPreset: true,
		}, func(library Library) []string { return library.PresetNames },
			func(c *Config) *string { return &c.Preset }),
	}
	for _, k := range kinds() {
		options = append(options, k.option())
	}
	return onlyForPrice(append(options,
		technique("fixing", "remove centres and assignments by their reduced costs", func(c *Config) *bool { return &c.Search.Fixing }),
		technique("enumerate", "list all the sectors within the gap, where they are few", func(c *Config) *bool { return &c.Search.Enumeration }),
		technique("partial-pricing", "let a round's first centres cut off its later ones", func(c *Config) *bool { return &c.Search.PartialPricing }),
	)...)
}

func algorithmOptions() []Option {
	return append(slices.Concat([]Option{methodOption()}, priceOptions()),
		field(Option{
			Name: "threads", Help: "search on `N` threads (default 1)",
			record: func(c *Config) any { return c.Search.Threads },
		}, parseThreads, func(c *Config) *int { return &c.Search.Threads }),
		field(Option{
			Name: "seed", Help: "seed the random choices with `N` (default 0)",
			record: func(c *Config) any { return c.Search.Seed },
		}, parseSeed, func(c *Config) *uint64 { return &c.Search.Seed }),
	)
}

func limitOptions() []Option {
	return []Option{
		field(Option{
			Name: "time-limit", Help: "stop after this `TIME`: 90s, 2h, plain seconds, or none",
			record: func(c *Config) any { return orNone(c.TimeLimit, c.TimeLimit.String()) },
		}, parseTimeLimit, func(c *Config) *time.Duration { return &c.TimeLimit }),
		field(Option{
			Name: "node-limit", Help: "stop after `N` nodes, or none",
			record: func(c *Config) any { return orNone(c.Search.NodeLimit, c.Search.NodeLimit) },
		}, parseNodeLimit, func(c *Config) *int { return &c.Search.NodeLimit }),
		field(Option{
			Name: "gap", Help: "stop once (value - bound) / value is at most this `SHARE`: 0.01 or 1%",
			record: func(c *Config) any { return recordGap(c.Search.Gap) },
		}, parseGap, func(c *Config) *float64 { return &c.Search.Gap }),
		field(Option{
			Name: "cutoff", Help: "look only for covers that cost at most `VALUE`, or none",
			record: func(c *Config) any { return recordCutoff(c.Search.Cutoff) },
		}, parseCutoff, func(c *Config) **float64 { return &c.Search.Cutoff }),
		field(Option{
			Name: "root-only", Form: Switch, Help: "solve the root relaxation, report its bound, and stop",
			record: func(c *Config) any { return c.Search.RootOnly },
		}, parseBool, func(c *Config) *bool { return &c.Search.RootOnly }),
	}
}
