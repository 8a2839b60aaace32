package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/report"
)

// resultWriters holds the encoding of --output for each extension.
var resultWriters = map[string]func(*rendering) ([]byte, error){
	".json":    (*rendering).json,
	".csv":     (*rendering).csv,
	".geojson": (*rendering).geoJSON,
	".svg":     (*rendering).svg,
	".html":    (*rendering).html,
}

// writerFor takes a path without an extension, such as /dev/stdout, for JSON.
func writerFor(path string) (write func(*rendering) ([]byte, error), ok bool) {
	write, ok = resultWriters[cmp.Or(extensionOf(path), ".json")]
	return write, ok
}

// deliver tries every destination, so that one failure does not lose a long run.
func (a *app) deliver(found outcome) error {
	var failures []error
	files := renderingOf(found)
	for _, path := range found.settings.Outputs {
		failures = append(failures, catchPanic(func() error { return a.writeResult(files, path) }))
	}
	return errors.Join(append(failures, found.print(a.stdout))...)
}

func (a *app) writeResult(files *rendering, path string) error {
	write, _ := writerFor(path)
	files.warning = ""
	data, err := write(files)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if files.warning != "" && !files.settings.Quiet {
		a.reader().Warn(path + ": " + files.warning)
	}
	return format.WriteFileAtomic(path, data)
}

func (o outcome) print(out io.Writer) (err error) {
	var text []byte
	if !o.settings.JSON {
		text = []byte(report.Summary(o.instance(), o.settings.Objective, o.result) + o.plugins.trust())
	} else if text, err = o.json(); err != nil {
		return err
	}
	if _, err := out.Write(text); err != nil {
		return fmt.Errorf("cannot print the result: %w", err)
	}
	return nil
}

func (o outcome) json() ([]byte, error) {
	file := format.NewResult(o.instance(), o.settings.Objective, o.result)
	file.Instance = o.name()
	file.Config = o.settings.Record()
	file.Stats.TotalSeconds += o.earlierSeconds
	o.plugins.addTo(file)
	return file.Encode()
}
