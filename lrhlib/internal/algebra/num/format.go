package num

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// String returns a rational as "-3/4" and a ball as a decimal that is right to
// within one unit of its last digit. A decimal has a point or an exponent, so
// it is never taken for an integer; "0e-40" is zero to within 10⁻⁴⁰.
func (x Num) String() string {
	if x.IsExact() {
		return x.ratValue().RatString()
	}
	if x.shown > 0 {
		return x.Decimal(x.shown)
	}
	return x.Decimal(math.MaxInt)
}

// Decimal returns x as a decimal of at most the given significant digits, and
// of fewer if fewer survive.
func (x Num) Decimal(digits int) string {
	if x.IsZero() {
		return "0"
	}
	digits = max(digits, 1)
	if x.IsExact() {
		x = x.ball(Bits(min(digits, maxTextLength)))
	}
	if x.mid.Sign() == 0 && x.rad.isZero() {
		return "0.0"
	}
	digits = min(digits, int(float64(x.Prec())*math.Log10(2)))
	// The last digit has the weight 10^place. Rounding to it costs half a unit,
	// which leaves the other half for the radius.
	place := math.MinInt
	if !x.rad.isZero() {
		place = int(math.Ceil((x.rad.log2()+1)*math.Log10(2) + 1e-6))
	}
	if x.mid.Sign() != 0 {
		place = max(place, int(math.Floor(x.Log2()*math.Log10(2)-1e-6))+1-digits)
	}
	text := x.roundedAt(place)
	// The logarithm was rough, and 9.99… may round up to one digit more.
	for len(text) > digits {
		place++
		text = x.roundedAt(place)
	}
	if text == "0" {
		return fmt.Sprintf("0e%+d", place)
	}
	if x.mid.Sign() < 0 {
		return "-" + placePoint(text, place)
	}
	return placePoint(text, place)
}

// roundedAt returns the integer nearest to |midpoint|/10^place.
func (x Num) roundedAt(place int) string {
	prec := x.Prec() + 64
	scale := Int(10).Approx(prec).Pow(uint(max(place, -place))).Float(prec)
	scaled := newFloat(prec).Abs(x.mid)
	if place < 0 {
		scaled.Mul(scaled, scale)
	} else {
		scaled.Quo(scaled, scale)
	}
	n, _ := scaled.Add(scaled, big.NewFloat(0.5)).Int(nil)
	return n.String()
}

// placePoint writes digits·10^place without adding zeros that would count as digits.
func placePoint(digits string, place int) string {
	whole := len(digits) + place
	switch {
	case place < 0 && whole > 0:
		return digits[:whole] + "." + digits[whole:]
	case place < 0 && whole > -4:
		return "0." + strings.Repeat("0", -whole) + digits
	case len(digits) == 1:
		return fmt.Sprintf("%se%+d", digits, whole-1)
	}
	return fmt.Sprintf("%s.%se%+d", digits[:1], digits[1:], whole-1)
}

// Latex returns what String does as a formula.
func (x Num) Latex() string {
	text := x.String()
	if top, bottom, ok := strings.Cut(text, "/"); ok {
		if size, negative := strings.CutPrefix(top, "-"); negative {
			return `-\frac{` + size + `}{` + bottom + `}`
		}
		return `\frac{` + top + `}{` + bottom + `}`
	}
	mantissa, exponent, ok := strings.Cut(text, "e")
	if !ok {
		return text
	}
	power := `10^{` + strings.TrimPrefix(exponent, "+") + `}`
	if mantissa == "0" {
		return `(0 \pm ` + power + `)`
	}
	return mantissa + ` \times ` + power
}

// Printf returns x in a floating-point format of package fmt, such as "%.3f",
// or as String does if that would show a digit that is not certain.
func (x Num) Printf(format string) string {
	if size := x.Log2(); math.Abs(size) > 4*maxExponent && !math.IsInf(size, 0) {
		return x.Decimal(DefaultDigits)
	}
	if !strings.Contains(format, ".") && strings.ContainsAny(format, "gG") {
		// Without a precision %g would print every digit that identifies the big.Float.
		format = format[:len(format)-1] + ".15" + format[len(format)-1:]
	}
	if x.IsExact() {
		// Only %f shows more digits than the format's precision: those before the point.
		_, precision, _ := strings.Cut(format[:len(format)-1], ".")
		places, _ := strconv.Atoi(precision)
		return fmt.Sprintf(format, x.Float(Bits(places+DefaultDigits)+uint(x.Size())))
	}
	text := fmt.Sprintf(format, x.Float(x.Prec()))
	mantissa, exponent, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), "e")
	_, fraction, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	// The last digit printed has the weight 10^(power − decimals), and must exceed twice the
	// radius.
	if x.rad.log2()+1 > float64(power-len(fraction))*math.Log2(10) {
		return x.Decimal(math.MaxInt)
	}
	return text
}
