package sector

import (
	"testing"

	"github.com/branchprice/bp/framework"
)

func TestALimitWithoutRoomForTheMasterStopsAtTheFirstCover(t *testing.T) {
	const vertices = 50_000
	for limit, stops := range map[int64]bool{0: false, 200e6: true, 1e9: false} {
		settings := Settings{MemoryLimit: limit}
		ctx, release := stopBeforeMaster(t.Context(), vertices, &settings)
		if ctx.Err() != nil {
			t.Errorf("a limit of %d stops the search before any cover", limit)
		}
		for _, observer := range settings.Observers {
			observer.AfterSolution("start", framework.Progress{})
		}
		stopped := ctx.Err() != nil && framework.StopOf(ctx) == framework.MemoryLimit
		if stopped != stops {
			t.Errorf("with a limit of %d, stopped is %v", limit, stopped)
		}
		release()
	}
}
