package plugins

import "github.com/branchprice/bp/framework"

// Codec says how the problems and columns of a model cross between the host and a plugin. [GobCodec] suits most models.
type Codec[P, C any] struct {
	// Model names the format, with its version. A host uses only the oracles of its own model.
	Model string
	// Requirements are those that a [framework.Capable] oracle of the model may support.
	Requirements []string
	// NewCoder returns one end of a connection to one instance of an oracle.
	NewCoder func() Coder[P, C]
}

// Coder is one end of a connection. The other end decodes all that this one encodes,
// in the same order, so a message may leave out what earlier ones have said.
//
// A coder may also be an [Appraiser].
type Coder[P, C any] interface {
	// EncodeProblems is given problems of different blocks, and the duals of a [framework.Sweep], which may be nil.
	EncodeProblems(problems []*P, duals []float64) ([]byte, error)
	// DecodeProblems may reuse the memory of a problem for the next one of the same block.
	DecodeProblems(data []byte) ([]*P, error)
	EncodeColumns(columns []C) ([]byte, error)
	DecodeColumns(data []byte) ([]C, error)
}

// Appraiser is a [Coder] that knows what a column earns. A plugin can then price partially, and the host can check its sums.
type Appraiser[P, C any] interface {
	// Profit may return anything for a column that is not valid.
	Profit(problem *P, column C) float64
	// RaiseCutoff makes the problem's cutoff at least floor.
	RaiseCutoff(problem *P, floor float64)
	// Check returns an error if an answer shows that the oracle has the profit of a column wrong.
	Check(problem *P, answer framework.Answer[C]) error
}
