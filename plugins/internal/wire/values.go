package wire

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Map converts each item of a list. An empty list gives nil.
func Map[A, B any](items []A, convert func(A) B) []B {
	if len(items) == 0 {
		return nil
	}
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

type integer interface {
	int | int32 | int64 | uint32
}

// Integers changes the type of a list of whole numbers.
func Integers[B, A integer](items []A) []B {
	return Map(items, func(item A) B { return B(item) })
}

// ParameterOf converts a parameter. A value of any other than the four types is left out.
func ParameterOf(p framework.Parameter) *Parameter {
	m := &Parameter{Name: p.Name, Help: p.Help}
	switch value := p.Value.(type) {
	case bool:
		m.Value = &Parameter_Flag{value}
	case int:
		m.Value = &Parameter_Whole{int64(value)}
	case float64:
		m.Value = &Parameter_Number{value}
	case string:
		m.Value = &Parameter_Text{value}
	}
	return m
}

// Native converts a parameter.
func (m *Parameter) Native() framework.Parameter {
	p := framework.Parameter{Name: m.GetName(), Help: m.GetHelp()}
	switch value := m.GetValue().(type) {
	case *Parameter_Flag:
		p.Value = value.Flag
	case *Parameter_Whole:
		p.Value = int(value.Whole)
	case *Parameter_Number:
		p.Value = value.Number
	case *Parameter_Text:
		p.Value = value.Text
	}
	return p
}

// FixingOf converts a fixing.
func FixingOf(f framework.Fixing) *Fixing {
	return &Fixing{NoColumn: f.NoColumn, Zero: Integers[int64](f.Zero), Work: f.Work}
}

// Native converts a fixing.
func (m *Fixing) Native() framework.Fixing {
	return framework.Fixing{NoColumn: m.GetNoColumn(), Zero: Integers[int](m.GetZero()), Work: m.GetWork()}
}

func vectorOf(v lp.Vector) *Vector { return &Vector{Index: Integers[int64](v.Index), Value: v.Value} }

func (m *Vector) native() lp.Vector {
	return lp.Vector{Index: Integers[int](m.GetIndex()), Value: m.GetValue()}
}
