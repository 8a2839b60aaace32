package input

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

var (
	danishKey  = regexp.MustCompile(`(?im)^\s*NumberOfFractions\s*:?\s*\d`)
	danishName = regexp.MustCompile(`(?i)^(?:MC-CARP_)?(.+)_graph$`)
)

func isDanish(s *source) bool { return danishKey.MatchString(s.head()) }

// danishCoordinates returns the table that is published with a network, if it lies beside it.
func danishCoordinates(path string) string {
	match := danishName.FindStringSubmatch(stem(path))
	if match == nil {
		return ""
	}
	for _, ending := range []string{"_WGS84.csv", "_WGS84.csv.gz"} {
		table := filepath.Join(filepath.Dir(path), match[1]+ending)
		if _, err := os.Stat(table); err == nil {
			return table
		}
	}
	return ""
}

// readDanish reads the waste collection networks of Kiilerich and Wøhlk (2018).
func readDanish(s *source) (*draft, error) {
	if err := s.checkEdgeLines(func(line string) bool { return isDigits(line[:1]) }); err != nil {
		return nil, err
	}
	l, d := s.lines(), newNumberedNetwork()
	nodes, edges, fractions := -1, -1, 0
	for l.next() && !strings.EqualFold(l.text, "START") {
		switch key, value := keyword(l.text); key {
		case "NUMBERNODES":
			nodes = l.count(value, "vertices", 1, instancefile.MaxVertices)
		case "NUMBEREDGES":
			edges = l.count(value, "edges", 1, instancefile.MaxArcs)
		case "NUMBEROFFRACTIONS":
			fractions = l.count(value, "fractions", 1, sector.MaxResources-2)
		case "NUMBEROFINTERVALSFORFRACTION":
			if row := words(value); len(row) < 2 || row[1] != "1" {
				l.fail("expected a fraction with one collection interval, found %s", format.Quoted(value))
			} else {
				d.spare = append(d.spare, row[0])
			}
		}
	}
	if len(d.spare) != fractions || fractions == 0 {
		l.fail("it announces %s, but names %d before START", counted(fractions, "fraction"), len(d.spare))
	}
	d.Resources = resourcesNamed(append([]string{"litres", "bins"}, d.spare...)...)
	columns := []string{"number", "id", "from", "to", "cost"}
	for range fractions {
		columns = append(columns, "litres", "bins")
	}
	for l.next() && !strings.EqualFold(l.text, "END") {
		row := l.fields(columns...)
		demand := make([]sector.Decimal, 2, 2+fractions)
		for f := range fractions {
			litres, bins := l.amount(row[5+2*f], "the demand"), l.amount(row[6+2*f], "the number of bins")
			demand[0], demand[1] = sum(demand[0], litres), sum(demand[1], bins)
			demand = append(demand, litres)
		}
		d.addStreet(l, row[2], row[3], row[4], bothWays, demand...)
	}
	if edges >= 0 && edges != len(d.streets) {
		l.fail("it announces %s, but lists %d", counted(edges, "edge"), len(d.streets))
	}
	if l.err != nil {
		return nil, l.err
	}
	network := d.finish(s, nodes)
	if s.Resources == nil && fractions > 1 {
		s.assume("litres and bins add up %d fractions (--resources picks from %s)", fractions, quotedList(d.spare))
	}
	if table := danishCoordinates(s.path); table != "" && s.Coordinates == "" {
		s.assume("coordinates from %s", table)
		return network, network.locateVertices(s, table)
	}
	return network, nil
}
