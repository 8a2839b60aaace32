// Package plugins makes a plugin of components: an executable that bp, or any other application of the framework, loads at run time.
//
// The components are ordinary ones, and main is one call:
//
//	func main() {
//		plugins.Serve(sectorplugin.Oracle(MyOracle()), plugins.Stabilizer(MyStabilizer()), plugins.BranchingRule(MyRule()))
//	}
//
// Their optional interfaces work as they do in process, but for [framework.MasterReducer].
// Stabilizers and branching rules suit every model. An oracle needs the [Codec] of its model.
// Package [github.com/branchprice/bp/plugins/host] is the other side, which loads plugins.
package plugins
