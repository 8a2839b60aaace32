package plugins

import (
	"bytes"
	"encoding"
	"encoding/gob"
	"fmt"
	"reflect"
)

// GobCodec sends problems and columns whole, with package encoding/gob, so only plugins in Go can use it.
// It panics if P or C has a field that is not exported, which gob would drop in silence.
func GobCodec[P, C any](model string) Codec[P, C] {
	for _, t := range []reflect.Type{reflect.TypeFor[P](), reflect.TypeFor[C]()} {
		if field := hiddenField(t, map[reflect.Type]bool{}); field != "" {
			panic(fmt.Sprintf("plugins: the codec %s cannot send the field %s", model, field))
		}
	}
	return Codec[P, C]{Model: model, NewCoder: func() Coder[P, C] {
		c := &gobCoder[P, C]{}
		c.encoder, c.decoder = gob.NewEncoder(&c.out), gob.NewDecoder(&c.in)
		return c
	}}
}

func hiddenField(t reflect.Type, seen map[reflect.Type]bool) string {
	pointer := reflect.PointerTo(t)
	if seen[t] || pointer.Implements(reflect.TypeFor[gob.GobEncoder]()) || pointer.Implements(reflect.TypeFor[encoding.BinaryMarshaler]()) {
		return ""
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Map:
		return hiddenField(t.Key(), seen) + hiddenField(t.Elem(), seen)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return hiddenField(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if kind := field.Type.Kind(); !field.IsExported() || kind == reflect.Func || kind == reflect.Chan {
				return t.String() + "." + field.Name
			}
			if inner := hiddenField(field.Type, seen); inner != "" {
				return inner
			}
		}
	}
	return ""
}

type gobCoder[P, C any] struct {
	in, out bytes.Buffer
	encoder *gob.Encoder
	decoder *gob.Decoder
}

func (c *gobCoder[P, C]) EncodeProblems(problems []*P, _ []float64) ([]byte, error) {
	return c.encode(problems)
}

func (c *gobCoder[P, C]) DecodeProblems(data []byte) (problems []*P, err error) {
	err = c.decode(data, &problems)
	return problems, err
}

func (c *gobCoder[P, C]) EncodeColumns(columns []C) ([]byte, error) { return c.encode(columns) }

func (c *gobCoder[P, C]) DecodeColumns(data []byte) (columns []C, err error) {
	err = c.decode(data, &columns)
	return columns, err
}

func (c *gobCoder[P, C]) encode(value any) ([]byte, error) {
	c.out.Reset()
	err := c.encoder.Encode(value)
	return bytes.Clone(c.out.Bytes()), err
}

func (c *gobCoder[P, C]) decode(data []byte, into any) error {
	c.in.Write(data)
	return c.decoder.Decode(into)
}
