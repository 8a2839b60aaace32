// Package driver makes a program of any problem. Give it a reader, a model and an oracle:
//
//	func main() {
//		driver.Main(driver.Spec[knapsack, bin]{Name: "pack", Load: load, Oracles: oracles})
//	}
//
// The program then has flags and configuration files, a choice of components, progress and a summary, results as JSON and
// as an HTML page, limits, Ctrl-C, checkpoints, traces, recordings, an audit of its oracles, plugins, and campaigns.
// The command "bp new" writes such a program to start from.
//
// [Spec] describes the problem, and its Load function returns an [Instance], most easily by [FromModel].
// The other interfaces in instance.go are optional, and improve what the program shows.
package driver
