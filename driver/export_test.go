package driver

import (
	"io"
	"testing"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/framework"
)

func appOf[P, C any](t *testing.T, spec Spec[P, C]) *app[P, C] {
	t.Helper()
	a, err := newApp(spec, spec.Name, io.Discard, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// LibraryOf returns what the settings of a program may name.
func LibraryOf[P, C any](t *testing.T, spec Spec[P, C]) *config.Library {
	return appOf(t, spec).library
}

// PartsOf returns the commands and the components of a program.
func PartsOf[P, C any](t *testing.T, spec Spec[P, C]) (*cobra.Command, *framework.Registry[P, C]) {
	a := appOf(t, spec)
	return a.rootCommand(), a.registry
}
