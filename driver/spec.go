package driver

import (
	"cmp"
	"context"
	"io/fs"
	"time"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/stabilizers"
)

// Spec describes a problem whose pricing problems are of type P and whose columns are of type C.
// Name, Load and one oracle are required. The zero values of the other fields are useful.
type Spec[P, C any] struct {
	// Name is that of the program, in its help and its messages.
	Name string
	// Doc heads the help, and Usage holds the command lines that the help shows as examples.
	Doc, Usage string
	// Load reads an instance. An error that it returns counts as bad input.
	Load func(ctx context.Context, source Source) (Instance[P, C], error)
	// Oracles are the problem's pricing algorithms. Unless a preset says otherwise, the first one is used.
	Oracles []framework.Component[framework.Oracle[P, C]]
	// Reference names the oracle that --audit trusts, best a slow and simple one. Without
	// a reference, the audit tests each proof against all the columns that it can find.
	Reference string

	// Register adds further components. The generic ones are added afterwards, unless their names are taken.
	Register func(registry *framework.Registry[P, C]) error
	// Presets are the settings that --preset chooses among, with the default first. If there are none, the default is [DefaultSettings].
	// The components that they name are registered too.
	Presets []Preset[P, C]
	// Options are the problem's own flags and configuration keys.
	Options []Option
	// Methods name the ways to solve besides branch-and-price. Load is told which one --method chose.
	Methods []string
	// Files lists the files that an instance is read from, so that no output replaces one and a campaign notices when
	// one changes. If it is nil, they are the instance's file and the values of the options that are paths.
	Files func(path string, options Options) []string
	// NonNegative says that no solution has a value below 0, so that a negative cutoff is a mistake.
	NonNegative bool
	Words       Words

	// Codec lets oracles run as plugins. Stabilizers and branching rules can do so without it.
	Codec *plugins.Codec[P, C]
	// Example is the text of a small instance, on which "plugin check" compares an oracle with the reference.
	Example string
	// CheckOracle replaces that comparison by a test of the problem's own.
	CheckOracle func(check OracleCheck[P, C]) OracleVerdict[P, C]
	// OracleTemplates lets "plugin new" start an oracle. It holds the source files in the folders go and python.
	OracleTemplates fs.FS
	// Cases is needed for --audit, --record and replay only if the instances do not come from [FromModel].
	Cases pricing.Cases[P, C]

	// SolutionKey is the key of the solution in a result, if that is not "solution".
	// NoSolution is written there while there is none.
	SolutionKey string
	NoSolution  any
	// IsForeign reports whether the contents of a file that verify or --start is given are a solution in another
	// form than a result. The instance's DecodeSolution then reads it. If IsForeign is nil, only results are read.
	IsForeign func(data []byte) bool
	// Outputs are the files that --output can write besides .json and .html.
	Outputs []Output[P, C]
	// Commands are further commands of the program.
	Commands []Command
	// Generator describes the command "generate", if Commands has one, so that campaigns can use it.
	Generator Generator
	// LibrarySource is what [github.com/branchprice/bp.Source] returns. A program that carries it
	// has the command "new", and its "plugin new" needs no checkout. Most programs leave it nil.
	LibrarySource fs.FS
}

// Preset is a named choice of components and techniques.
type Preset[P, C any] struct {
	Name     string
	Settings func(options Options) framework.Settings[P, C]
}

// DefaultSettings suit most models. They price by the given oracles, as stages in that order.
func DefaultSettings[P, C any](oracles ...framework.Component[framework.Oracle[P, C]]) framework.Settings[P, C] {
	return framework.Settings[P, C]{
		Oracles:     oracles,
		Stabilizers: []framework.Component[framework.Stabilizer]{stabilizers.Wentges(), stabilizers.Multi()},
		Branching:   branching.Strong(),
		Heuristics:  []framework.Component[framework.Heuristic[P, C]]{heuristics.Dive[P, C]()},
	}
}

// Words are what a problem calls its parts in messages, each in the singular. An empty one stands for the name of its field.
type Words struct {
	Solution, Column, Block, Row, Variable string
}

func (w Words) complete() report.Words {
	return report.Words{
		Solution: cmp.Or(w.Solution, "solution"),
		Column:   cmp.Or(w.Column, "column"),
		Block:    cmp.Or(w.Block, "block"),
		Row:      cmp.Or(w.Row, "row"),
		Variable: cmp.Or(w.Variable, "variable"),
	}
}

// Output is a kind of file that --output writes.
type Output[P, C any] struct {
	// Extension is in small letters, and starts with its dot. It may be a double one, such as ".units.csv", which wins over ".csv".
	Extension string
	Write     func(run Run[P, C]) ([]byte, error)
}

// Run is a finished search, as an [Output] is given it.
type Run[P, C any] struct {
	// Name is the instance's own, or else that of its file.
	Name string
	// Instance is nil if the run was stopped before the instance was read.
	Instance Instance[P, C]
	Options  Options
	Result   *framework.Result[C]
	// Why says what the status rests on, or what stopped the search.
	Why string
	// Unaudited says that the bound rests on the proofs of a plugin that nothing checked.
	Unaudited bool
	// Warn tells the user where the file falls short.
	Warn func(message string)
}

// Generator describes a command "generate KIND", which prints an instance. That command must also
// take --seed N, and --from FILE if it can vary an instance.
type Generator struct {
	Kinds []string
	// Flags are those that a campaign may vary. The first one gives the size of the instance.
	Flags []string
}

// OracleCheck asks for a plugin's oracle to be tested on small problems.
type OracleCheck[P, C any] struct {
	Oracle framework.Component[framework.Oracle[P, C]]
	// Heuristic lets the oracle miss columns.
	Heuristic bool
	Trials    int
	Seed      uint64
	// Patience is the time after which a call counts as a hang.
	Patience time.Duration
	// Tolerance is the share of a problem's magnitude by which an exact oracle's proof may be loose.
	Tolerance float64
}

// OracleVerdict is the outcome of an [OracleCheck].
type OracleVerdict[P, C any] struct {
	// Fault is nil if the oracle passed.
	Fault error
	// Inexact says that the fault would be none in a heuristic.
	Inexact bool
	// Cases are the problems that show the fault. The driver saves them for a replay.
	Cases []pricing.Case[P, C]
}
