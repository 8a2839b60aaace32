package spec

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/packed"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

const leastFormat, leastVersion = "bp-sector-least", 1

// leastState is what a checkpoint holds of --sectors least. Only the goroutine of the search changes refuted and cover.
type leastState struct {
	checkpoints framework.Checkpoints
	// key stands for the problem.
	key     string
	resumed bool

	mutex sync.Mutex
	// No number of sectors up to refuted has a cover. cover is that of the fewest sectors so far, or nil.
	refuted int
	cover   *sector.Cover
	// searches holds the checkpoint of each number of sectors that is still of interest.
	searches map[int][]byte
}

func (in *instance) openLeastState(settings sector.Settings) (*leastState, error) {
	s := &leastState{checkpoints: settings.Checkpoints, searches: map[int][]byte{}, resumed: settings.Checkpoints.Resume != nil}
	if s.checkpoints.Save == nil && !s.resumed {
		return s, nil
	}
	hash, problem := sha256.New(), in.asRead
	problem.Name, problem.Credit = "", ""
	if err := instancefile.Write(hash, &problem); err != nil {
		return nil, err
	}
	s.key = fmt.Sprintf("%x %s %s", hash.Sum(nil), in.objective, in.changes)
	if settings.Cutoff != nil {
		s.key += fmt.Sprint(" --cutoff ", *settings.Cutoff)
	}
	if !s.resumed {
		return s, nil
	}
	if err := s.read(in); err != nil {
		return nil, fmt.Errorf("%w: %w", framework.ErrCheckpoint, err)
	}
	return s, nil
}

func (s *leastState) read(in *instance) error {
	r, err := packed.Open(s.checkpoints.Resume, leastFormat, leastVersion)
	if err != nil {
		return fmt.Errorf("%w, as a checkpoint of --sectors least does", err)
	}
	if r.Text() != s.key {
		r.Fail(errors.New("it belongs to another instance, or to other rules, another objective or another cutoff"))
	}
	n := len(in.asRead.Vertices)
	s.refuted = r.Below(n + 1)
	sectors := packed.ReadList(r, func() sector.Sector {
		return sector.Sector{Center: r.Int(), Vertices: packed.ReadList(r, r.Int)}
	})
	for _, count := range packed.ReadList(r, r.Int) {
		s.searches[count] = r.Bytes()
	}
	if err := r.Close(); err != nil || sectors == nil {
		return err
	}
	variant, err := in.under(in.changes.withSectors(len(sectors)))
	if err == nil {
		s.cover, err = sector.Verify(variant, in.objective, sectors)
	}
	return err
}

func (s *leastState) update(refuted int, cover *sector.Cover) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.refuted, s.cover = refuted, cover
	maps.DeleteFunc(s.searches, func(count int, _ []byte) bool { return count <= refuted || cover != nil && count > len(cover.Sectors) })
}

// forSearch returns the checkpoints of the search for one number of sectors.
func (s *leastState) forSearch(sectors int) framework.Checkpoints {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	inner := framework.Checkpoints{Resume: s.searches[sectors], Every: s.checkpoints.Every}
	if s.checkpoints.Save != nil {
		inner.Save = func(search []byte) {
			s.mutex.Lock()
			s.searches[sectors] = search
			s.mutex.Unlock()
			s.save()
		}
	}
	return inner
}

func (s *leastState) save() {
	if s.checkpoints.Save == nil {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	w := packed.Start(leastFormat, leastVersion)
	w.Text(s.key)
	w.Int(s.refuted)
	var sectors []sector.Sector
	if s.cover != nil {
		sectors = sectorsOfCover(s.cover)
	}
	packed.WriteList(w, sectors, func(one sector.Sector) {
		w.Int(one.Center)
		packed.WriteList(w, one.Vertices, w.Int)
	})
	counts := slices.Sorted(maps.Keys(s.searches))
	packed.WriteList(w, counts, w.Int)
	for _, count := range counts {
		w.Bytes(s.searches[count])
	}
	s.checkpoints.Save(w.Seal())
}
