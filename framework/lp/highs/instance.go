package highs

import (
	"fmt"
	"sync"
)

// instance is one Highs object. It keeps the first error, so that a run of calls needs one check.
type instance struct {
	c   *library
	h   uintptr
	err error
}

// newInstance returns a silent instance with one thread.
func newInstance() (*instance, error) {
	c, err := sharedLibrary()
	if err != nil {
		return nil, err
	}
	in := &instance{c: c, h: c.create()}
	in.set("output_flag", false)
	in.set("threads", 1)
	in.set("small_matrix_value", 1e-12) // it drops smaller entries, and allows no less
	return in, nil
}

func (in *instance) destroy() {
	listeners.Delete(in.h)
	in.c.destroy(in.h)
	in.h = 0
}

// check notes the failure of a call. With its output off, HiGHS gives no reason.
func (in *instance) check(action string, status int32) {
	if status == callFailed && in.err == nil {
		in.err = fmt.Errorf("highs: HiGHS refused to %s", action)
	}
}

// set sets an option of any type, which HiGHS parses from text.
func (in *instance) set(option string, value any) {
	text := fmt.Sprint(value)
	in.check("set "+option+" to "+text, in.c.setOption(in.h, option, text))
}

// info returns an integer that describes the last run, or 0 if there is none.
func (in *instance) info(name string) int {
	var value int32
	in.c.intInfo(in.h, name, &value)
	return max(0, int(value))
}

// rowBounds returns the bounds of all rows.
func (in *instance) rowBounds() (lower, upper []float64) {
	rows := in.c.rowCount(in.h)
	lower = make([]float64, rows)
	upper = make([]float64, rows)
	if rows > 0 {
		in.check("return the rows", in.c.getRows(in.h, 0, rows-1, new(int32), lower, upper, new(int32), nil, nil, nil))
	}
	return lower, upper
}

// zeroIsFeasible decides a program without columns, which HiGHS only calls empty.
func (in *instance) zeroIsFeasible() bool {
	lower, upper := in.rowBounds()
	for i := range lower {
		if lower[i] > tolerance || upper[i] < -tolerance {
			return false
		}
	}
	return true
}

// listener hears of an event during a run, and reports whether the run should stop.
// out is the address of a HighsCallbackDataOut.
type listener func(event int32, out uintptr) (stop bool)

// listeners holds a listener by the address of its instance, because C must not keep a Go pointer.
var listeners sync.Map

// listen replaces both the listener and its events.
func (in *instance) listen(l listener, events ...int32) {
	listeners.Store(in.h, l)
	in.check("set a callback", in.c.setCallback(in.h, in.c.callback, in.h))
	for _, event := range events {
		in.check("start a callback", in.c.startCallback(in.h, event))
	}
}

// dispatch is the HighsCCallbackType of every instance. interrupt is the first
// field of HighsCallbackDataIn. Windows requires the result, which HiGHS ignores.
func dispatch(event int32, _, out uintptr, interrupt *int32, h uintptr) uintptr {
	value, _ := listeners.Load(h)
	if l, ok := value.(listener); ok {
		stop := l(event, out)
		if interrupt != nil {
			*interrupt = 0
			if stop {
				*interrupt = 1
			}
		}
	}
	return 0
}
