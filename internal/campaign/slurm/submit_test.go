package slurm

import "testing"

func TestArraySize(t *testing.T) {
	for site, want := range map[string]int{
		"MaxArraySize            = 40001\n":                                             40001,
		"MaxArraySize = 40001\nSchedulerParameters = bf_continue,max_array_tasks=500\n": 500,
		"MaxArraySize = 0\n": 0,
		"":                   1001,
	} {
		if got := arraySize(site); got != want {
			t.Errorf("%q: got %d, want %d", site, got, want)
		}
	}
}
