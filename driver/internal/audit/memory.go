package audit

import (
	"sync"

	"github.com/branchprice/bp/framework"
)

// memory holds the columns and the latest claims of each block, for an audit without a reference. All stages and threads share it.
type memory[P, C any] struct {
	mutex   sync.Mutex
	known   map[shownColumn]bool
	columns map[int][]seenColumn[C]
	claims  map[int][]claim[P, C]
}

type shownColumn struct {
	block int
	text  string
}

// seenColumn has a description only if the cases are an [Explorer].
type seenColumn[C any] struct {
	column      C
	description framework.Description
}

// keptClaims is how many claims of a block wait for a later column to refute them.
const keptClaims = 256

func newMemory[P, C any]() *memory[P, C] {
	return &memory[P, C]{known: map[shownColumn]bool{}, columns: map[int][]seenColumn[C]{}, claims: map[int][]claim[P, C]{}}
}

// addColumn returns the claims that the column has not been tried on.
func (m *memory[P, C]) addColumn(block int, text string, column seenColumn[C]) []claim[P, C] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.known[shownColumn{block, text}] {
		return nil
	}
	m.known[shownColumn{block, text}] = true
	m.columns[block] = append(m.columns[block], column)
	return m.claims[block]
}

// addClaim returns the columns of the claim's block.
func (m *memory[P, C]) addClaim(c claim[P, C]) []seenColumn[C] {
	c.Case = c.WithCutoff(c.Cutoff())
	m.mutex.Lock()
	defer m.mutex.Unlock()
	claims := m.claims[c.Block()]
	m.claims[c.Block()] = append(claims[max(0, len(claims)+1-keptClaims):], c)
	return m.columns[c.Block()]
}

func (m *memory[P, C]) columnsOf(block int) []seenColumn[C] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.columns[block]
}
