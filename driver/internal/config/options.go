package config

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/internal/parse"
)

// Group is a heading of the help, with its options.
type Group struct {
	Title   string
	Options []Option
}

// Groups returns every option, as the help shows them.
func (l *Library) Groups() (groups []Group) {
	for _, option := range l.Problem {
		title := cmp.Or(option.Group, "Problem")
		at := slices.IndexFunc(groups, func(g Group) bool { return g.Title == title })
		if at < 0 {
			at = len(groups)
			groups = append(groups, Group{Title: title})
		}
		groups[at].Options = append(groups[at].Options, option.option())
	}
	return append(groups,
		Group{"Algorithm", l.algorithmOptions()},
		Group{"Plugins", pluginOptions()},
		Group{"Limits", l.limitOptions()},
		Group{"Long runs", l.resumeOptions()},
		Group{"Output", l.outputOptions()},
		Group{"Research", l.researchOptions()},
	)
}

// Options returns every option.
func (l *Library) Options() []Option {
	l.listed.Do(func() {
		for _, group := range l.Groups() {
			l.options = append(l.options, group.Options...)
		}
	})
	return l.options
}

// alternatives joins words as in "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// priceOptions steer branch and price alone.
func (l *Library) priceOptions() []Option {
	options := []Option{
		keyword(Option{
			Name: "preset", Help: "start from the settings of this `NAME`: " + alternatives(l.PresetNames), choosesPreset: true,
		}, l.PresetNames, func(c *Config) *string { return &c.Preset }),
	}
	for _, k := range kinds {
		options = append(options, l.kindOption(k))
	}
	blocks, columns := l.Words.Block+"s", l.Words.Column+"s"
	return onlyForPrice(append(options,
		technique("fixing", "remove "+blocks+" and variables by their reduced costs", func(c *Config) *bool { return &c.Search.Fixing }),
		technique("enumerate", "list all the "+columns+" within the gap, where they are few", func(c *Config) *bool { return &c.Search.Enumeration }),
		technique("partial-pricing", "let a round's first "+blocks+" cut off its later ones", func(c *Config) *bool { return &c.Search.PartialPricing }),
	)...)
}

func (l *Library) algorithmOptions() []Option {
	return append(slices.Concat([]Option{l.methodOption()}, l.priceOptions()),
		field(Option{
			Name: "threads", Help: "search on `N` threads (default 1)",
			record: func(c *Config) any { return c.Search.Threads },
		}, parseThreads, func(c *Config) *int { return &c.Search.Threads }),
		field(Option{
			Name: "seed", Help: "seed the random choices with `N` (default 0)",
			record: func(c *Config) any { return c.Search.Seed },
		}, parse.Seed, func(c *Config) *uint64 { return &c.Search.Seed }),
	)
}

func (l *Library) limitOptions() []Option {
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
			Name: "gap", Help: "stop once |value - bound| / |value| is at most this `SHARE`: 0.01 or 1%",
			record: func(c *Config) any { return recordGap(c.Search.Gap) },
		}, parseGap, func(c *Config) *float64 { return &c.Search.Gap }),
		field(Option{
			Name: "cutoff", Help: "look only for " + l.Words.Solution + "s that are at least as good as `VALUE`, or none",
			record: func(c *Config) any { return recordCutoff(c.Search.Cutoff) },
		}, l.parseCutoff, func(c *Config) **float64 { return &c.Search.Cutoff }),
		field(Option{
			Name: "root-only", Form: Switch, Help: "solve the root relaxation, report its bound, and stop",
			record: func(c *Config) any { return c.Search.RootOnly },
		}, parse.Bool, func(c *Config) *bool { return &c.Search.RootOnly }),
	}
}
