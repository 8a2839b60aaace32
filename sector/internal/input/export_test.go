package input

// ReadBytes is Read without a file, which a fuzzer has no time for.
func ReadBytes(name string, data []byte) (*Data, error) {
	return (&source{reading: &reading{warn: func(string) {}, heeded: map[string]bool{}}, path: name, data: data}).instance()
}
