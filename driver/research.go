package driver

import (
	"errors"
	"io"
	"slices"
	"sync/atomic"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/recording"
	"github.com/branchprice/bp/driver/internal/trace"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
)

// probe writes a file about a search.
type probe[P, C any] struct {
	file *format.Stream
	// attach hooks the probe into the settings of the search.
	attach func(hooks[P, C])
	// finish writes the end of the file.
	finish func() error
}

// hooks are what a probe attaches itself with.
type hooks[P, C any] struct {
	settings *framework.Settings[P, C]
	labels   trace.Labels
	cases    pricing.Cases[P, C]
}

// probes are those that a run was asked for.
type probes[P, C any] []probe[P, C]

func openProbes[P, C any](paths config.Research, cases pricing.Cases[P, C]) (opened probes[P, C], err error) {
	for _, wanted := range []struct {
		path  string
		start func(io.Writer) probe[P, C]
	}{
		{paths.Trace, traceProbe[P, C]},
		{paths.Tree, treeProbe[P, C]},
		{paths.Master, func(out io.Writer) probe[P, C] { return masterProbe[P, C](out, extensionOf(paths.Master) == ".lp") }},
		{paths.Record, func(out io.Writer) probe[P, C] { return recordProbe(out, cases) }},
	} {
		if wanted.path == "" {
			continue
		}
		file, err := format.CreateStream(wanted.path)
		if err != nil {
			opened.discard()
			return nil, err
		}
		p := wanted.start(file)
		p.file = file
		opened = append(opened, p)
	}
	return opened, nil
}

func traceProbe[P, C any](out io.Writer) probe[P, C] {
	return observing[P, C](func(trace.Labels) framework.Observer { return trace.Rounds(out) }, func() error { return nil })
}

func treeProbe[P, C any](out io.Writer) probe[P, C] {
	tree := trace.NewTree(out)
	return observing[P, C](tree.Observer, tree.Close)
}

func masterProbe[P, C any](out io.Writer, asLP bool) probe[P, C] {
	master := &trace.LastMaster{}
	write := master.WriteJSON
	if asLP {
		write = master.WriteLP
	}
	return observing[P, C](master.Observer, func() error { return write(out) })
}

// recordProbe is given the Spec's own cases, if it has any. Other recordings start with their instance, and stay empty if none was read.
func recordProbe[P, C any](out io.Writer, own pricing.Cases[P, C]) probe[P, C] {
	var recorder atomic.Pointer[recording.Recorder[P, C]]
	return probe[P, C]{
		attach: func(h hooks[P, C]) {
			recorder.Store(recording.NewRecorder(out, h.cases))
			h.settings.Oracles = recorder.Load().Wrap(h.settings.Oracles)
		},
		finish: func() error {
			if started := recorder.Load(); started != nil {
				return started.Close()
			}
			if own != nil {
				return recording.NewRecorder(out, own).Close()
			}
			return nil
		},
	}
}

func observing[P, C any](observer func(trace.Labels) framework.Observer, finish func() error) probe[P, C] {
	return probe[P, C]{finish: finish, attach: func(h hooks[P, C]) {
		h.settings.Observers = append(slices.Clip(h.settings.Observers), observer(h.labels))
	}}
}

// commit puts in place each file that is whole.
func (ps probes[P, C]) commit() (failures error) {
	for _, p := range ps {
		if err := p.finish(); err != nil {
			failures = errors.Join(failures, p.file.Fail(err))
		} else {
			failures = errors.Join(failures, p.file.Commit())
		}
	}
	return failures
}

// discard removes the files that were not committed.
func (ps probes[P, C]) discard() {
	for _, p := range ps {
		p.file.Discard()
	}
}
