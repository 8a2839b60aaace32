package main

import (
	"errors"
	"io"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/recording"
	"github.com/branchprice/bp/internal/trace"
	"github.com/branchprice/bp/sector"
)

// probe writes a file about a search.
type probe struct {
	file *format.Stream
	// attach hooks the probe into the settings of the search.
	attach func(*sector.Instance, *sector.Settings)
	// finish writes the end of the file.
	finish func() error
}

// probes are those that a run was asked for.
type probes []probe

func openProbes(paths config.Research) (opened probes, err error) {
	for _, wanted := range []struct {
		path  string
		start func(io.Writer) probe
	}{
		{paths.Trace, traceProbe},
		{paths.Tree, treeProbe},
		{paths.Master, func(out io.Writer) probe { return masterProbe(out, extensionOf(paths.Master) == ".lp") }},
		{paths.Record, recordProbe},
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

func traceProbe(out io.Writer) probe {
	return probe{
		attach: observing(func(*sector.Instance) framework.Observer { return trace.Rounds(out) }),
		finish: func() error { return nil },
	}
}

func treeProbe(out io.Writer) probe {
	tree := trace.NewTree(out)
	return probe{attach: observing(tree.Observer), finish: tree.Close}
}

func masterProbe(out io.Writer, asLP bool) probe {
	master := &trace.LastMaster{}
	write := master.WriteJSON
	if asLP {
		write = master.WriteLP
	}
	return probe{attach: observing(master.Observer), finish: func() error { return write(out) }}
}

func recordProbe(out io.Writer) probe {
	recorder := recording.NewRecorder(out)
	return probe{
		attach: func(_ *sector.Instance, s *sector.Settings) { s.Oracles = recorder.Wrap(s.Oracles) },
		finish: recorder.Close,
	}
}

func observing(observer func(*sector.Instance) framework.Observer) func(*sector.Instance, *sector.Settings) {
	return func(in *sector.Instance, s *sector.Settings) {
		s.Observers = append(slices.Clip(s.Observers), observer(in))
	}
}

// commit puts in place each file that is whole.
func (ps probes) commit() (failures error) {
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
func (ps probes) discard() {
	for _, p := range ps {
		p.file.Discard()
	}
}
