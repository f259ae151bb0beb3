package num

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"lrh/lrhlib/internal/fault"
)

// Stored is a Num that goes to JSON and back unchanged: a rational as a string
// such as "-3/4", and a ball as an object.
type Stored struct{ Num }

// storedBall has its midpoint and radius in hexadecimal, which loses nothing.
type storedBall struct {
	Decimal  string `json:"decimal"` // for people and other programs
	Midpoint string `json:"midpoint"`
	Radius   string `json:"radius"`
	Bits     uint   `json:"bits"`
	Digits   int    `json:"digits,omitempty"`
}

// maxStoredBits bounds the precision and the exponents that a file may ask for.
const maxStoredBits = 1 << 20

// MarshalJSON implements [json.Marshaler].
func (s Stored) MarshalJSON() ([]byte, error) {
	if s.IsExact() {
		return json.Marshal(s.ratValue().RatString())
	}
	return json.Marshal(storedBall{s.String(), s.mid.Text('x', -1), s.rad.float().Text('x', -1), s.Prec(), s.shown})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Stored) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		var text string
		err := json.Unmarshal(data, &text)
		if err == nil {
			s.Num, err = parseStoredFraction(text)
		}
		return err
	}
	var ball storedBall
	if err := json.Unmarshal(data, &ball); err != nil || ball.Bits < minPrec || ball.Bits > maxStoredBits || ball.Digits < 0 {
		return errors.New(`a number must be a string such as "-3/4", or an object with its midpoint, radius and bits`)
	}
	mid, midErr := parseHex(ball.Midpoint, ball.Bits)
	radius, radiusErr := parseHex(ball.Radius, 53)
	if err := errors.Join(midErr, radiusErr); err != nil {
		return err
	}
	if radius.Sign() < 0 {
		return errors.New("a radius is negative")
	}
	s.Num = Num{mid: mid, rad: magNear(radius), shown: ball.Digits}
	// The decimal is not read, so an edit to it alone would pass unseen.
	if decimal, err := Parse(ball.Decimal); err == nil && s.Sign() != 0 && !s.agreesWith(decimal, ball.Decimal) {
		return fmt.Errorf("the decimal %.40s is not the value of its midpoint", ball.Decimal)
	}
	return nil
}

// agreesWith reports whether x is within ten units of the last digit of a decimal.
func (x Num) agreesWith(decimal Num, text string) bool {
	mantissa, _, _ := strings.Cut(text, "e")
	digits := len(strings.TrimLeft(strings.ReplaceAll(mantissa, ".", ""), "-0"))
	difference := x.Sub(decimal)
	return digits == 0 || difference.Sign() == 0 || difference.Log2() < x.Log2()-float64(digits-2)*math.Log2(10)
}

// parseStoredFraction takes longer numbers than [Parse], as results may be.
func parseStoredFraction(text string) (Num, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	if len(text) > maxStoredBits {
		return Num{}, fault.Limitf("a number is past the limit of %d characters", maxStoredBits)
	}
	a, topOK := new(big.Int).SetString(top, 10)
	b, bottomOK := new(big.Int).SetString(bottom, 10)
	if !topOK || !bottomOK || b.Sign() <= 0 {
		return Num{}, fmt.Errorf("%.40q is not an integer or a fraction", text)
	}
	return exact(new(big.Rat).SetFrac(a, b)), nil
}

func parseHex(text string, bits uint) (*big.Float, error) {
	if strings.HasPrefix(strings.TrimPrefix(text, "-"), "0x") && len(text) <= maxStoredBits {
		f, _, err := big.ParseFloat(text, 0, bits, big.ToNearestEven)
		if err == nil && f.Acc() == big.Exact && max(f.MantExp(nil), -f.MantExp(nil)) <= maxStoredBits {
			return f, nil
		}
	}
	return nil, fmt.Errorf("%.40q is not a hexadecimal number of %d bits", text, bits)
}
