package lrh

import (
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

type savedPade struct {
	Variable    string       `json:"variable"`
	Numerator   []num.Stored `json:"numerator"`
	Denominator []num.Stored `json:"denominator"`
}

func savePade(p Pade) savedPade {
	return savedPade{p.variable, saveNumbers(p.Numerator()), saveNumbers(p.Denominator())}
}

func (s savedPade) load() (Pade, error) {
	if len(s.Denominator) == 0 || s.Denominator[0].Cmp(num.Int(1)) != 0 || max(len(s.Numerator), len(s.Denominator)) > analysis.MaxOrder+1 {
		return Pade{}, errors.New("the denominator must start with 1, and no degree may be past the limit")
	}
	return Pade{checkedVariable(s.Variable), loadNums(s.Numerator), loadNums(s.Denominator)}, nil
}

func checkedVariable(name string) string {
	return must(series.FromNumbers(name, make([]num.Num, 1))).Variable
}

// savedCritical has every bit of its floats, unlike the JSON of lrh analyze.
type savedCritical struct {
	Variable     string             `json:"variable"`
	Point        *savedEstimate     `json:"point"`
	Exponent     *savedEstimate     `json:"exponent"`
	Order        int                `json:"order"`
	Stride       int                `json:"stride"`
	Approximants []savedApproximant `json:"approximants"`
}

type savedEstimate struct {
	Value       float64 `json:"value,string"`
	Uncertainty float64 `json:"uncertainty,string"`
}

type savedApproximant struct {
	Q        []int   `json:"q"`
	P        int     `json:"p"`
	Order    int     `json:"order"`
	Point    float64 `json:"point,string"`
	Exponent float64 `json:"exponent,string"`
	Defect   string  `json:"defect,omitempty"`
}

func saveCritical(c Critical) savedCritical {
	r := c.checked()
	return savedCritical{c.variable, new(savedEstimate(r.Point)), new(savedEstimate(r.Exponent)), r.Order, r.Stride,
		mapAll(r.Approximants, func(a analysis.Approximant) savedApproximant {
			return savedApproximant{a.Shape.Q, a.Shape.P, a.Order, a.Point, a.Exponent, a.Defect}
		})}
}

func (s savedCritical) load() (Critical, error) {
	if s.Point == nil || s.Exponent == nil || s.Point.Value <= 0 || s.Point.Uncertainty <= 0 || s.Exponent.Uncertainty <= 0 {
		return Critical{}, errors.New(`a critical point has a positive "point" and an "exponent", each with an uncertainty`)
	}
	return Critical{checkedVariable(s.Variable), analysis.Critical{
		Point: analysis.Estimate(*s.Point), Exponent: analysis.Estimate(*s.Exponent), Order: s.Order, Stride: s.Stride,
		Approximants: mapAll(s.Approximants, func(a savedApproximant) analysis.Approximant {
			if len(a.Q) < 2 {
				failf(`an approximant has two or more degrees in "q"`)
			}
			fit := analysis.Differential{Shape: analysis.Shape{Q: a.Q, P: a.P}}
			return analysis.Approximant{Differential: fit, Order: a.Order, Point: a.Point, Exponent: a.Exponent, Defect: a.Defect}
		}),
	}}, nil
}
