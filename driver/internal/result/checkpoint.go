package result

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/packed"
)

const checkpointFormat, checkpointVersion = "bp-checkpoint", 1

// Checkpoint is a bp-checkpoint/1 file.
type Checkpoint struct {
	// Seconds is the time of all the runs that led to it.
	Seconds float64
	// Unaudited holds the plugins on whose unchecked proofs it rests.
	Unaudited []string
	// Search is the state that the search saved.
	Search []byte
}

// ReadCheckpoint returns an empty checkpoint if there is no such file.
func ReadCheckpoint(path string) (Checkpoint, error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return Checkpoint{}, nil
	} else if err == nil && !info.Mode().IsRegular() {
		return Checkpoint{}, fmt.Errorf("%s: a checkpoint must be a regular file", path)
	}
	data, err := format.ReadUpTo(path, 16<<30)
	if err != nil {
		return Checkpoint{}, err
	}
	var c Checkpoint
	r, err := packed.Open(data, checkpointFormat, checkpointVersion)
	if err == nil {
		c = Checkpoint{r.Float(), packed.ReadList(r, r.Text), r.Bytes()}
		err = r.Close()
	}
	if err != nil {
		return Checkpoint{}, fmt.Errorf("%s: %w: %w", path, framework.ErrCheckpoint, err)
	}
	return c, nil
}

// Write replaces the file atomically.
func (c Checkpoint) Write(path string) error {
	w := packed.Start(checkpointFormat, checkpointVersion)
	w.Float(c.Seconds)
	packed.WriteList(w, c.Unaudited, w.Text)
	w.Bytes(c.Search)
	return format.WriteFileAtomic(path, w.Seal())
}
