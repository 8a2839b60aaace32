package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
)

// Instance is one problem, which every setting solves.
type Instance struct {
	Name      string `json:"name"`
	Class     string `json:"class"`
	Objective string `json:"objective"`
	// Path is empty for a generated instance until it is planned.
	Path string `json:"path"`
	// Flags state the problem: its objective, how it is read, and what is changed in it.
	Flags Flags `json:"flags"`

	// recipe holds the arguments of the command generate, but for --from, which is base.
	recipe []string
	base   string
	origin string
}

// String tells the instance from all others of its campaign.
func (in Instance) String() string { return in.Name + " (" + in.Class + ")" }

// readInstances reads each [[instances]], unless patterns replace them.
func (l *loader) readInstances(top *table, objectives config.Entry, patterns []string) (all []Instance) {
	if objectives.Values == nil {
		usual, err := l.Library.Resolve(nil, nil)
		if err != nil {
			top.keep(err)
			return nil
		}
		objectives.Values = []string{usual.Objective()}
	}
	if patterns != nil {
		top.take("instances")
		all = l.pose(top, filesInPlace(top, patterns), objectives, nil)
	} else {
		for _, t := range top.tables("instances") {
			all = append(all, l.readSet(t, objectives)...)
		}
	}
	several := slices.ContainsFunc(all, func(in Instance) bool { return in.Objective != all[0].Objective })
	seen := map[string]bool{}
	for i := range all {
		in := &all[i]
		if several {
			in.Class += ", " + in.Objective
		}
		if seen[in.String()] {
			top.keep(fmt.Errorf("%s: the class %q has two instances named %q; list it once, or give one another class", in.origin, in.Class, in.Name))
		}
		seen[in.String()] = true
	}
	return all
}

// filesInPlace returns the instances of --instances, whose paths start from the working directory.
func filesInPlace(top *table, patterns []string) []Instance {
	here, err := os.Getwd()
	var files []string
	if err == nil {
		files, err = match(here, patterns)
	}
	if err != nil {
		top.keep(fmt.Errorf("--instances: %w", err))
	}
	return fromFiles(files, "--instances")
}

func fromFiles(files []string, origin string) (set []Instance) {
	for _, path := range files {
		set = append(set, Instance{Name: stem(path), Class: filepath.Base(filepath.Dir(path)), Path: path, origin: origin})
	}
	return set
}

func (l *loader) readSet(t *table, objectives config.Entry) []Instance {
	class := t.text("class")
	if own := t.list("objective"); own != nil {
		objectives.Values = own
		objectives.Origin = t.origin("objective")
	}
	files, err := match(l.home, t.list("files"))
	t.check("files", err)
	set := fromFiles(files, t.origin("files"))
	if l.GeneratorKinds != nil {
		generated := t.has("generate")
		kind := t.choice("generate", l.GeneratorKinds...)
		if generated {
			set = l.generate(t, kind, set)
		}
	}
	for i := range set {
		set[i].Class = cmp.Or(class, set[i].Class)
	}
	own := l.entries(t)
	if len(set) == 0 {
		advice := "give files"
		if l.GeneratorKinds != nil {
			advice += " or generate"
		}
		t.check("instances", errors.New(advice))
	}
	return l.pose(t, set, objectives, own)
}

// pose states the problem on each instance, once for each objective.
func (l *loader) pose(t *table, set []Instance, objectives config.Entry, own []config.Entry) (posed []Instance) {
	for _, entry := range own {
		if !l.statesProblem(entry.Key) {
			t.keep(fmt.Errorf("%s: this says how to solve, so it belongs under [[settings]] or [common]", entry.Origin))
		}
	}
	for _, objective := range objectives.Values {
		objective = strings.ToLower(objective)
		entries := overlay(l.problem, own)
		if objective != "" { // A problem with one objective has no name for it.
			entries = overlay(entries, []config.Entry{{Key: config.Objective, Values: []string{objective}, Origin: objectives.Origin}})
		}
		_, err := l.Library.Resolve(entries, nil)
		t.keep(err)
		flags := flagsOf(entries)
		for _, in := range set {
			in.Objective = objective
			in.Flags = flags
			posed = append(posed, in)
		}
	}
	return posed
}

// generate returns an instance for each base, if there are any, each combination of the generator's flags, and each seed.
func (l *loader) generate(t *table, kind string, bases []Instance) []Instance {
	set := []Instance{{Name: kind, Class: kind, recipe: []string{kind}}}
	if bases != nil {
		set = nil
		for _, base := range bases {
			set = append(set, Instance{Name: base.Name, Class: base.Class, recipe: []string{kind}, base: base.Path})
		}
	}
	vary := func(flag string, values []string, label string, partsClasses bool) {
		if len(set)*len(values) > maxRuns {
			t.check(flag, fmt.Errorf("that makes more than %d instances", maxRuns))
			return
		}
		var varied []Instance
		for _, in := range set {
			for _, value := range values {
				one := in
				one.recipe = append(slices.Clip(in.recipe), "--"+flag+"="+value)
				one.origin = t.origin("generate")
				one.Name += "-" + label + value
				if partsClasses {
					one.Class += "-" + label + value
				}
				varied = append(varied, one)
			}
		}
		set = varied
	}
	for k, flag := range l.GeneratorFlags {
		values := t.list(flag)
		switch {
		case values == nil:
		case k == 0:
			vary(flag, values, "", true)
		default:
			vary(flag, values, flag, len(values) > 1)
		}
	}
	seeds, err := parseSeeds(t.list("seeds"))
	t.check("seeds", err)
	vary("seed", seeds, "", false)
	return set
}

// parseSeeds reads numbers, and ranges such as 1-20.
func parseSeeds(items []string) (seeds []string, err error) {
	if items == nil {
		return []string{"1"}, nil
	}
	for _, item := range items {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, err1 := strconv.ParseUint(strings.TrimSpace(from), 10, 64)
		last, err2 := strconv.ParseUint(strings.TrimSpace(to), 10, 64)
		if err1 != nil || err2 != nil || last < first {
			return nil, fmt.Errorf(`expected a whole number, or a range such as "1-20", not %.64q`, item)
		}
		if last-first >= maxRuns || len(seeds) >= maxRuns {
			return nil, fmt.Errorf("that makes more than %d instances", maxRuns)
		}
		for k := range last - first + 1 {
			seeds = append(seeds, strconv.FormatUint(first+k, 10))
		}
	}
	return seeds, nil
}

// Problem reads an instance as its runs with the given further flags do.
func (s Solver) Problem(ctx context.Context, in Instance, further Flags) (Problem, error) {
	settings, err := slices.Concat(in.Flags, further).Resolve(s.Library)
	if err != nil {
		return nil, err
	}
	return s.Load(ctx, settings, in.Path)
}
