// Package pricing lets the driver look into pricing problems, in order to audit, record and replay them.
//
// A problem that is one [framework.Model] needs none of this: the driver then works on the model's requests.
// A problem supplies its own [Cases] if it solves several models, or if its recordings should stand without the instance.
package pricing

// Case is one pricing problem, with what it takes to check an oracle's answer to it.
type Case[P, C any] interface {
	// Problem returns the problem as an oracle takes it.
	Problem() *P
	Block() int
	Cutoff() float64
	Hasty() bool
	// Requirements lists what an oracle must support to solve the problem.
	Requirements() []string
	// Magnitude is the scale of the problem's profits, which the tolerances follow.
	Magnitude() float64
	// Profit returns that of a column, or an error that says why the column is no solution of the problem.
	Profit(column C) (float64, error)
	// Show writes a column for a message. Different columns must be written differently.
	Show(column C) string
	// WithCutoff returns a copy that is not hasty, and that holds beyond the oracle's call.
	WithCutoff(cutoff float64) Case[P, C]
	// WithVariable returns the problem over those columns in which one of the block's variables is not 0.
	// It returns nil if no column can have that variable.
	WithVariable(variable int) Case[P, C]
}

// Cases turns pricing problems into cases, and stores them as lines of JSON.
type Cases[P, C any] interface {
	// Of returns the case of a problem that the search has just given to an oracle.
	Of(problem *P) Case[P, C]
	NewEncoder() Encoder[P, C]
	NewDecoder() Decoder[P, C]
}

// Encoder writes one recording. Each value that it returns becomes a line of JSON.
type Encoder[P, C any] interface {
	// Header returns the first line, which names the format and its version.
	Header() (any, error)
	// Encode returns the line of a case, and before it any lines with data that later cases share.
	Encode(c Case[P, C]) (shared []any, line any)
}

// Decoder reads one recording.
type Decoder[P, C any] interface {
	// Decode is given each line in turn. It returns nil for a line that holds no case. It sets
	// anew if the case belongs to another model than those before it, so that it needs new oracles.
	Decode(line []byte) (c Case[P, C], anew bool, err error)
}
