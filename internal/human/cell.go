package human

import "regexp"

var (
	// A cell may also start after a semicolon, a tab or a line break: a spreadsheet that is set
	// to split at another mark than the comma does not heed our quotes.
	formula        = regexp.MustCompile(`(^|[;\t\r\n])([ \p{Zs}"]*[-=+@－＝＋＠])`)
	negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)
)

// Cell puts an apostrophe before whatever a spreadsheet could run as a formula.
func Cell(name string) string {
	if negativeNumber.MatchString(name) {
		return name
	}
	name = formula.ReplaceAllString(name, "$1'$2")
	if name != "" && (name[0] == '\t' || name[0] == '\r' || name[0] == '\n') {
		return "'" + name
	}
	return name
}
