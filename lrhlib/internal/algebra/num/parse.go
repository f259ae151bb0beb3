package num

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/fault"
)

const (
	// maxTextLength and maxExponent keep a typed number small enough to read quickly.
	maxTextLength = 100_000
	maxExponent   = 10_000

	// typedDigits is the length up to which a float64 counts as a typed decimal.
	// About one computed value in ten thousand is that short by chance.
	typedDigits = 12
)

var notation = strings.NewReplacer("−", "-", "D", "e", "d", "e", "E", "e")

// Parse reads an integer, a decimal or a fraction of two such, exactly:
// "-3/4", "1.1", "2.5e-3". It accepts a Unicode minus and Fortran's "1.0D-3".
func Parse(text string) (Num, error) {
	if len(text) > maxTextLength {
		return Num{}, fault.Limitf("a number of %d characters is too long; the limit is %d", len(text), maxTextLength)
	}
	top, bottom, isFraction := strings.Cut(notation.Replace(text), "/")
	x, err := parseDecimal(top)
	if err == nil && isFraction {
		var y Num
		if y, err = parseDecimal(bottom); err == nil {
			x, err = x.Quo(y)
		}
	}
	if err != nil {
		return Num{}, fmt.Errorf("%.40q is not a number: %w", text, err)
	}
	return x, nil
}

func parseDecimal(text string) (Num, error) {
	mantissa, exponent, hasExponent := strings.Cut(strings.TrimSpace(text), "e")
	negative := strings.HasPrefix(mantissa, "-")
	if negative || strings.HasPrefix(mantissa, "+") {
		mantissa = mantissa[1:]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return Num{}, errors.New("write an integer, a decimal or a fraction such as -3/4")
	}
	power := 0
	if hasExponent {
		var err error
		if power, err = strconv.Atoi(exponent); err != nil || power > maxExponent || power < -maxExponent {
			return Num{}, fault.LimitIf(!errors.Is(err, strconv.ErrSyntax), "the exponent must be an integer within ±%d", maxExponent)
		}
	}
	n, _ := new(big.Int).SetString(digits, 10)
	if negative {
		n.Neg(n)
	}
	value := new(big.Rat).SetInt(n)
	return exact(value.Mul(value, powerOfTen(power-len(fraction)))), nil
}

func powerOfTen(n int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		power.Inv(power)
	}
	return power
}

// FromFloat64 reads f as its user meant it. One that prints in 12 significant
// digits or fewer, such as 1.1, is that decimal exactly. Any other, such as
// math.Pi, has been rounded, and is a ball of half a unit in its last place.
func FromFloat64(f float64) (Num, error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Num{}, fmt.Errorf("%v is not a finite number", f)
	}
	size := math.Abs(f)
	if mantissa, _, _ := strings.Cut(strconv.FormatFloat(size, 'e', -1, 64), "e"); len(mantissa) <= typedDigits+1 {
		return Parse(strconv.FormatFloat(f, 'e', -1, 64))
	}
	// Half a unit in the last of 53 places; subnormals all have the unit 2⁻¹⁰⁷⁴.
	_, exp := math.Frexp(size)
	return Num{mid: newFloat(128).SetFloat64(f), rad: powerOfTwo(max(exp-54, -1075))}, nil
}
