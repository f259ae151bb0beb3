package closures

import (
	"fmt"
	"go/token"
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
)

type number interface {
	int | int8 | int16 | int32 | uint | uint8 | uint16 | uint32 | float32 | float64
}

func isInteger(t reflect.Type) bool { return ir.IsSigned(t) || ir.IsUnsigned(t) }

func unknown(e *ir.Expr) string {
	return fmt.Sprintf("no closure for kind %d %v of type %v", e.Kind, e.Op, e.Type)
}

// integer compiles an expression of any integer type. A uint64 keeps its bits.
func integer(e *ir.Expr) operand[int] {
	switch {
	case e.Kind == ir.Constant && e.Value.CanInt():
		return constant(int(e.Value.Int()))
	case e.Kind == ir.Constant:
		return constant(int(e.Value.Uint()))
	case e.InMemory():
		return loadInteger(placeOf(e), e.Type)
	}
	switch e.Kind {
	case ir.Binary:
		return integerBinary(e)
	case ir.Unary:
		if e.Op == token.SUB {
			return cut(arithmetic(token.SUB, constant(0), integer(e.X)), e.Type)
		}
		return cut(bitwise(token.XOR, false, integer(e.X), constant(-1), e.Pos), e.Type)
	case ir.Convert:
		return toInteger(e)
	case ir.Len, ir.Cap:
		p := placeOf(e.X)
		if p.offset += unsafe.Offsetof(forge.Slice{}.Len); e.Kind == ir.Cap {
			p.offset += unsafe.Sizeof(0)
		}
		return loadInt(p)
	case ir.Min, ir.Max:
		return extreme(e)
	}
	panic(unknown(e))
}

func loadInteger(p place, t reflect.Type) operand[int] {
	switch t.Kind() {
	case reflect.Int8:
		return loadAs[int8, int](p)
	case reflect.Int16:
		return loadAs[int16, int](p)
	case reflect.Int32:
		return loadAs[int32, int](p)
	case reflect.Uint8:
		return loadAs[uint8, int](p)
	case reflect.Uint16:
		return loadAs[uint16, int](p)
	case reflect.Uint32:
		return loadAs[uint32, int](p)
	}
	return loadInt(p)
}

// cut brings an integer into the range of a type.
func cut(x operand[int], t reflect.Type) operand[int] {
	switch t.Kind() {
	case reflect.Int8:
		return via[int8, int](x)
	case reflect.Int16:
		return via[int16, int](x)
	case reflect.Int32:
		return via[int32, int](x)
	case reflect.Uint8:
		return via[uint8, int](x)
	case reflect.Uint16:
		return via[uint16, int](x)
	case reflect.Uint32:
		return via[uint32, int](x)
	}
	return x
}

// via converts a number to To by way of Between.
//
//go:noinline
func via[Between, To, From number](x operand[From]) operand[To] {
	offset, eval := x.offset, x.function()
	if x.mode == inFrame {
		return computedBy(func(fr *frame) To { return To(Between(*(*From)(unsafe.Add(unsafe.Pointer(fr), offset)))) })
	}
	return computedBy(func(fr *frame) To { return To(Between(eval(fr))) })
}

func toInteger(e *ir.Expr) operand[int] {
	from, to := e.X.Type, e.Type
	switch {
	case isInteger(from) && from.Size() < to.Size() && (ir.IsUnsigned(from) || ir.IsSigned(to)):
		return integer(e.X)
	case isInteger(from):
		return cut(integer(e.X), to)
	case to.Kind() == reflect.Uint32:
		return via[uint32, int](float(e.X))
	case ir.IsUnsigned(to):
		return via[uint, int](float(e.X))
	}
	return via[int, int](float(e.X)) // the narrower types are left to the machine
}

func integerBinary(e *ir.Expr) operand[int] {
	x, y, unsigned := integer(e.X), integer(e.Y), ir.IsUnsigned(e.Type)
	switch e.Op {
	case token.ADD, token.SUB, token.MUL:
		return cut(arithmetic(e.Op, x, y), e.Type)
	case token.QUO, token.REM:
		if e.Y.Kind == ir.Constant && *y.address > 1 {
			return divideByConstant(x, *y.address, e.Op == token.REM, unsigned)
		}
	case token.SHL, token.SHR:
		if ir.IsUnsigned(e.Y.Type) && e.Y.Type.Size() == 8 {
			y = shiftCount(y, e.Y.Kind == ir.Constant)
		}
	}
	result := bitwise(e.Op, unsigned, x, y, e.Pos)
	if e.Op == token.SHL || e.Op == token.QUO && !unsigned {
		return cut(result, e.Type) // no other can leave the range
	}
	return result
}

// shiftCount keeps an unsigned count from looking negative.
func shiftCount(count operand[int], isConstant bool) operand[int] {
	const all = 64
	if isConstant {
		return constant(int(min(uint(*count.address), all)))
	}
	eval := count.function()
	return computedBy(func(fr *frame) int { return int(min(uint(eval(fr)), all)) })
}

func extreme(e *ir.Expr) operand[int] {
	x, y := integer(e.X).function(), integer(e.Y).function()
	switch unsigned := ir.IsUnsigned(e.Type); {
	case e.Kind == ir.Min && unsigned:
		return computedBy(func(fr *frame) int { return int(min(uint(x(fr)), uint(y(fr)))) })
	case unsigned:
		return computedBy(func(fr *frame) int { return int(max(uint(x(fr)), uint(y(fr)))) })
	case e.Kind == ir.Min:
		return computedBy(func(fr *frame) int { return min(x(fr), y(fr)) })
	}
	return computedBy(func(fr *frame) int { return max(x(fr), y(fr)) })
}

// float compiles an expression of either floating-point type. Rounding a sum,
// product or quotient of two float32 twice gives what rounding it once does.
func float(e *ir.Expr) operand[float64] {
	single := e.Type.Kind() == reflect.Float32
	round := func(x operand[float64]) operand[float64] {
		if single {
			return via[float32, float64](x)
		}
		return x
	}
	switch {
	case e.Kind == ir.Constant:
		return constant(e.Value.Float())
	case e.InMemory() && single:
		return loadAs[float32, float64](placeOf(e))
	case e.InMemory():
		return loadFloat(placeOf(e))
	}
	switch e.Kind {
	case ir.Binary:
		return round(arithmetic(e.Op, float(e.X), float(e.Y)))
	case ir.Unary:
		x := float(e.X).function()
		return computedBy(func(fr *frame) float64 { return -x(fr) })
	case ir.Convert: // from an integer only to float64
		if ir.IsSigned(e.X.Type) {
			return via[int, float64](integer(e.X))
		} else if ir.IsUnsigned(e.X.Type) {
			return via[uint, float64](integer(e.X))
		}
		return round(float(e.X))
	case ir.Real:
		z := complexNumber(e.X).function()
		return computedBy(func(fr *frame) float64 { return real(z(fr)) })
	case ir.Imag:
		z := complexNumber(e.X).function()
		return computedBy(func(fr *frame) float64 { return imag(z(fr)) })
	}
	panic(unknown(e))
}

// complexNumber compiles an expression of either complex type. The compiler too
// multiplies and divides complex64 in double precision.
func complexNumber(e *ir.Expr) operand[complex128] {
	single := e.Type.Kind() == reflect.Complex64
	round := func(z operand[complex128]) operand[complex128] {
		if eval := z.function(); single {
			return computedBy(func(fr *frame) complex128 { return complex128(complex64(eval(fr))) })
		}
		return z
	}
	switch {
	case e.Kind == ir.Constant:
		return constant(e.Value.Complex())
	case e.InMemory() && single:
		z := load[complex64](placeOf(e)).function()
		return computedBy(func(fr *frame) complex128 { return complex128(z(fr)) })
	case e.InMemory():
		return load[complex128](placeOf(e))
	}
	switch e.Kind {
	case ir.Binary:
		return round(arithmetic(e.Op, complexNumber(e.X), complexNumber(e.Y)))
	case ir.Unary:
		z := complexNumber(e.X).function()
		return computedBy(func(fr *frame) complex128 { return -z(fr) })
	case ir.Convert:
		return round(complexNumber(e.X))
	case ir.Complex:
		x, y := float(e.X).function(), float(e.Y).function()
		return computedBy(func(fr *frame) complex128 { return complex(x(fr), y(fr)) })
	}
	panic(unknown(e))
}

func pointer(e *ir.Expr) operand[unsafe.Pointer] {
	if e.Kind == ir.Address {
		return computedBy(placeOf(e.X).function())
	}
	return load[unsafe.Pointer](placeOf(e))
}

func boolean(e *ir.Expr) operand[bool] {
	switch {
	case e.InMemory():
		return load[bool](placeOf(e))
	case e.Kind == ir.Binary:
		return computedBy(comparison(e))
	case e.Kind == ir.IsNil:
		return computedBy(isNil(e.X, true))
	case e.X.Kind == ir.IsNil:
		return computedBy(isNil(e.X.X, false))
	}
	x := boolean(e.X).function()
	return computedBy(func(fr *frame) bool { return !x(fr) })
}

// isNil takes a slice for the pointer that it starts with.
//
//go:noinline
func isNil(e *ir.Expr, want bool) func(*frame) bool {
	x := pointer(e)
	offset, eval := x.offset, x.function()
	if x.mode == inFrame {
		return func(fr *frame) bool {
			return (*(*unsafe.Pointer)(unsafe.Add(unsafe.Pointer(fr), offset)) == nil) == want
		}
	}
	return func(fr *frame) bool { return (eval(fr) == nil) == want }
}

func comparison(e *ir.Expr) func(*frame) bool {
	switch t := e.X.Type; t.Kind() {
	case reflect.Bool:
		return equality(e.Op, boolean(e.X), boolean(e.Y))
	case reflect.Pointer:
		return equality(e.Op, pointer(e.X), pointer(e.Y))
	case reflect.Complex64, reflect.Complex128:
		return equality(e.Op, complexNumber(e.X), complexNumber(e.Y))
	case reflect.String:
		return compareCalling(e.Op, load[string](placeOf(e.X)).function(), load[string](placeOf(e.Y)).function())
	case reflect.Float32, reflect.Float64:
		return compare(e.Op, float(e.X), float(e.Y))
	}
	x, y := integer(e.X), integer(e.Y)
	if ir.IsUnsigned(e.X.Type) && e.X.Type.Size() == 8 && e.Op != token.EQL && e.Op != token.NEQ {
		return compareCalling(e.Op, via[uint, uint](x).eval, via[uint, uint](y).eval)
	}
	return compare(e.Op, x, y)
}
