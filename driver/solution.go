package driver

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
)

// storedSolution is the form of a solution in a result, unless the instance is a SolutionCodec.
type storedSolution[C any] struct {
	Columns []storedUse[C] `json:"columns"`
	Statics []float64      `json:"statics,omitempty"`
}

type storedUse[C any] struct {
	Block  int     `json:"block"`
	Weight float64 `json:"weight"`
	Column C       `json:"column"`
}

// encode returns the JSON of a solution.
func (in *loaded[P, C]) encode(solution framework.Solution[C]) (json.RawMessage, error) {
	if codec, ok := capability[SolutionCodec[C]](in); ok {
		own, err := codec.EncodeSolution(solution)
		if err != nil {
			return nil, err
		}
		return json.Marshal(own)
	}
	stored := storedSolution[C]{Columns: []storedUse[C]{}, Statics: solution.Statics}
	for _, use := range solution.Columns {
		stored.Columns = append(stored.Columns, storedUse[C]{use.Block, use.Weight, use.Column})
	}
	text, err := json.Marshal(stored)
	if err != nil {
		return nil, fmt.Errorf("cannot write the columns as JSON: %w", err)
	}
	return text, in.checkSurvives(solution, text)
}

// checkSurvives refuses JSON that lost a part of the solution, as it does of fields that are not exported.
func (in *loaded[P, C]) checkSurvives(solution framework.Solution[C], text json.RawMessage) error {
	want, err := in.Verify(solution)
	if err != nil {
		return err
	}
	var got float64
	back, err := in.decode(StoredResult{Solution: text})
	if err == nil {
		got, err = in.Verify(back)
	}
	if err != nil || got != want {
		return lostInJSON[C]("driver.SolutionCodec")
	}
	return nil
}

func lostInJSON[C any](codec string) error {
	return fmt.Errorf("a column of type %v does not survive as JSON; export its fields, or make the model a %s", reflect.TypeFor[C](), codec)
}

// hasOnlyHiddenFields reports whether C is a struct of which JSON would hold nothing. That can be refused before a search.
func hasOnlyHiddenFields[C any]() bool {
	column := reflect.TypeFor[C]()
	if column.Kind() == reflect.Pointer {
		column = column.Elem()
	}
	if column.Kind() != reflect.Struct || column.NumField() == 0 {
		return false
	}
	switch reflect.New(column).Interface().(type) {
	case json.Marshaler, encoding.TextMarshaler:
		return false
	}
	return !slices.ContainsFunc(reflect.VisibleFields(column), reflect.StructField.IsExported)
}

func (in *loaded[P, C]) decode(stored StoredResult) (solution framework.Solution[C], _ error) {
	if codec, ok := capability[SolutionCodec[C]](in); ok {
		return codec.DecodeSolution(stored)
	}
	var plain storedSolution[C]
	if err := format.DecodeLine(stored.Solution, &plain); err != nil {
		return solution, BadInput(fmt.Errorf("%s: solution: %w", stored.Path, err))
	}
	solution.Statics = plain.Statics
	for _, use := range plain.Columns {
		solution.Columns = append(solution.Columns, framework.Use[C]{Block: use.Block, Weight: use.Weight, Column: use.Column})
	}
	return solution, nil
}

// summary shows a solution to people.
func (in *loaded[P, C]) summary(solution framework.Solution[C], words report.Words) string {
	if summarizer, ok := capability[Summarizer[C]](in); ok {
		return summarizer.Summary(solution)
	}
	var text strings.Builder
	for _, use := range solution.Columns {
		times := ""
		if use.Weight != 1 {
			times = fmt.Sprintf(", %g times", use.Weight)
		}
		fmt.Fprintf(&text, "%s %d%s: %+v\n", words.Block, use.Block, times, use.Column)
	}
	for i, value := range solution.Statics {
		if value != 0 {
			fmt.Fprintf(&text, "static %d: %s\n", i, human.Number(value, human.ResultDigits))
		}
	}
	return text.String()
}

// jsonColumns stores the columns of a checkpoint, unless the model has a codec of its own.
type jsonColumns[C any] struct{}

// AppendColumn panics if the column cannot be JSON, which the search reports as a failure to save.
func (jsonColumns[C]) AppendColumn(data []byte, _ int, column C) []byte {
	text, err := json.Marshal(column)
	if err != nil {
		panic(err)
	}
	return append(data, text...)
}

func (jsonColumns[C]) ParseColumn(data []byte, _ int) (C, error) {
	var column C
	err := json.Unmarshal(data, &column)
	return column, err
}

// storedResult is a result file, with all that was read of it.
type storedResult struct {
	StoredResult
	file *result.File
}

func (s storedResult) hasSolution() bool { return s.Foreign || s.file.HasSolution() }

func (a *app[P, C]) readResult(path string, warn func(string)) (storedResult, error) {
	text, err := format.ReadFile(path)
	if err != nil {
		return storedResult{}, BadInput(err)
	}
	if a.spec.IsForeign != nil && a.spec.IsForeign(text) {
		return storedResult{StoredResult{Path: path, Text: text, Foreign: true, Warn: warn}, &result.File{}}, nil
	}
	file, err := result.Parse(format.Reader{Warn: warn}, path, text, a.library.SolutionKey)
	if err != nil {
		return storedResult{}, BadInput(err)
	}
	return storedResult{StoredResult{Path: path, Text: text, Solution: file.Solution, Warn: warn}, file}, nil
}

// solutionToCheck returns the solution of a result, which need not be valid.
func (in *loaded[P, C]) solutionToCheck(stored storedResult, words report.Words) (framework.Solution[C], error) {
	if !stored.hasSolution() {
		return framework.Solution[C]{}, fmt.Errorf("it holds no %s to check", words.Solution)
	}
	return in.decode(stored.StoredResult)
}

// confirm checks the figures that a result claims for its solution, which has a verified value, and describes that solution.
func (in *loaded[P, C]) confirm(stored storedResult, solution framework.Solution[C], value float64, words report.Words) (description string, err error) {
	description = fmt.Sprintf("%s at a value of %s", human.Count(len(solution.Columns), words.Column, words.Column+"s"), human.Number(value, human.ResultDigits))
	if confirmer, ok := capability[Confirmer](in); ok {
		stored.Warn = ignore // Decoding has given the warnings.
		description, err = confirmer.Confirm(stored.StoredResult)
		if err != nil {
			return "", err
		}
	}
	return description, stored.file.CheckClaims(value, in.maximizes(), words.Solution)
}
