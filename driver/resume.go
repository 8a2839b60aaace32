package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

// resumption ties a run to the ones before and after it, by --checkpoint.
type resumption struct {
	started  time.Time
	settings *config.Config
	voice    voice
	plugins  loadedPlugins
	earlier  result.Checkpoint

	mutex sync.Mutex
	// unsaved is why the last save failed, or nil.
	unsaved error
}

// attachCheckpoint reads the checkpoint, if there is one, and has the search save to it.
func (s *search[P, C]) attachCheckpoint(in *loaded[P, C], settings *framework.Settings[P, C]) error {
	if s.settings.Checkpoint == "" {
		return nil
	}
	if settings.RootOnly {
		return errors.New("give root-only or checkpoint, not both")
	}
	if model := in.model(); model != nil {
		key, err := s.digest(in.source)
		if err != nil {
			return err
		}
		settings.Checkpoints.Key = key
		if _, own := model.(framework.ColumnCodec[C]); !own && settings.Codec == nil {
			if hasOnlyHiddenFields[C]() {
				return withCode(exitFailure, lostInJSON[C]("framework.ColumnCodec"))
			}
			settings.Codec = jsonColumns[C]{}
		}
	}
	return s.resumed.attach(&settings.Checkpoints)
}

// attachStart ignores the figures of the result that it reads, so that a solution of another objective or other limits serves too.
func (s *search[P, C]) attachStart(ctx context.Context, in *loaded[P, C], settings *framework.Settings[P, C]) error {
	path, noun := s.settings.Start, s.library.Words.Solution
	if path == "" {
		return nil
	}
	stored, err := s.readResult(path, s.resumed.voice.warn)
	if err != nil {
		return err
	}
	if !stored.hasSolution() {
		return fmt.Errorf("--start %s: it holds no %s", path, noun)
	}
	solution, err := in.decode(stored.StoredResult)
	if err != nil {
		return fmt.Errorf("--start %w", namingFile(path, err))
	}
	if repairer, ok := capability[Repairer[C]](in); ok {
		settings.Start, err = repairer.Repair(ctx, solution, settings.Seed)
		return withCode(exitFailure, err)
	}
	if _, err := in.Verify(solution); err != nil {
		return fmt.Errorf("--start %s: it is no %s of this instance: %w", path, noun, err)
	}
	settings.Start = &solution
	return nil
}

// namingFile puts the path of a result before an error about its solution. A fault in the form of the file has its place already.
func namingFile(path string, err error) error {
	if _, placed := errors.AsType[*exitError](err); placed {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

func (r *resumption) attach(checkpoints *framework.Checkpoints) error {
	path := r.settings.Checkpoint
	earlier, err := result.ReadCheckpoint(path)
	if err != nil {
		return err
	}
	if earlier.Search != nil {
		r.voice.output(fmt.Sprintf("resuming from %s, after %.1f s of search", path, earlier.Seconds))
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.earlier = earlier
	checkpoints.Resume, checkpoints.Save = earlier.Search, r.save
	return nil
}

// save lets the search go on after a failure, for the disk may have room later.
func (r *resumption) save(state []byte) {
	unaudited := r.parts().with(unauditedProofs)
	err := result.Checkpoint{Seconds: r.seconds(time.Since(r.started)), Unaudited: unaudited, Search: state}.Write(r.settings.Checkpoint)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err != nil && r.unsaved == nil {
		r.voice.warn(fmt.Sprintf("the checkpoint is not saved: %v", err))
	}
	r.unsaved = err
}

func (r *resumption) seconds(elapsed time.Duration) float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.earlier.Seconds + elapsed.Seconds()
}

// parts says what part each plugin had, in this run or in an earlier one.
func (r *resumption) parts() pluginParts {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	parts := r.plugins.parts(r.settings)
	for _, path := range r.earlier.Unaudited {
		if k := slices.IndexFunc(parts, func(part result.Plugin) bool { return part.Path == path }); k >= 0 {
			parts[k].Proofs = unauditedProofs
		} else {
			parts = append(parts, result.Plugin{Path: path, Components: []string{}, Proofs: unauditedProofs})
		}
	}
	return parts
}

// failure is not nil if the checkpoint is older than the result.
func (r *resumption) failure() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.unsaved != nil {
		return fmt.Errorf("the last checkpoint is not saved: %w", r.unsaved)
	}
	return nil
}
