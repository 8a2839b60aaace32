package driver

import (
	"bytes"
	"fmt"
	"runtime/pprof"

	"github.com/branchprice/bp/internal/format"
)

// withCPUProfile profiles work into a file, unless path is empty.
func withCPUProfile(path string, work func() error) error {
	if path == "" {
		return work()
	}
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return fmt.Errorf("--cpu-profile: %w", err)
	}
	workErr := work()
	pprof.StopCPUProfile()
	if err := format.WriteFileAtomic(path, profile.Bytes()); err != nil {
		return alsoFailed(workErr, err)
	}
	return workErr
}
