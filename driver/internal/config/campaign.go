package config

// A campaign file holds settings as a configuration file does, so its reader shares these.

// SyntaxError words the error that decoding a TOML file ended in, with its line and a hint.
func SyntaxError(path string, text []byte, err error) error { return syntaxError(path, text, err) }

// ValueTexts writes a TOML value, or each item of a list, as it would stand on the command line.
func ValueTexts(value any) ([]string, error) { return valueTexts(value) }
