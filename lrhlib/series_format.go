package lrh

import "lrh/lrhlib/internal/algebra/series"

// String returns s in full.
func (s Series) String() string { return s.s.String() }

// Latex returns s in full as a formula.
func (s Series) Latex() string { return s.s.Latex() }

// Preview returns the first orders as text and as a formula, and says which remain.
func (s Series) Preview() (text, latex string) { return s.s.Preview() }

// SymPy returns s with its remainder as text for sympy.sympify, in the symbols of
// [Poly.SymPy]. Fractions stay exact, and decimals keep their digits.
func (s Series) SymPy() string { return must(s.s.SymPy()) }

// Mathematica returns s with its remainder in the Wolfram Language, in the symbols
// of [Poly.Mathematica]. Decimals carry their precision.
func (s Series) Mathematica() string { return must(s.s.Mathematica()) }

// FORM returns the statements that declare the symbols of s in FORM and define
// its known terms as the local expression with the given name. A decimal becomes
// an integer times a power of 10.
func (s Series) FORM(name string) string { return must(s.s.Form(name)) }

// CSV returns a table with the columns order and coefficient.
func (s Series) CSV() string { return must(s.s.CSV()) }

// LatexTable returns the orders and coefficients as a tabular environment.
func (s Series) LatexTable() string { return must(s.s.LatexTable()) }

// MarshalJSON writes {"variable": …, "coefficients": […], "exact": …}. A number is
// a string, and a coefficient with symbols a list of terms as in [Poly.MarshalJSON].
//
// If "exact" is false, a decimal is right to a unit in its last place, and
// "intervals" repeats the list as "midpoint +/- radius". Where they apply, "power"
// is the negative or fractional power of the first coefficient, "polynomial" says
// that there is no remainder, and "even" whether the symbols assume an even measure.
func (s Series) MarshalJSON() ([]byte, error) { return s.s.MarshalJSON() }

// UnmarshalJSON reads what [Series.MarshalJSON] writes.
func (s *Series) UnmarshalJSON(data []byte) error {
	read, err := series.FromJSON(data)
	if err == nil {
		s.s = read
	}
	return err
}
