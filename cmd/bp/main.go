// Command bp divides a network into sectors at least cost, by branch and price, and proves it. See bp --help.
package main

import (
	"github.com/branchprice/bp"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/sector/spec"
)

func main() {
	program := spec.Sectorization()
	program.LibrarySource = bp.Source()
	driver.Main(program)
}
