package driver

import (
	"cmp"
	"context"
	"encoding/json"
	"html/template"
	"io"
	"path/filepath"
	"strings"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/internal/trace"
	"github.com/branchprice/bp/framework"
)

// Instance is a problem that has been read. [FromModel] makes one.
//
// An instance, or the model that it was made from, may also be [Named], a [Summarizer], a [Labeler],
// a [Drawer], a [SolutionCodec], a [Confirmer], an [Inspector], a [Repairer], an [Explainer], an [Exporter] and a [Maximizer].
type Instance[P, C any] interface {
	// Solve searches as [framework.Solve] does. An error that blames the instance should be marked by [BadInput].
	Solve(ctx context.Context, settings framework.Settings[P, C]) (*framework.Result[C], error)
	// Verify returns the value of a solution, or an error that says why it is none.
	Verify(solution framework.Solution[C]) (value float64, err error)
}

// FromModel returns the instance that one model stands for. Results and checkpoints
// hold its columns as JSON, so the fields of C must be exported, unless the model has codecs of its own.
func FromModel[P, C any](model framework.Model[P, C]) Instance[P, C] {
	return modelInstance[P, C]{model}
}

type modelInstance[P, C any] struct{ model framework.Model[P, C] }

func (in modelInstance[P, C]) Solve(ctx context.Context, settings framework.Settings[P, C]) (*framework.Result[C], error) {
	return framework.Solve(ctx, in.model, settings)
}

func (in modelInstance[P, C]) Verify(solution framework.Solution[C]) (float64, error) {
	return framework.Verify(in.model, solution)
}

func (in modelInstance[P, C]) Maximizes() bool { return in.model.Master().Maximize }

// Named is an instance with a name of its own. Any other is named after its file.
type Named interface {
	Name() string
}

// Maximizer tells the sense of an instance that does not come from [FromModel]. Without it, the instance minimises.
type Maximizer interface {
	Maximizes() bool
}

// Summarizer shows a solution to people, below the figures of the run.
type Summarizer[C any] interface {
	// Summary returns whole lines of plain text.
	Summary(solution framework.Solution[C]) string
}

// Labeler names the parts of the model in the files of --write-master and --write-tree.
type Labeler interface {
	Labels() Labels
}

// Labels are the user's names for the parts of a model. Any may be left out.
type Labels struct {
	Rows, Blocks []string
	// RowKey and BlockKey are the JSON keys of those names, if they are not "row" and "block".
	RowKey, BlockKey string
	// Quantity names something that is branched on. It returns "" to leave the usual name.
	Quantity func(framework.Quantity) string
}

// Drawer adds a picture of the result to the HTML page.
type Drawer[C any] interface {
	// Draw is also given a result without a solution.
	Draw(result *framework.Result[C]) (Drawing, error)
}

// Drawing is a problem's own part of the HTML page. Any of it may be left out.
type Drawing struct {
	// Title follows the instance's name in the title of the page.
	Title string
	// HTML stands above the charts, and must be safe as it is. The page loads no other file, so Style and Script are part of it too.
	HTML          template.HTML
	Style, Script string
	// Credit names the source of the data.
	Credit string
	// Figures follow the value, the bound and the gap at the top.
	Figures []Figure
	// NoRoot, unless it is empty, says why the search has no single root to chart.
	NoRoot string
}

// Figure is a named number.
type Figure struct {
	Name  string
	Value float64
}

// SolutionCodec gives the solution in a result the problem's own form.
type SolutionCodec[C any] interface {
	// EncodeSolution returns what is written as JSON.
	EncodeSolution(solution framework.Solution[C]) (any, error)
	// DecodeSolution need not verify the solution. It marks by [BadInput] a fault in the form of the file.
	DecodeSolution(stored StoredResult) (framework.Solution[C], error)
}

// StoredResult is a result that was read from a file.
type StoredResult struct {
	Path string
	// Text is the whole file, and Solution the JSON of its solution.
	Text     []byte
	Solution json.RawMessage
	// Foreign says that the file is no result, but one that the Spec's IsForeign accepted. Solution is then nil.
	Foreign bool
	// Warn tells the user what was ignored.
	Warn func(message string)
}

// Confirmer checks the further figures that a [SolutionCodec] wrote, once the solution is verified.
type Confirmer interface {
	// Confirm returns a few words on the solution and its value, which the command verify prints.
	Confirm(stored StoredResult) (description string, err error)
}

// Inspector lets the command verify say more than its verdict.
type Inspector[C any] interface {
	// Inspect returns whole lines of plain text on a solution, which may be one that Verify refuses.
	Inspect(solution framework.Solution[C]) string
}

// Repairer lets --start take a solution that Verify refuses.
type Repairer[C any] interface {
	// Repair is given every start, whether or not it is valid. It returns a valid solution near it, or nil to begin without one.
	Repair(ctx context.Context, start framework.Solution[C], seed uint64) (*framework.Solution[C], error)
}

// Explainer adds to a result what the problem knows beyond it, such as why there is no solution.
type Explainer[C any] interface {
	// Explain is called once after the search, and cannot change the result. Its context holds the time limit, and may
	// have ended; it must then return within a quarter of a second. Solve may still be running, if it ignored its own context.
	// forPeople says that the result is shown to someone, and is not only read by a script, so it is worth a few seconds.
	Explain(ctx context.Context, result *framework.Result[C], forPeople bool) Explanation
}

// Explanation is what an [Explainer] adds. Either part may be left out.
type Explanation struct {
	// Text holds whole lines, which end the summary.
	Text string
	// Details is written as JSON, under the result's key "details".
	Details any
}

// Exporter has a compact model, so that a campaign can compare the program with a MIP solver.
type Exporter[C any] interface {
	// Export writes the model in the format "mps" or "lp".
	Export(out io.Writer, format string) error
	// Import returns the solution that the values of that model's variables stand for.
	Import(values map[string]float64) (framework.Solution[C], error)
}

// capability finds an optional interface in an instance, or else in its model. The instance may be nil.
func capability[T, P, C any](in *loaded[P, C]) (found T, ok bool) {
	if in == nil {
		return found, false
	}
	found, ok = in.Instance.(T)
	if model := in.model(); !ok && model != nil {
		found, ok = model.(T)
	}
	return found, ok
}

// model returns nil unless the instance comes from FromModel.
func (in *loaded[P, C]) model() framework.Model[P, C] {
	plain, _ := in.Instance.(modelInstance[P, C])
	return plain.model
}

func (in *loaded[P, C]) maximizes() bool {
	sense, ok := capability[Maximizer](in)
	return ok && sense.Maximizes()
}

// name is the instance's own, or else that of the file at a path.
func (in *loaded[P, C]) name(path string) string {
	if named, ok := capability[Named](in); ok && named.Name() != "" {
		return named.Name()
	}
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

func (in *loaded[P, C]) labels(words report.Words) trace.Labels {
	var own Labels
	if labeler, ok := capability[Labeler](in); ok {
		own = labeler.Labels()
	}
	return trace.Labels{
		Rows: own.Rows, Blocks: own.Blocks, Quantity: own.Quantity,
		RowKey: cmp.Or(own.RowKey, "row"), BlockKey: cmp.Or(own.BlockKey, "block"),
		RowNoun: words.Row, BlockNoun: words.Block,
	}
}
