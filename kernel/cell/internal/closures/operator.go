package closures

import (
	"cmp"
	"go/token"
	"math/bits"

	"lrh/kernel/cell/internal/machine"
)

// Each family of operators below is one function, whose type parameters are the
// operator O and the modes X and Y of its operands. The functions before it only
// turn those from values into types.

const (
	add = iota
	subtract
	multiply
	divide
)

type field interface{ int | float64 | complex128 }

// arithmetic does not divide integers, which can fail.
func arithmetic[T field](op token.Token, x, y operand[T]) operand[T] {
	switch op {
	case token.ADD:
		return arithmeticBy[[add]struct{}](x, y)
	case token.SUB:
		return arithmeticBy[[subtract]struct{}](x, y)
	case token.MUL:
		return arithmeticBy[[multiply]struct{}](x, y)
	}
	return arithmeticBy[[divide]struct{}](x, y)
}

func arithmeticBy[O tag, T field](x, y operand[T]) operand[T] {
	switch x.mode {
	case inFrame:
		return arithmeticFrom[O, inFrameTag](x, y)
	case fixed:
		return arithmeticFrom[O, fixedTag](x, y)
	}
	return arithmeticFrom[O, computedTag](x, y)
}

func arithmeticFrom[O, X tag, T field](x, y operand[T]) operand[T] {
	switch y.mode {
	case inFrame:
		return arithmeticOn[O, X, inFrameTag](x, y)
	case fixed:
		return arithmeticOn[O, X, fixedTag](x, y)
	}
	return arithmeticOn[O, X, computedTag](x, y)
}

//go:noinline
func arithmeticOn[O, X, Y tag, T field](x, y operand[T]) operand[T] {
	xOffset, xAddress, xEval := x.parts()
	yOffset, yAddress, yEval := y.parts()
	o := computedBy(func(fr *frame) T {
		return combine[O](get[X](fr, xOffset, xAddress, xEval), get[Y](fr, yOffset, yAddress, yEval))
	})
	o.into = func(result uintptr) machine.Step {
		return func(fr *frame) {
			*machine.Slot[T](fr, result) = combine[O](get[X](fr, xOffset, xAddress, xEval), get[Y](fr, yOffset, yAddress, yEval))
		}
	}
	return o
}

func combine[O tag, T field](a, b T) T {
	var op O
	switch len(op) {
	case add:
		return a + b
	case subtract:
		return a - b
	case multiply:
		return a * b
	}
	return a / b
}

const (
	and = iota
	or
	xor
	andNot
	shiftLeft
	shiftRight
	quotient
	remainder
	unsignedShiftRight
	unsignedQuotient
	unsignedRemainder
)

// bitwise has the operators that only integers have, or that can fail on them.
func bitwise(op token.Token, unsigned bool, x, y operand[int], pos token.Pos) operand[int] {
	type constructor func(x, y operand[int], pos token.Pos) func(*frame) int
	var bySign [2]constructor
	switch op {
	case token.AND:
		bySign[0] = bitwiseBy[[and]struct{}]
	case token.OR:
		bySign[0] = bitwiseBy[[or]struct{}]
	case token.XOR:
		bySign[0] = bitwiseBy[[xor]struct{}]
	case token.AND_NOT:
		bySign[0] = bitwiseBy[[andNot]struct{}]
	case token.SHL:
		bySign[0] = bitwiseBy[[shiftLeft]struct{}]
	case token.SHR:
		bySign = [2]constructor{bitwiseBy[[shiftRight]struct{}], bitwiseBy[[unsignedShiftRight]struct{}]}
	case token.QUO:
		bySign = [2]constructor{bitwiseBy[[quotient]struct{}], bitwiseBy[[unsignedQuotient]struct{}]}
	case token.REM:
		bySign = [2]constructor{bitwiseBy[[remainder]struct{}], bitwiseBy[[unsignedRemainder]struct{}]}
	}
	if unsigned && bySign[1] != nil {
		return computedBy(bySign[1](x, y, pos))
	}
	return computedBy(bySign[0](x, y, pos))
}

func bitwiseBy[O tag](x, y operand[int], pos token.Pos) func(*frame) int {
	if x.mode == inFrame {
		return bitwiseFrom[O, inFrameTag](x, y, pos)
	}
	return bitwiseFrom[O, computedTag](computedBy(x.function()), y, pos)
}

func bitwiseFrom[O, X tag](x, y operand[int], pos token.Pos) func(*frame) int {
	switch y.mode {
	case inFrame:
		return bitwiseOn[O, X, inFrameTag](x, y, pos)
	case fixed:
		return bitwiseOn[O, X, fixedTag](x, y, pos)
	}
	return bitwiseOn[O, X, computedTag](x, y, pos)
}

//go:noinline
func bitwiseOn[O, X, Y tag](x, y operand[int], pos token.Pos) func(*frame) int {
	xOffset, xAddress, xEval := x.parts()
	yOffset, yAddress, yEval := y.parts()
	return func(fr *frame) int {
		var op O
		a, b := get[X](fr, xOffset, xAddress, xEval), get[Y](fr, yOffset, yAddress, yEval)
		if len(op) >= shiftLeft && b <= 0 {
			fr.At = pos
		}
		switch len(op) {
		case and:
			return a & b
		case or:
			return a | b
		case xor:
			return a ^ b
		case andNot:
			return a &^ b
		case shiftLeft:
			return a << b
		case shiftRight:
			return a >> b
		case quotient:
			return a / b
		case remainder:
			return a % b
		case unsignedShiftRight:
			return int(uint(a) >> b)
		case unsignedQuotient:
			return int(uint(a) / uint(b))
		}
		return int(uint(a) % uint(b))
	}
}

// divideByConstant multiplies instead, which takes a tenth of the time. With
// 2^(l-1) < d ≤ 2^l and m = ⌊2^(63+l)/d⌋ + 1, which is below 2^64, the quotient of
// any 0 ≤ a < 2^63 is ⌊m·a/2^(63+l)⌋ (Granlund and Montgomery, "Division by
// invariant integers using multiplication", 1994, theorem 4.2).
//
//go:noinline
func divideByConstant(x operand[int], d int, wantRemainder, unsigned bool) operand[int] {
	shift := uint(bits.Len(uint(d-1)) - 1)
	m, _ := bits.Div(1<<shift, 0, uint(d))
	multiplier, isComputed, offset, eval := m+1, x.mode != inFrame, x.offset, x.function()
	return computedBy(func(fr *frame) int {
		var a, q int
		if isComputed {
			a = eval(fr)
		} else {
			a = *machine.Slot[int](fr, offset)
		}
		switch {
		case a >= 0:
			high, _ := bits.Mul(multiplier, uint(a))
			q = int(high >> (shift & 63))
		case unsigned:
			q = int(uint(a) / uint(d))
		default:
			q = a / d
		}
		if wantRemainder {
			return a - q*d
		}
		return q
	})
}

const (
	equal = iota
	unequal
	less
	atMost
	greater
	atLeast
)

func compare[T int | float64](op token.Token, x, y operand[T]) func(*frame) bool {
	switch op {
	case token.EQL:
		return compareBy[[equal]struct{}](x, y)
	case token.NEQ:
		return compareBy[[unequal]struct{}](x, y)
	case token.LSS:
		return compareBy[[less]struct{}](x, y)
	case token.LEQ:
		return compareBy[[atMost]struct{}](x, y)
	case token.GTR:
		return compareBy[[greater]struct{}](x, y)
	}
	return compareBy[[atLeast]struct{}](x, y)
}

func compareBy[O tag, T cmp.Ordered](x, y operand[T]) func(*frame) bool {
	if x.mode == inFrame {
		return compareFrom[O, inFrameTag](x, y)
	}
	return compareFrom[O, computedTag](computedBy(x.function()), y)
}

func compareFrom[O, X tag, T cmp.Ordered](x, y operand[T]) func(*frame) bool {
	switch y.mode {
	case inFrame:
		return compareOn[O, X, inFrameTag](x, y)
	case fixed:
		return compareOn[O, X, fixedTag](x, y)
	}
	return compareOn[O, X, computedTag](x, y)
}

//go:noinline
func compareOn[O, X, Y tag, T cmp.Ordered](x, y operand[T]) func(*frame) bool {
	xOffset, xAddress, xEval := x.parts()
	yOffset, yAddress, yEval := y.parts()
	return func(fr *frame) bool {
		var op O
		return holds(len(op), get[X](fr, xOffset, xAddress, xEval), get[Y](fr, yOffset, yAddress, yEval))
	}
}

func holds[T cmp.Ordered](op int, a, b T) bool {
	switch op {
	case equal:
		return a == b
	case unequal:
		return a != b
	case less:
		return a < b
	case atMost:
		return a <= b
	case greater:
		return a > b
	}
	return a >= b
}

var relations = map[token.Token]int{
	token.EQL: equal, token.NEQ: unequal, token.LSS: less, token.LEQ: atMost, token.GTR: greater, token.GEQ: atLeast,
}

// compareCalling is for the types that are not worth code for each combination.
//
//go:noinline
func compareCalling[T cmp.Ordered](op token.Token, x, y func(*frame) T) func(*frame) bool {
	relation := relations[op]
	return func(fr *frame) bool { return holds(relation, x(fr), y(fr)) }
}

//go:noinline
func equality[T comparable](op token.Token, x, y operand[T]) func(*frame) bool {
	a, b, want := x.function(), y.function(), op == token.EQL
	return func(fr *frame) bool { return (a(fr) == b(fr)) == want }
}
