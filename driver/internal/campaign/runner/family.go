package runner

import (
	"slices"
	"time"

	"github.com/shirou/gopsutil/v4/process"
)

// censusEvery is how often all the machine's processes are gone through, which is slow.
const censusEvery = time.Second

// family is a process with its descendants, such as plugins. Any of them may end at any moment, so errors are passed over.
type family struct {
	// members has the first process first.
	members []*process.Process
	counted time.Time
}

func newFamily(pid int) *family {
	return &family{members: []*process.Process{{Pid: int32(pid)}}, counted: time.Now().Add(-censusEvery / 2)}
}

// measure returns the members' resident memory in bytes, and their processor time in seconds.
func (f *family) measure() (memory int64, cpu float64) {
	if time.Since(f.counted) >= censusEvery {
		f.census()
	}
	for _, p := range f.members {
		if info, err := p.MemoryInfo(); err == nil {
			memory += int64(info.RSS)
		}
		if times, err := p.Times(); err == nil {
			cpu += times.User + times.System
		}
	}
	return memory, cpu
}

func (f *family) census() {
	f.counted = time.Now()
	pids, _ := process.Pids()
	children := map[int32][]int32{}
	for _, pid := range pids {
		if parent, err := (&process.Process{Pid: pid}).Ppid(); err == nil {
			children[parent] = append(children[parent], pid)
		}
	}
	descendants := slices.DeleteFunc(f.members[1:], func(p *process.Process) bool { return !alive(p) })
	f.members = append(f.members[:1], descendants...)
	for i := 0; i < len(f.members); i++ {
		born, _ := f.members[i].CreateTime()
		for _, pid := range children[f.members[i].Pid] {
			child, err := process.NewProcess(pid)
			if err != nil || slices.ContainsFunc(f.members, func(p *process.Process) bool { return p.Pid == pid }) {
				continue
			}
			// On Windows an orphan keeps its parent's number, which may have been given out again.
			if created, err := child.CreateTime(); err == nil && created >= born {
				f.members = append(f.members, child)
			}
		}
	}
}

// kill ends the descendants.
func (f *family) kill() {
	for _, p := range f.members[1:] {
		if alive(p) {
			_ = p.Kill()
		}
	}
}

// alive is false too for another process that has since been given the same number.
func alive(p *process.Process) bool {
	running, err := p.IsRunning()
	return err == nil && running
}
