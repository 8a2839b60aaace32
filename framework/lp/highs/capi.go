package highs

import "unsafe"

// library holds the functions of highs_c_api.h that this package calls.
// HighsInt is int32, and h is the address of a Highs object.
type library struct {
	callback uintptr // the address at which C calls dispatch

	version        func() string
	sizeofInt      func(h uintptr) int32
	resetScheduler func(blocking int32)
	create         func() uintptr
	destroy        func(h uintptr)
	setOption      func(h uintptr, name, value string) int32

	clearModel         func(h uintptr) int32
	readModel          func(h uintptr, path string) int32
	addRows            func(h uintptr, count int32, lower, upper []float64, entries int32, starts, index []int32, value []float64) int32
	addColumns         func(h uintptr, count int32, cost, lower, upper []float64, entries int32, starts, index []int32, value []float64) int32
	deleteRows         func(h uintptr, count int32, set []int32) int32
	deleteColumns      func(h uintptr, count int32, set []int32) int32
	changeRowBounds    func(h uintptr, count int32, set []int32, lower, upper []float64) int32
	changeColumnBounds func(h uintptr, count int32, set []int32, lower, upper []float64) int32
	changeCosts        func(h uintptr, count int32, set []int32, cost []float64) int32
	changeIntegrality  func(h uintptr, from, to int32, kinds []int32) int32
	changeOffset       func(h uintptr, offset float64) int32

	rowCount     func(h uintptr) int32
	columnCount  func(h uintptr) int32
	entryCount   func(h uintptr) int32
	hessianCount func(h uintptr) int32
	getRows      func(h uintptr, from, to int32, count *int32, lower, upper []float64, entries *int32, starts, index []int32, value []float64) int32
	getColumns   func(h uintptr, from, to int32, count *int32, cost, lower, upper []float64, entries *int32, starts, index []int32, value []float64) int32
	getKind      func(h uintptr, column int32, kind *int32) int32
	getSense     func(h uintptr, sense *int32) int32
	getOffset    func(h uintptr, offset *float64) int32

	clearSolver func(h uintptr) int32
	setBasis    func(h uintptr, columns, rows []int32) int32
	run         func(h uintptr) int32
	modelStatus func(h uintptr) int32
	objective   func(h uintptr) float64
	getSolution func(h uintptr, values, reducedCosts, activities, duals []float64) int32
	getBasis    func(h uintptr, columns, rows []int32) int32
	intInfo     func(h uintptr, name string, value *int32) int32
	int64Info   func(h uintptr, name string, value *int64) int32
	floatInfo   func(h uintptr, name string, value *float64) int32

	setCallback   func(h, callback, data uintptr) int32
	startCallback func(h uintptr, kind int32) int32
	callbackItem  func(out uintptr, name string) unsafe.Pointer
}

// functions returns the fields by their C names.
func (c *library) functions() map[string]any {
	return map[string]any{
		"Highs_version":                      &c.version,
		"Highs_getSizeofHighsInt":            &c.sizeofInt,
		"Highs_resetGlobalScheduler":         &c.resetScheduler,
		"Highs_create":                       &c.create,
		"Highs_destroy":                      &c.destroy,
		"Highs_setStringOptionValue":         &c.setOption,
		"Highs_clearModel":                   &c.clearModel,
		"Highs_readModel":                    &c.readModel,
		"Highs_addRows":                      &c.addRows,
		"Highs_addCols":                      &c.addColumns,
		"Highs_deleteRowsBySet":              &c.deleteRows,
		"Highs_deleteColsBySet":              &c.deleteColumns,
		"Highs_changeRowsBoundsBySet":        &c.changeRowBounds,
		"Highs_changeColsBoundsBySet":        &c.changeColumnBounds,
		"Highs_changeColsCostBySet":          &c.changeCosts,
		"Highs_changeColsIntegralityByRange": &c.changeIntegrality,
		"Highs_changeObjectiveOffset":        &c.changeOffset,
		"Highs_getNumRow":                    &c.rowCount,
		"Highs_getNumCol":                    &c.columnCount,
		"Highs_getNumNz":                     &c.entryCount,
		"Highs_getHessianNumNz":              &c.hessianCount,
		"Highs_getRowsByRange":               &c.getRows,
		"Highs_getColsByRange":               &c.getColumns,
		"Highs_getColIntegrality":            &c.getKind,
		"Highs_getObjectiveSense":            &c.getSense,
		"Highs_getObjectiveOffset":           &c.getOffset,
		"Highs_clearSolver":                  &c.clearSolver,
		"Highs_setBasis":                     &c.setBasis,
		"Highs_run":                          &c.run,
		"Highs_getModelStatus":               &c.modelStatus,
		"Highs_getObjectiveValue":            &c.objective,
		"Highs_getSolution":                  &c.getSolution,
		"Highs_getBasis":                     &c.getBasis,
		"Highs_getIntInfoValue":              &c.intInfo,
		"Highs_getInt64InfoValue":            &c.int64Info,
		"Highs_getDoubleInfoValue":           &c.floatInfo,
		"Highs_setCallback":                  &c.setCallback,
		"Highs_startCallback":                &c.startCallback,
		"Highs_getCallbackDataOutItem":       &c.callbackItem,
	}
}

// The constants of highs_c_api.h.
const (
	callFailed    = -1
	callSucceeded = 0

	modelEmpty                 = 6
	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelTimeLimit             = 13
	modelSolutionLimit         = 16 // also the node limit
	modelInterrupted           = 17

	basisLower = 0
	basisBasic = 1
	basisUpper = 2
	basisValid = 1

	solutionFeasible = 2
	senseMaximize    = -1
	kindContinuous   = 0
	kindInteger      = 1

	onSimplexIteration  = 1
	onImprovingSolution = 4
	onMIPProgress       = 6
)
