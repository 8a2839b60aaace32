//go:build !((darwin || linux || windows) && !android && (amd64 || arm64))

package highs

import (
	"errors"
	"fmt"
	"runtime"
)

func load(string) (*library, error) {
	return nil, fmt.Errorf("loading a library on %s/%s: %w", runtime.GOOS, runtime.GOARCH, errors.ErrUnsupported)
}
