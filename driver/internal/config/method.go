package config

import (
	"fmt"
	"slices"
	"strings"
)

// Price is the method that every problem has: branch-and-price.
const Price = "price"

func (l *Library) methodOption() Option {
	return keyword(Option{
		Name: "method", Help: "solve by `NAME`: " + alternatives(slices.Concat([]string{Price + " (default)"}, l.Methods)),
	}, slices.Concat([]string{Price}, l.Methods), func(c *Config) *string { return &c.Method })
}

// onlyForPrice marks options that mean nothing to the other methods.
func onlyForPrice(options ...Option) []Option {
	for i := range options {
		options[i].priceOnly = true
	}
	return options
}

func (c *Config) heeds(option Option) bool { return c.Method == Price || !option.priceOnly }

// checkMethod refuses a file that the method cannot write. It only warns of a flag
// without effect, so that one command line can serve for a series of methods.
func (c *Config) checkMethod(flags []Entry) error {
	for _, to := range c.Destinations() {
		if !c.heeds(c.library.OptionNamed(to.Flag)) {
			return fmt.Errorf("--%s needs --method price, not %s", to.Flag, c.Method)
		}
	}
	var idle []string
	for _, entry := range flags {
		if c.Method != Price && (isParameter(entry) || c.library.OptionNamed(entry.Key).priceOnly) {
			idle = append(idle, entry.Origin)
		}
	}
	if idle != nil {
		c.Warnings = append(c.Warnings, fmt.Sprintf("--method %s ignores %s", c.Method, strings.Join(idle, ", ")))
	}
	return nil
}
