// Package lpbench times the LP engines on the same masters. It holds only tests and benchmarks:
//
//	go test ./sector/internal/lpbench -run '^$' -bench . -benchtime 1x
package lpbench
