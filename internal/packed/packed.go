// Package packed is a compact binary encoding, in a frame with a version and a checksum.
package packed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// ErrDamaged says that data is not as it was written.
var ErrDamaged = errors.New("it is damaged or cut short")

// Writer appends values.
type Writer struct{ Data []byte }

// Start begins a frame with the line "name/version".
func Start(name string, version int) *Writer {
	return &Writer{fmt.Appendf(nil, "%s/%d\n", name, version)}
}

// Seal ends a frame with its CRC-32C.
func (w *Writer) Seal() []byte {
	return binary.LittleEndian.AppendUint32(w.Data, crc32.Checksum(w.Data, castagnoli))
}

// Int writes a number, in fewer bytes the nearer it is to 0.
func (w *Writer) Int(x int) { w.Data = binary.AppendVarint(w.Data, int64(x)) }

// Word writes eight bytes.
func (w *Writer) Word(x uint64) { w.Data = binary.LittleEndian.AppendUint64(w.Data, x) }

// Float writes every bit of a number.
func (w *Writer) Float(x float64) { w.Word(math.Float64bits(x)) }

// Bool writes a flag.
func (w *Writer) Bool(x bool) {
	w.Data = append(w.Data, 0)
	if x {
		w.Data[len(w.Data)-1] = 2
	}
}

// Bytes writes data after its length.
func (w *Writer) Bytes(data []byte) {
	w.Int(len(data))
	w.Data = append(w.Data, data...)
}

// Text writes a string as Bytes does.
func (w *Writer) Text(text string) { w.Bytes([]byte(text)) }

// WriteList writes a length and the items.
func WriteList[T any](w *Writer, items []T, write func(T)) {
	w.Int(len(items))
	for _, item := range items {
		write(item)
	}
}

// Reader reads what a Writer wrote. After its first error it returns zeros.
type Reader struct {
	Data []byte
	err  error
}

// Open checks a frame, and returns a reader of its contents.
func Open(data []byte, name string, version int) (*Reader, error) {
	rest, named := bytes.CutPrefix(data, []byte(name+"/"))
	if !named {
		return nil, fmt.Errorf("it does not begin with %q", name)
	}
	end := len(data) - crc32.Size
	if len(rest) < crc32.Size || crc32.Checksum(data[:end], castagnoli) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, ErrDamaged
	}
	found, contents, _ := bytes.Cut(rest[:len(rest)-crc32.Size], []byte("\n"))
	if string(found) != fmt.Sprint(version) {
		return nil, fmt.Errorf("it is a %s of version %.10q, and this program knows version %d", name, found, version)
	}
	return &Reader{Data: contents}, nil
}

// Fail records an error, unless it is nil or there is one already.
func (r *Reader) Fail(err error) {
	if r.err == nil && err != nil {
		r.Data, r.err = nil, err
	}
}

// Require fails as damaged unless ok, and reports whether all is well so far.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.Fail(ErrDamaged)
	}
	return r.err == nil
}

// Close returns the first error. Data that is left over is one.
func (r *Reader) Close() error {
	r.Require(len(r.Data) == 0)
	return r.err
}

func (r *Reader) take(size int) (data []byte) {
	if r.Require(0 <= size && size <= len(r.Data)) {
		data, r.Data = r.Data[:size:size], r.Data[size:]
	}
	return data
}

// Int reads a number.
func (r *Reader) Int() int {
	x, size := binary.Varint(r.Data)
	if !r.Require(size > 0) {
		return 0
	}
	r.take(size)
	return int(x)
}

// Below reads a number from 0 up to, but without, a limit.
func (r *Reader) Below(limit int) int {
	if x := r.Int(); r.Require(0 <= x && x < limit) {
		return x
	}
	return 0
}

// Word reads eight bytes.
func (r *Reader) Word() uint64 {
	if data := r.take(8); data != nil {
		return binary.LittleEndian.Uint64(data)
	}
	return 0
}

// Float reads a number.
func (r *Reader) Float() float64 { return math.Float64frombits(r.Word()) }

// Bool reads a flag.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Bytes reads data, without copying it.
func (r *Reader) Bytes() []byte { return r.take(r.Int()) }

// Text reads a string.
func (r *Reader) Text() string { return string(r.Bytes()) }

// ReadList reads a list, each item of which takes a byte or more. An empty one is nil.
func ReadList[T any](r *Reader, read func() T) (items []T) {
	for left := r.Below(len(r.Data)); left > 0 && r.err == nil; left-- {
		items = append(items, read())
	}
	return items
}
