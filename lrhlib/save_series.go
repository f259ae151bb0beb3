package lrh

import (
	"encoding/json"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/files/jsonfile"
)

type savedSeries struct {
	Variable     string            `json:"variable"`
	Coefficients []json.RawMessage `json:"coefficients"` // each a number, or a list of savedSeriesTerm
}

type savedSeriesTerm struct {
	Coefficient *num.Stored    `json:"coefficient"`
	Powers      map[string]int `json:"powers"`
}

func saveSeries(s Series) savedSeries {
	if s.Order() < 0 {
		check(series.ErrEmpty)
	}
	return savedSeries{s.Variable(), mapAll(s.s.Coefficients, func(c series.Coefficient) json.RawMessage {
		if x, plain := c.Number(); plain {
			return must(json.Marshal(num.Stored{Num: x}))
		}
		return must(json.Marshal(mapAll(c.Sorted(), func(t series.Term) savedSeriesTerm {
			powers := map[string]int{}
			for _, f := range t.Monomial.Factors() {
				powers[f.Symbol.Name()] = f.Power
			}
			return savedSeriesTerm{&num.Stored{Num: t.Factor}, powers}
		})))
	})}
}

func (s savedSeries) load() (Series, error) {
	coefficients, err := tryAll(s.Coefficients, loadCoefficient)
	if err != nil {
		return Series{}, err
	}
	loaded, err := series.New(s.Variable, coefficients)
	return Series{loaded}, err
}

func loadCoefficient(data json.RawMessage) (series.Coefficient, error) {
	if data[0] != '[' {
		var x num.Stored
		err := x.UnmarshalJSON(data)
		return series.Number(x.Num), err
	}
	var terms []savedSeriesTerm
	if err := jsonfile.Decode(string(data), &terms); err != nil {
		return nil, err
	}
	seen := map[poly.Monomial]bool{}
	return tryAll(terms, func(t savedSeriesTerm) (series.Term, error) {
		m, err := t.monomial()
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

// monomial leaves the checking of symbols and powers to the reader of polynomials.
func (t savedSeriesTerm) monomial() (poly.Monomial, error) {
	unit := num.Stored{Num: num.Int(1)}
	var p poly.Poly
	if err := json.Unmarshal(must(json.Marshal([]savedSeriesTerm{{&unit, t.Powers}})), &p); err != nil {
		return poly.Monomial{}, err
	}
	return p.Terms()[0].Monomial, nil
}
