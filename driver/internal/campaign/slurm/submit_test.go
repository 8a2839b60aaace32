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

func TestReservedOptionsAreRefusedInAnySpelling(t *testing.T) {
	for _, option := range []string{"--clusters=x", "--cluster=x", "--clu=x", "-Mx", "-HMx", "--arr=1-2", "--chd=/", "--wait", "-vW", "--test", "--"} {
		if CheckOptions("bp", []string{option}) == nil {
			t.Errorf("%s is accepted", option)
		}
	}
	for _, option := range []string{"--cluster-constraint=x", "--wait-all-nodes=1", "--time=5", "--hold", "-H", "-pMain", "-AD", "--account=a"} {
		if err := CheckOptions("bp", []string{option}); err != nil {
			t.Error(err)
		}
	}
}
