// Command steering is a plugin with a stabilizer and a branching rule. Neither knows the model, so they serve any.
//
//	go build -o steering ./examples/plugins/steering
//	bp examples/instances/village.json --plugin ./steering --stab wentges,disjoint --branch pooled
package main

import "github.com/branchprice/bp/plugins"

func main() { plugins.Serve(plugins.Stabilizer(Disjoint()), plugins.BranchingRule(Pooled())) }
