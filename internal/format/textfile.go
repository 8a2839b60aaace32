package format

// ReadText returns a text file as UTF-8; see [DecodeText].
func (r Reader) ReadText(path string) ([]byte, error) {
	data, err := ReadUpTo(path, MaxFileSize)
	if err != nil {
		return nil, err
	}
	text, warning, err := DecodeText(data)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	if warning != "" {
		r.warn(path + ": " + warning)
	}
	return text, nil
}
