package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/report"
)

// resultWriters holds the encoding of --output for each extension.
var resultWriters = map[string]func(outcome) ([]byte, error){
	".json": outcome.json,
}

// writerFor takes a path without an extension, such as /dev/stdout, for JSON.
func writerFor(path string) (write func(outcome) ([]byte, error), ok bool) {
	write, ok = resultWriters[cmp.Or(extensionOf(path), ".json")]
	return write, ok
}

// deliver tries every destination, so that one failure does not lose a long run.
func (a *app) deliver(found outcome) error {
	var failures []error
	for _, path := range found.settings.Outputs {
		write, _ := writerFor(path)
		data, err := write(found)
		if err == nil {
			err = format.WriteFileAtomic(path, data)
		}
		failures = append(failures, err)
	}
	return errors.Join(append(failures, found.print(a.stdout))...)
}

func (o outcome) print(out io.Writer) (err error) {
	var text []byte
	if !o.settings.JSON {
		text = []byte(report.Summary(o.instance(), o.settings.Objective, o.result))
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
	if file.Instance == "" {
		file.Instance = strings.TrimSuffix(filepath.Base(o.path), filepath.Ext(o.path))
	}
	file.Config = o.settings.Record()
	return file.Encode()
}
