// Package bp holds the source of this module, so that an installed bp can start programs and plugins without a checkout.
//
// To write a program of your own, start at package [github.com/branchprice/bp/driver].
package bp

import (
	"embed"
	"io/fs"
)

// The pattern of a folder leaves out the files whose names start with "_", as those of the Python SDK do.
//
//go:embed go.mod go.sum LICENSE README.md docs/*.md
//go:embed branching driver framework heuristics internal oracles plugins sector stabilizers
//go:embed plugins/python/bp_plugin/_*.py plugins/python/bp_plugin/v1/_*.py
var source embed.FS

// Source returns the module's library, its manual and its licence. They add about 3 MB to a program that calls it.
func Source() fs.FS { return source }
