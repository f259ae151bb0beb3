package saved

import (
	"encoding/json"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/files/jsonfile"
)

// Series is the form of a power series.
type Series struct {
	Variable     string            `json:"variable"`
	Coefficients []json.RawMessage `json:"coefficients"` // each a number, or a list of seriesTerm
}

type seriesTerm struct {
	Coefficient *num.Stored    `json:"coefficient"`
	Powers      map[string]int `json:"powers"`
}

// FromSeries returns the form of s.
func FromSeries(s series.Series) (Series, error) {
	if s.Order() < 0 {
		return Series{}, series.ErrEmpty
	}
	coefficients, err := Each(s.Coefficients, func(c series.Coefficient) (json.RawMessage, error) {
		if x, plain := c.Number(); plain {
			return json.Marshal(num.Stored{Num: x})
		}
		return json.Marshal(Map(c.Sorted(), func(t series.Term) seriesTerm {
			return seriesTerm{&num.Stored{Num: t.Factor}, t.Monomial.Powers()}
		}))
	})
	return Series{s.Variable, coefficients}, err
}

// Load returns the series.
func (s Series) Load() (series.Series, error) {
	coefficients, err := Each(s.Coefficients, loadCoefficient)
	if err != nil {
		return series.Series{}, err
	}
	return series.New(s.Variable, coefficients)
}

func loadCoefficient(data json.RawMessage) (series.Coefficient, error) {
	if data[0] != '[' {
		var x num.Stored
		err := x.UnmarshalJSON(data)
		return series.Number(x.Num), err
	}
	var terms []seriesTerm
	if err := jsonfile.Decode(string(data), &terms); err != nil {
		return nil, err
	}
	seen := map[poly.Monomial]bool{}
	return Each(terms, func(t seriesTerm) (series.Term, error) {
		m, err := poly.FromPowers(t.Powers)
		if err != nil {
			return series.Term{}, err
		}
		if t.Coefficient == nil || t.Coefficient.IsZero() || seen[m] {
			return series.Term{}, errors.New("each term needs a coefficient that is not 0, and powers of its own")
		}
		seen[m] = true
		return series.Term{Monomial: m, Factor: t.Coefficient.Num}, nil
	})
}
