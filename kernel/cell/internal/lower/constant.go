package lower

import (
	"go/constant"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// constantValue returns the erased value of a constant.
func (p *Program) constantValue(c *ssa.Const) reflect.Value {
	t := p.erased(c.Type())
	if c.Value == nil {
		return reflect.Zero(t)
	}
	value := reflect.New(t).Elem()
	switch {
	case t.Kind() == reflect.Bool:
		value.SetBool(constant.BoolVal(c.Value))
	case t.Kind() == reflect.String && c.Value.Kind() == constant.String:
		value.SetString(constant.StringVal(c.Value))
	case t.Kind() == reflect.String:
		value.SetString(string(rune(c.Int64())))
	case value.CanInt():
		value.SetInt(c.Int64())
	case value.CanUint():
		value.SetUint(c.Uint64())
	case value.CanFloat():
		value.SetFloat(rounded(c.Value, t.Bits()))
	default:
		value.SetComplex(complex(rounded(constant.Real(c.Value), t.Bits()/2), rounded(constant.Imag(c.Value), t.Bits()/2)))
	}
	return value
}

// rounded rounds once. No constant is a negative zero, which adding 0 removes.
func rounded(value constant.Value, bits int) float64 {
	if bits == 32 {
		single, _ := constant.Float32Val(constant.ToFloat(value))
		return float64(single) + 0
	}
	double, _ := constant.Float64Val(constant.ToFloat(value))
	return double + 0
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}
