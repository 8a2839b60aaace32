package main

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// resumption ties a run to the ones before and after it, by --checkpoint and --start.
type resumption struct {
	settings *config.Config
	voice    voice
	plugins  loadedPlugins
	earlier  format.Checkpoint

	mutex sync.Mutex
	// unsaved is why the last save failed, or nil.
	unsaved error
}

// attach reads the files, and hooks them into the settings of the search.
func (r *resumption) attach(in *sector.Instance, search *sector.Settings) error {
	if path := r.settings.Checkpoint; path != "" {
		if search.RootOnly {
			return errors.New("give root-only or checkpoint, not both")
		}
		earlier, err := format.ReadCheckpoint(path)
		if err != nil {
			return err
		}
		if earlier.Search != nil {
			r.voice.output(fmt.Sprintf("resuming from %s, after %.1f s of search", path, earlier.Seconds))
		}
		r.mutex.Lock()
		r.earlier, search.Checkpoints.Resume, search.Checkpoints.Save = earlier, earlier.Search, r.save
		r.mutex.Unlock()
	}
	if path := r.settings.Start; path != "" {
		result, err := format.Reader{Warn: r.voice.warn}.ReadResult(path)
		if err != nil {
			return err
		}
		cover, err := coverToStartFrom(result, in, r.settings.Objective)
		if err != nil {
			return fmt.Errorf("--start %s: %w", path, err)
		}
		search.Start = sector.AsSolution(cover)
	}
	return nil
}

// coverToStartFrom ignores the result's own figures, so that a cover of another objective or other capacities serves too.
func coverToStartFrom(result *format.Result, in *sector.Instance, objective sector.Objective) ([]sector.Sector, error) {
	if len(result.Sectors) == 0 {
		return nil, errors.New("it holds no cover")
	}
	sectors, err := result.SectorsIn(in)
	if err != nil {
		return nil, err
	}
	if _, err := sector.Verify(in, objective, sectors); err != nil {
		return nil, fmt.Errorf("it is no cover of this instance: %w", err)
	}
	for _, s := range sectors {
		slices.Sort(s.Vertices)
	}
	return sectors, nil
}

// save lets the search go on after a failure, for the disk may have room later.
func (r *resumption) save(state []byte) {
	unaudited := r.parts().with(unauditedProofs)
	err := format.Checkpoint{Seconds: r.seconds(time.Since(processStart)), Unaudited: unaudited, Search: state}.Write(r.settings.Checkpoint)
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
		if k := slices.IndexFunc(parts, func(part format.ResultPlugin) bool { return part.Path == path }); k >= 0 {
			parts[k].Proofs = unauditedProofs
		} else {
			parts = append(parts, format.ResultPlugin{Path: path, Components: []string{}, Proofs: unauditedProofs})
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
