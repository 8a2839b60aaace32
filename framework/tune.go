package framework

import (
	"os"
	"strconv"
	"strings"
)

var tuned = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Split(os.Getenv("T"), ",") {
		if k, v, ok := strings.Cut(kv, "="); ok {
			m[k], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

// Tune is temporary.
func Tune[T int | float64](name string, value T) T {
	if v, ok := tuned[name]; ok {
		return T(v)
	}
	return value
}
