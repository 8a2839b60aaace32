//go:build (darwin || linux || windows) && !android && (amd64 || arm64)

package highs

import (
	"fmt"
	"sync"

	"github.com/ebitengine/purego"
)

// callbackAddress is made once, because a process has few callbacks and never gets one back.
var callbackAddress = sync.OnceValue(func() uintptr { return purego.NewCallback(dispatch) })

// load binds the library at path.
func load(path string) (*library, error) {
	handle, err := openLibrary(path)
	if err != nil {
		return nil, err
	}
	c := &library{callback: callbackAddress()}
	if address, err := findSymbol(handle, "Highs_version"); err == nil {
		purego.RegisterFunc(&c.version, address)
		if err := checkVersion(path, c.version()); err != nil {
			return nil, err
		}
	}
	for name, function := range c.functions() {
		address, err := findSymbol(handle, name)
		if err != nil {
			return nil, fmt.Errorf("%s has no %s, so it is not HiGHS, or is older than %s", path, name, oldestVersion)
		}
		purego.RegisterFunc(function, address)
	}
	if size := c.sizeofInt(0); size != 4 {
		return nil, fmt.Errorf("%s was built with %d-bit integers, and only the usual 32-bit build is supported", path, 8*size)
	}
	return c, nil
}
