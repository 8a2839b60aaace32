package runner

import (
	"os"
	"runtime"
	"sync"

	"github.com/shirou/gopsutil/v4/cpu"
	"github.com/shirou/gopsutil/v4/mem"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// thisMachine leaves out what the system does not tell.
var thisMachine = sync.OnceValue(func() campaign.Machine {
	m := campaign.Machine{System: runtime.GOOS + "/" + runtime.GOARCH, Cores: runtime.NumCPU()}
	m.Host, _ = os.Hostname()
	if processors, err := cpu.Info(); err == nil && len(processors) > 0 {
		m.Processor = processors[0].ModelName
	}
	if memory, err := mem.VirtualMemory(); err == nil {
		m.Memory = int64(memory.Total)
	}
	m.Job = os.Getenv("SLURM_JOB_ID")
	if array := os.Getenv("SLURM_ARRAY_JOB_ID"); array != "" {
		m.Job = array + "_" + os.Getenv("SLURM_ARRAY_TASK_ID")
	}
	return m
})

// DefaultJobs returns how many runs of a plan the machine's cores and memory hold at once.
func DefaultJobs(p *campaign.Plan) int {
	jobs := runtime.GOMAXPROCS(0) // unlike NumCPU, it heeds a container's quota
	for _, setting := range p.Settings {
		jobs = min(jobs, runtime.GOMAXPROCS(0)/setting.Threads)
	}
	if memory := thisMachine().Memory; memory > 0 {
		jobs = min(jobs, int(memory/p.Limits.Memory))
	}
	return max(jobs, 1)
}
