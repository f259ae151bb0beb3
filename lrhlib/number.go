package lrh

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/saved"
)

// Number is a real number that knows its own accuracy: an exact rational, or a
// floating-point value with a bound on its error. It prints as "-3/4" when
// exact, and otherwise as a decimal that is right to within one unit of its
// last digit; "0e-40" is zero to within 10⁻⁴⁰. The zero value is an exact 0.
//
// Wherever a call takes a number as an any, it accepts what [Num] does.
type Number struct {
	value num.Num
}

// Num makes a Number from an integer, a float64, a string, a *big.Int, a
// *big.Rat, a Number or an [Estimate], whose uncertainty becomes the error. A string
// such as "-3/4" or "1.1e-3" is read exactly.
//
// A float64 that prints in 12 significant digits or fewer is taken to be the
// decimal that was typed, so 1.1 is exactly 11/10. Any other, such as math.Pi
// or 1.0/3, is taken to be rounded, and results keep only the digits that its
// 53 bits decide. Mind that in Go 1/3 is 0: write "1/3".
func Num(x any) Number { return Number{must(toNum(x))} }

// Pi returns π to the given digits.
func Pi(digits int) Number {
	check(num.CheckDigits(digits))
	return Number{num.Pi(guardedBits(digits)).Show(digits)}
}

// toNum converts what users type for a number; see [Num].
func toNum(x any) (num.Num, error) {
	value := reflect.ValueOf(x)
	if x == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return num.Num{}, errors.New("nil is not a number")
	}
	switch x := x.(type) {
	case Number:
		return x.value, nil
	case interface{ ball() (num.Num, error) }: // an Estimate
		return x.ball()
	case *big.Rat:
		return num.FromRat(x), nil
	case *big.Int:
		return num.FromInt(x), nil
	}
	switch {
	// By kind, so that types defined on a number or a string are taken too.
	case value.CanInt():
		return num.Int(value.Int()), nil
	case value.CanUint():
		return num.FromInt(new(big.Int).SetUint64(value.Uint())), nil
	case value.Kind() == reflect.Float64:
		return num.FromFloat64(value.Float())
	case value.Kind() == reflect.String:
		return num.Parse(value.String())
	}
	return num.Num{}, fmt.Errorf("a %T is not a number: use an int, float64, string, *big.Int, *big.Rat or lrh.Number", x)
}

// toNums converts a slice or array of anything that toNum accepts.
func toNums(list any) ([]num.Num, error) {
	value := reflect.ValueOf(list)
	if !isList(list) {
		return nil, fmt.Errorf("a %T is not a list of numbers", list)
	}
	values := make([]num.Num, value.Len())
	for i := range values {
		var err error
		if values[i], err = toNum(value.Index(i).Interface()); err != nil {
			return nil, fmt.Errorf("entry %d: %w", i, err)
		}
	}
	return values, nil
}

func isList(x any) bool {
	kind := reflect.ValueOf(x).Kind()
	return kind == reflect.Slice || kind == reflect.Array
}

// numbers wraps internal values for the face.
func numbers(values []num.Num) []Number {
	return mapAll(values, func(x num.Num) Number { return Number{x} })
}

// Add returns x + y.
func (x Number) Add(y any) Number { return Number{x.value.Add(Num(y).value)} }

// Sub returns x − y.
func (x Number) Sub(y any) Number { return Number{x.value.Sub(Num(y).value)} }

// Mul returns x·y.
func (x Number) Mul(y any) Number { return inRange(x.value.Mul(Num(y).value)) }

// Div returns x/y. It fails if y is zero, or zero within its error.
func (x Number) Div(y any) Number { return inRange(must(x.value.Quo(Num(y).value))) }

// inRange stops a runaway product long before its exponent would overflow.
func inRange(x num.Num) Number {
	if x.Size() > 1<<27 {
		check(fault.Limitf("a product or quotient is too large or too small to hold"))
	}
	return Number{x}
}

// Neg returns −x.
func (x Number) Neg() Number { return Number{x.value.Neg()} }

// Abs returns |x|.
func (x Number) Abs() Number { return Number{x.value.Abs()} }

// Pow returns xⁿ. It refuses a result of more than a million bits.
func (x Number) Pow(n int) Number {
	base := x.value
	if n < 0 {
		base = must(base.Inv())
	}
	power := uint(max(n, -n))
	if base.Size()*float64(power) > 1<<20 {
		check(fault.Limitf("(%s)^%d is too large to hold", x.value.Decimal(6), n))
	}
	return Number{base.Pow(power)}
}

// Exp returns eˣ. Like the other functions it gives 30 digits for an exact x;
// for more, start from [Number.Approx].
func (x Number) Exp() Number { return x.apply(num.Num.Exp) }

// Log returns the natural logarithm of x.
func (x Number) Log() Number { return x.apply(num.Num.Log) }

// Sqrt returns the square root of x, exactly if it is rational.
func (x Number) Sqrt() Number { return x.apply(num.Num.Sqrt) }

// Sin returns sin x.
func (x Number) Sin() Number { return x.apply(num.Num.Sin) }

// Cos returns cos x.
func (x Number) Cos() Number { return x.apply(num.Num.Cos) }

// Sinh returns sinh x.
func (x Number) Sinh() Number { return x.apply(num.Num.Sinh) }

// Cosh returns cosh x.
func (x Number) Cosh() Number { return x.apply(num.Num.Cosh) }

// Tanh returns tanh x.
func (x Number) Tanh() Number { return x.apply(num.Num.Tanh) }

// Atanh returns the inverse of tanh at x.
func (x Number) Atanh() Number { return x.apply(num.Num.Atanh) }

func (x Number) apply(f func(num.Num, uint) (num.Num, error)) Number {
	if x.IsExact() {
		return Number{must(f(x.value, guardedBits(num.DefaultDigits))).Show(num.DefaultDigits)}
	}
	return Number{must(f(x.value, 0))}
}

// guardedBits leaves room for later arithmetic to cancel twenty digits unseen.
func guardedBits(digits int) uint { return num.Bits(digits + 20) }

// Approx returns x in floating point, printing at most the given significant
// digits, as do results computed from it. It cannot add digits that x lacks.
func (x Number) Approx(digits int) Number {
	check(num.CheckDigits(digits))
	return Number{x.value.Approx(max(guardedBits(digits), x.value.Prec())).Show(digits)}
}

func checkDigits(digits int) error { return num.CheckDigits(digits) }

// IsExact reports whether x is an exact rational.
func (x Number) IsExact() bool { return x.value.IsExact() }

// Sign returns −1 or +1 if the sign of x is certain, and 0 if x is zero or zero
// within its error.
func (x Number) Sign() int { return x.value.Sign() }

// Cmp returns the [Number.Sign] of x − y.
func (x Number) Cmp(y any) int { return x.value.Cmp(Num(y).value) }

// Equal reports whether x and y are equal, within their errors if they have any.
func (x Number) Equal(y any) bool { return x.Cmp(y) == 0 }

// Digits returns how many significant digits of x are certain, including guard
// digits that are not printed. It is math.MaxInt if x is exact.
func (x Number) Digits() int { return x.value.Digits() }

// Radius returns the bound on the error of x, which is 0 if x is exact.
func (x Number) Radius() Number { return Number{x.value.Radius().Show(2)} }

// Float64 returns the nearest float64. It fails if x is too large for one.
func (x Number) Float64() float64 {
	nearest := x.value.Float64()
	if math.IsInf(nearest, 0) {
		failf("%s is too large for a float64", x.value.Decimal(6))
	}
	return nearest
}

// Rat returns the value of an exact x. It fails if x is not exact.
func (x Number) Rat() *big.Rat {
	if !x.IsExact() {
		failf("%s is not exact, so it has no rational value", x)
	}
	return x.value.Rat()
}

// Decimal returns x as a decimal of at most the given significant digits.
func (x Number) Decimal(digits int) string {
	check(num.CheckDigits(digits))
	return x.value.Decimal(digits)
}

// String returns x as a fraction if it is exact, and else as a decimal.
func (x Number) String() string { return x.value.String() }

// Latex returns x as a formula.
func (x Number) Latex() string { return x.value.Latex() }

// longFraction is the length from which the preview of a fraction is a decimal.
const longFraction = 160

// Preview is String and Latex, but for a long fraction gives its first digits.
func (x Number) Preview() (text, latex string) {
	if text = x.String(); !x.IsExact() || len(text) <= longFraction {
		return text, x.Latex()
	}
	rounded := x.Approx(num.DefaultDigits)
	note := fmt.Sprintf("(exactly a fraction of %d characters)", len(text))
	return "≈ " + rounded.String() + " " + note, `\approx ` + rounded.Latex() + `\quad\text{` + note + `}`
}

// MarshalText returns what String does, so that x is a string in JSON.
func (x Number) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// Format lets fmt print x with %v and %s, and with %e, %f and %g, which print
// fewer digits than asked for if fewer are certain.
func (x Number) Format(f fmt.State, verb rune) {
	if !strings.ContainsRune("eEfFgG", verb) {
		if verb != 'q' {
			verb = 's'
		}
		_, _ = fmt.Fprintf(f, fmt.FormatString(f, verb), x.String())
		return
	}
	text := x.value.Printf(fmt.FormatString(f, verb))
	width, _ := f.Width()
	if f.Flag('-') {
		width = -width
	}
	_, _ = fmt.Fprintf(f, "%*s", width, text)
}

// mapAll converts each item of a list.
func mapAll[From, To any](list []From, convert func(From) To) []To { return saved.Map(list, convert) }
