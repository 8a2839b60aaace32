package input

import (
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The numbers of the three formats in which cells are read.
const (
	dateFormat = 14
	timeFormat = 46 // [h]:mm:ss
	// noFormat is not defined, so excelize gives the number to the 15 digits that a spreadsheet keeps.
	noFormat = 163
)

// simplifyFormats makes every style show a date, a time or the plain number, without rounding or a currency.
func simplifyFormats(file *excelize.File) {
	styles := file.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	custom := map[int]int{}
	if styles.NumFmts != nil {
		for _, numberFormat := range styles.NumFmts.NumFmt {
			custom[numberFormat.NumFmtID] = simplifiedCode(numberFormat.FormatCode)
		}
		styles.NumFmts = nil
	}
	for i, style := range styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		simple, isCustom := custom[id]
		if !isCustom {
			simple = simplifiedBuiltIn(id)
		}
		styles.CellXfs.Xf[i].NumFmtID = &simple
	}
}

// simplifiedBuiltIn knows the formats of ECMA-376, 18.8.30, with those for Chinese, Japanese, Korean and Thai.
func simplifiedBuiltIn(id int) int {
	within := func(least, most int) bool { return id >= least && id <= most }
	switch {
	case within(18, 21), within(32, 33), within(45, 47), within(75, 76), within(78, 80):
		return timeFormat
	case within(14, 22), within(27, 36), within(50, 58), within(71, 81):
		return dateFormat
	}
	return noFormat
}

var (
	elapsedTime = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// literals are the parts of a number format that stand for themselves, and the decimals of seconds.
	literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|[.,]0+$`)
)

// simplifiedCode goes by the letters of a format such as "dd.mm.yyyy".
func simplifiedCode(code string) int {
	code = strings.ToLower(code)
	letters := literals.ReplaceAllString(code, "")
	switch {
	case elapsedTime.MatchString(code):
		return timeFormat
	case strings.ContainsAny(letters, "0#?"):
		return noFormat
	case strings.ContainsAny(letters, "dy"):
		return dateFormat
	case strings.ContainsAny(letters, "hs"):
		return timeFormat
	case strings.Contains(letters, "m"):
		return dateFormat
	}
	return noFormat
}
