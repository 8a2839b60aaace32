package main

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/campaign"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/testenv"
)

func TestTheCommandKeepsItsPromises(t *testing.T) {
	a := &app{library: builtinLibrary(), stdout: os.Stdout, stderr: os.Stderr}
	lines, r := flagsOf(a.rootCommand()), a.library.Registry
	for _, more := range [][]string{
		componentsOf("oracle", r.Oracles), componentsOf("stabilizer", r.Stabilizers), componentsOf("branching", r.Branching),
		componentsOf("heuristic", r.Heuristics), componentsOf("cuts", r.Separators), componentsOf("order", r.NodeOrders), componentsOf("lp", r.Engines),
		keysOf(format.ResultFormat+" ", reflect.TypeFor[format.Result]()), keysOf(campaign.RecordFormat+" ", reflect.TypeFor[campaign.Record]()),
	} {
		lines = append(lines, more...)
	}
	for _, name := range a.library.PresetNames {
		lines = append(lines, "preset "+name)
	}
	testenv.KeepsPromises(t, "command.txt", lines)
}

func flagsOf(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if lines = append(lines, cmd.CommandPath()+" --"+flag.Name); flag.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), flag.Shorthand, flag.Name))
		}
	})
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			lines = append(lines, flagsOf(sub)...)
		}
	}
	return lines
}

func componentsOf[T any](kind string, catalog framework.Catalog[T]) (lines []string) {
	for _, component := range catalog.All() {
		lines = append(lines, kind+" "+component.Name)
		for _, parameter := range component.Parameters {
			lines = append(lines, fmt.Sprintf("%s %s.%s %T", kind, component.Name, parameter.Name, parameter.Value))
		}
	}
	return lines
}

// keysOf returns the JSON keys of a type, and of those within it.
func keysOf(prefix string, t reflect.Type) (lines []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	for _, field := range reflect.VisibleFields(t) {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			lines = append(append(lines, prefix+key), keysOf(prefix+key+".", field.Type)...)
		}
	}
	return lines
}
