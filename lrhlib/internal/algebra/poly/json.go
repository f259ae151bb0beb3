package poly

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"sync"
)

type jsonTerm struct {
	Coefficient string         `json:"coefficient"`
	Powers      map[string]int `json:"powers"`
}

// MarshalJSON writes p as a list of terms in reading order, each like
// {"coefficient": "-1", "powers": {"gamma2": 1, "omega3": 2}}.
func (p Poly) MarshalJSON() ([]byte, error) {
	terms := make([]jsonTerm, p.Len())
	for i, t := range p.Terms() {
		terms[i] = jsonTerm{t.coefficient.view().RatString(), t.Powers()}
	}
	return json.Marshal(terms)
}

// big.Rat alone would also take 010/3 as octal and 1e999999 as a number.
var fraction = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-?(0|[1-9][0-9]*)(/[1-9][0-9]*)?$`) })

// UnmarshalJSON reads what [Poly.MarshalJSON] writes.
func (p *Poly) UnmarshalJSON(data []byte) error {
	var terms []jsonTerm
	if err := json.Unmarshal(data, &terms); err != nil {
		return fmt.Errorf("a polynomial must be a list of terms with a coefficient and powers: %w", err)
	}
	var sum Sum
	for i, t := range terms {
		if err := t.addTo(&sum); err != nil {
			return fmt.Errorf("term %d of the polynomial: %w", i+1, err)
		}
	}
	read := sum.Poly()
	if err := read.CheckLimits(); err != nil {
		return err
	}
	*p = read
	return nil
}

func (t jsonTerm) addTo(sum *Sum) error {
	if !fraction().MatchString(t.Coefficient) {
		return fmt.Errorf("the coefficient %q is not an integer or a fraction", t.Coefficient)
	}
	m, err := FromPowers(t.Powers)
	c, _ := new(big.Rat).SetString(t.Coefficient)
	sum.AddTerm(c, m)
	return err
}

// Powers returns the power of each symbol by its name, as JSON has them.
func (m Monomial) Powers() map[string]int {
	powers := map[string]int{}
	for _, f := range m.Factors() {
		powers[f.Symbol.Name()] = f.Power
	}
	return powers
}

// FromPowers checks a user's powers and inverts [Monomial.Powers].
func FromPowers(powers map[string]int) (m Monomial, err error) {
	if powers == nil {
		return m, errors.New(`"powers" is missing`)
	}
	for name, power := range powers {
		s, err := ParseSymbol(name)
		if err == nil {
			err = Factor{s, power}.checkLimits()
		}
		if err != nil {
			return Monomial{}, err
		}
		if power < 0 && !s.Invertible() {
			return Monomial{}, fmt.Errorf("%v has the power %d: only ω₂ and γ₂ may have a negative one", s, power)
		}
		m = m.Times(s, power)
	}
	return m, nil
}
