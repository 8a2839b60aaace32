package framework

import (
	"errors"
	"fmt"
	"io"
)

// Counter is an instance of any component that counts events of its own. On an oracle, the search finds it with [As].
// When the search ends, it adds up the counters of all threads in [Result.Counters].
type Counter interface {
	// Counters returns the totals since the instance was made, by name.
	Counters() map[string]float64
}

// named is an instance of a component.
type named[T any] struct {
	identity
	instance T
}

// instances lists every instance of a component that a search has made.
type instances []named[any]

// build makes an instance of a component, and adds it to the list.
func build[T any](kind string, component Component[T], owned *instances) (named[T], error) {
	built, err := instantiate(kind, component)
	if err == nil {
		*owned = append(*owned, named[any]{built.identity, built.instance})
	}
	return built, err
}

func buildAll[T any](kind string, components []Component[T], owned *instances) ([]named[T], error) {
	var all []named[T]
	for _, component := range components {
		built, err := build(kind, component, owned)
		if err != nil {
			return nil, err
		}
		all = append(all, built)
	}
	return all, nil
}

// instantiate is Component.New with an error that blames the component.
func instantiate[T any](kind string, component Component[T]) (named[T], error) {
	built := named[T]{identity: identity{kind, component.Name}}
	if component.Build == nil {
		_, err := component.New()
		return built, built.blameAs(fmt.Sprintf("%s %v", kind, err), err)
	}
	err := built.call(func() (err error) {
		built.instance, err = component.Build(component.Parameters)
		return err
	})
	return built, err
}

// counters adds up the counters of all instances. It returns nil if there are none.
func (all instances) counters() (sums map[string]float64, err error) {
	for _, component := range all {
		err = errors.Join(err, component.call(func() error {
			counter, ok := As[Counter](component.instance)
			if !ok {
				return nil
			}
			for name, count := range counter.Counters() {
				if sums == nil {
					sums = make(map[string]float64)
				}
				sums[component.name+"."+name] += count
			}
			return nil
		}))
	}
	return sums, err
}

// close closes the instances that are an io.Closer.
func (all instances) close() (err error) {
	for _, component := range all {
		closer, ok := component.instance.(io.Closer)
		if !ok {
			continue
		}
		if failure := closeSafely(closer); failure != nil {
			err = errors.Join(err, component.blameAs(failure.Error(), failure))
		}
	}
	return err
}

func closeSafely(closer io.Closer) (err error) {
	defer recoverAs(&err)
	return closer.Close()
}
