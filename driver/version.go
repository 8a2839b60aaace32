package driver

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// version is the module's, which the go command takes from the tag or the commit.
func version() string {
	module := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		module = build.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", module, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
