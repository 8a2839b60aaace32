package config

// Research holds the files that follow a search; "" is none.
type Research struct {
	Trace, Master, Tree, Record string
}

func (l *Library) researchOptions() []Option {
	return onlyForPrice(
		destination(Option{Name: "trace", Help: "write a line of JSON for each iteration to `FILE`"},
			func(c *Config) *string { return &c.Research.Trace }),
		destination(Option{Name: "write-master", Help: "write the last master, its solution and duals to `FILE`: JSON, or .lp"},
			func(c *Config) *string { return &c.Research.Master }),
		destination(Option{Name: "write-tree", Help: "write the search tree to `FILE.dot`"},
			func(c *Config) *string { return &c.Research.Tree }),
		destination(Option{Name: "record", Help: "store the pricing problems in `FILE`, for " + l.Command + " replay"},
			func(c *Config) *string { return &c.Research.Record }),
	)
}
