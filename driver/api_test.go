package driver_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/branchprice/bp"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/sector/spec"
)

func TestTheCommandKeepsItsPromises(t *testing.T) {
	program := spec.Sectorization()
	program.LibrarySource = bp.Source()
	root, r := driver.PartsOf(t, program)
	lines := append(flagsOf(root), sectorKeys(t)...)
	for _, more := range [][]string{
		componentsOf("oracle", r.Oracles), componentsOf("stabilizer", r.Stabilizers), componentsOf("branching", r.Branching),
		componentsOf("heuristic", r.Heuristics), componentsOf("cuts", r.Separators), componentsOf("order", r.NodeOrders), componentsOf("lp", r.Engines),
		keysOf(result.Format+" ", reflect.TypeFor[result.File]()), keysOf(campaign.RecordFormat+" ", reflect.TypeFor[campaign.Record]()),
	} {
		lines = append(lines, more...)
	}
	for _, name := range library(t).PresetNames {
		lines = append(lines, "preset "+name)
	}
	testenv.KeepsPromises(t, "command.txt", lines)
}

// sectorKeys returns the keys that sectorization adds to a result.
func sectorKeys(t *testing.T) []string {
	var out bytes.Buffer
	var written struct{ Sectors []map[string]any }
	driver.Execute(spec.Sectorization(), []string{"--json", "../cmd/bp/testdata/lane.json"}, &out, io.Discard)
	if err := json.Unmarshal(out.Bytes(), &written); err != nil || len(written.Sectors) == 0 {
		t.Fatalf("%v in %s", err, &out)
	}
	lines := []string{result.Format + " sectors"}
	for key := range written.Sectors[0] {
		lines = append(lines, result.Format+" sectors."+key)
	}
	return lines
}

func flagsOf(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		lines = append(lines, cmd.CommandPath()+" --"+flag.Name)
		if flag.Shorthand != "" {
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
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
			lines = append(append(lines, prefix+key), keysOf(prefix+key+".", field.Type)...)
		}
	}
	return lines
}
