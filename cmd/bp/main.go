// Command bp divides a network into sectors at least cost, by branch and price, and proves it. See bp --help.
package main

import (
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/sector/spec"
)

func main() { driver.Main(spec.Sectorization()) }
