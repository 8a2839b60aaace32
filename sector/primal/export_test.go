package primal

import "testing"

// ShrinkBalls lets sectors see so little of their trees that small networks take the paths of large ones.
func ShrinkBalls(t *testing.T) {
	t.Helper()
	usual := leastBall
	leastBall = 2
	t.Cleanup(func() { leastBall = usual })
}
