package saved

import (
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

// Pade is the form of a Padé approximant.
type Pade struct {
	Variable    string `json:"variable"`
	Numerator   Vector `json:"numerator"`
	Denominator Vector `json:"denominator"`
}

// Check returns an error unless s is an approximant.
func (s Pade) Check() error {
	if len(s.Denominator) == 0 || s.Denominator[0].Cmp(num.Int(1)) != 0 || max(len(s.Numerator), len(s.Denominator)) > analysis.MaxOrder+1 {
		return errors.New("the denominator must start with 1, and no degree may be past the limit")
	}
	return checkVariable(s.Variable)
}

func checkVariable(name string) error {
	_, err := series.FromNumbers(name, make([]num.Num, 1))
	return err
}

// Critical is the form of a critical point. It has every bit of its floats,
// unlike the JSON of lrh analyze.
type Critical struct {
	Variable     string        `json:"variable"`
	Point        *estimate     `json:"point"`
	Exponent     *estimate     `json:"exponent"`
	Order        int           `json:"order"`
	Stride       int           `json:"stride"`
	Approximants []approximant `json:"approximants"`

	// The first release wrote none of these.
	Series  *series.Stored `json:"series,omitempty"`
	Known   assumptions    `json:"known,omitzero"`
	Fitted  bool           `json:"fitted,omitempty"`
	Caution string         `json:"caution,omitempty"`
}

// Version is 2 if the estimate would be misjudged without its assumptions or its caution.
func (s Critical) Version() int {
	if s.Known != (assumptions{}) || s.Fitted || s.Caution != "" {
		return 2
	}
	return 1
}

type assumptions struct {
	Point    *estimate `json:"point,omitempty"`
	Exponent *estimate `json:"exponent,omitempty"`
	Theta    *estimate `json:"theta,omitempty"`
	Log      float64   `json:"log,string,omitempty"`
	Improved bool      `json:"improved,omitempty"`
	Mirrored bool      `json:"antiferromagnetic,omitempty"`
}

type estimate struct {
	Value       float64 `json:"value,string"`
	Uncertainty float64 `json:"uncertainty,string"`
}

type approximant struct {
	Q        []int   `json:"q"`
	P        int     `json:"p"`
	Order    int     `json:"order"`
	Point    float64 `json:"point,string"`
	Exponent float64 `json:"exponent,string"`
	Defect   string  `json:"defect,omitempty"`
}

// FromCritical returns the form of c, the analysis of source under the assumptions.
func FromCritical(variable string, c analysis.Critical, source series.Series, a analysis.Assumptions) (Critical, error) {
	form := Critical{
		Variable: variable, Point: new(estimate(c.Point)), Exponent: new(estimate(c.Exponent)), Order: c.Order, Stride: c.Stride,
		Approximants: Map(c.Approximants, func(a analysis.Approximant) approximant {
			return approximant{a.Shape.Q, a.Shape.P, a.Order, a.Point, a.Exponent, a.Defect}
		}),
		Known:  assumptions{(*estimate)(a.Point), (*estimate)(a.Exponent), (*estimate)(a.Theta), a.Log, a.Improved, a.Mirrored},
		Fitted: c.Fitted, Caution: c.Caution,
	}
	if source.Order() < 0 {
		return form, nil
	}
	stored, err := series.Store(source)
	form.Series = &stored
	return form, err
}

// Source returns the series that was analysed, which may be empty, and what was assumed.
func (s Critical) Source() (source series.Series, known analysis.Assumptions, err error) {
	k := s.Known
	known = analysis.Assumptions{
		Point: (*analysis.Estimate)(k.Point), Exponent: (*analysis.Estimate)(k.Exponent), Theta: (*analysis.Estimate)(k.Theta),
		Log: k.Log, Improved: k.Improved, Mirrored: k.Mirrored,
	}
	if s.Series != nil {
		source, err = s.Series.Load()
	}
	return source, known, errors.Join(err, known.Check())
}

// Load returns the analysis.
func (s Critical) Load() (analysis.Critical, error) {
	if s.Point == nil || s.Exponent == nil || s.Point.Value == 0 || s.Point.Value < 0 != s.Known.Mirrored ||
		s.Point.Uncertainty <= 0 && s.Known.Point == nil || s.Exponent.Uncertainty <= 0 && s.Known.Exponent == nil {
		return analysis.Critical{}, errors.New(`a critical point has a positive "point" and an "exponent", each with an uncertainty`)
	}
	approximants, err := Each(s.Approximants, func(a approximant) (analysis.Approximant, error) {
		if len(a.Q) < 2 {
			return analysis.Approximant{}, errors.New(`an approximant has two or more degrees in "q"`)
		}
		fit := analysis.Differential{Shape: analysis.Shape{Q: a.Q, P: a.P}}
		return analysis.Approximant{Differential: fit, Order: a.Order, Point: a.Point, Exponent: a.Exponent, Defect: a.Defect}, nil
	})
	return analysis.Critical{
		Point: analysis.Estimate(*s.Point), Exponent: analysis.Estimate(*s.Exponent), Order: s.Order, Stride: s.Stride, Approximants: approximants,
		Fitted: s.Fitted, Caution: s.Caution,
	}, errors.Join(checkVariable(s.Variable), err)
}
