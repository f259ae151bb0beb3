package delimited

import (
	"math"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
)

// A typed decimal is exact, and a float that a program printed has been rounded.
// One cell cannot say which it is, but a file can:
//
//   - Any decimal of up to 15 digits is the print of some float64, so it proves nothing.
//   - One of 16 or more is a print if rounding the nearest float64 to as many
//     digits gives it back. Few other decimals of that length do so.
//
// So the cells are printed floats if a long one is a print and no long one is not.
// The second condition keeps exact the decimals that grow without end, such as the
// powers of 1.1. Printed floats then follow the rule of binary arrays,
// [num.FromFloat64], by which 1.000000000000000056e-01 is 1/10 again.
const (
	fullDigits  = 16
	typedDigits = 12 // up to which num.FromFloat64 gives the decimal itself
)

// floatType is what the decimals of a file were printed from.
type floatType int

const (
	typed floatType = iota
	float64s
	// float64sTo16 were printed with a fixed 16 digits, one too few to tell neighbours apart.
	float64sTo16
	// float32s were widened for printing, as numpy.savetxt does.
	float32s
)

// decimal is the text of a number with a point or an exponent.
type decimal struct {
	value   float64 // the nearest
	digits  string  // significant, without the zeros at the end
	written int     // the count of significant digits with those zeros
}

func asDecimal(text string) (decimal, bool) {
	end := strings.IndexAny(text, "eEdD")
	mantissa := text
	if end >= 0 {
		mantissa, text = text[:end], text[:end]+"e"+text[end+1:]
	} else if !strings.Contains(text, ".") {
		return decimal{}, false
	}
	digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "+-0")
	value, err := strconv.ParseFloat(text, 64)
	ok := err == nil && digits != "" && strings.Trim(digits, "0123456789") == "" && !strings.Contains(text, "_")
	return decimal{value, strings.TrimRight(digits, "0"), len(digits)}, ok
}

// rounded returns the significant digits of the value; the fewest that identify it if count is 0.
func (d decimal) rounded(count int) string {
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(d.value), 'e', count-1, 64), "e")
	return strings.Replace(mantissa, ".", "", 1)
}

func (d decimal) isPrint() bool {
	// No float64 has more than 767 significant digits.
	return d.digits == d.rounded(0) || len(d.digits) < 800 && d.digits == d.rounded(len(d.digits))
}

func printedType(rows [][]string) floatType {
	full, longest, padded := false, 0, false
	narrow, fillsNarrow := true, false
	for _, row := range rows {
		for _, cell := range row {
			if len(cell) <= typedDigits {
				continue
			}
			d, ok := asDecimal(standard(cell))
			if !ok || d.written <= typedDigits {
				continue
			}
			if !d.isPrint() {
				if d.written >= fullDigits {
					return typed
				}
				continue
			}
			// 0.0000152587890625 and its like are floats to the last digit, and were not rounded.
			full = full || d.written >= fullDigits && (strings.ContainsAny(cell, "eEdD^") || d.digits != strings.TrimRight(d.rounded(60), "0"))
			longest, padded = max(longest, d.written), padded || d.written > len(d.rounded(0))
			// Widened float32s fit that type, and unlike short binary fractions some use its
			// last bits.
			narrow = narrow && float64(float32(d.value)) == d.value
			fillsNarrow = fillsNarrow || math.Float32bits(float32(d.value))&0xff != 0
		}
	}
	switch {
	case !full:
		return typed
	case narrow && fillsNarrow:
		return float32s
	case longest == fullDigits && padded:
		return float64sTo16
	}
	return float64s
}

// parse reads text as a printed float, if it can be one.
func (t floatType) parse(text string) (num.Num, bool) {
	if t == typed {
		return num.Num{}, false
	}
	d, ok := asDecimal(text)
	if !ok || !d.isPrint() {
		return num.Num{}, false
	}
	x, err := num.FromFloat64(d.value)
	switch {
	case t == float32s && float64(float32(d.value)) == d.value:
		x, err = FromFloat32(float32(d.value))
	case t == float64sTo16 && !x.IsExact():
		// The print itself was rounded, by up to half a unit in the 16th digit.
		x = x.Widen(num.Ball(d.value*5e-16, 0))
	}
	return x, err == nil
}

// FromFloat32 is [num.FromFloat64] for the shorter type: a value of up to four
// digits is the decimal that was typed, and any other has been rounded.
func FromFloat32(f float32) (num.Num, error) {
	wide := float64(f)
	if math.IsNaN(wide) || math.IsInf(wide, 0) {
		return num.FromFloat64(wide)
	}
	if mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(wide), 'e', -1, 32), "e"); len(mantissa) <= len("1.234") {
		return num.Parse(strconv.FormatFloat(wide, 'e', -1, 32))
	}
	// Half a unit in the last of 24 places; subnormals all have the unit 2⁻¹⁴⁹.
	_, exponent := math.Frexp(wide)
	return num.Ball(wide, math.Ldexp(1, max(exponent-25, -150))), nil
}
