package lrh

import "lrh/lrhlib/internal/algebra/series"

// String returns p as plain text, such as ω₄ − γ₂ω₃². [ParsePoly] reads it back.
func (p Poly) String() string { return p.p.String() }

// Latex returns p in the paper's notation, in lines that fit a page.
func (p Poly) Latex() string { return p.p.Latex() }

// Preview returns the first terms of p and says how many remain.
func (p Poly) Preview() (text, latex string) { return p.p.Preview() }

// SymPy returns p as text for sympy.sympify, in the symbols omega4, gamma2, phi,
// D, N and J1. Fractions stay exact.
func (p Poly) SymPy() string { return series.PolySymPy(p.p) }

// Mathematica returns p in the Wolfram Language, in omega[4], gamma[2], phi and
// J[1], with dim for D and ncomp for N.
func (p Poly) Mathematica() string { return series.PolyMathematica(p.p) }

// FORM returns the statements that declare the symbols of p in FORM and define
// it as the local expression with the given name.
func (p Poly) FORM(name string) string { return must(series.PolyForm(p.p, name)) }

// MarshalJSON writes p as a list of terms, each like
// {"coefficient": "-1", "powers": {"gamma2": 1, "omega3": 2}}.
func (p Poly) MarshalJSON() ([]byte, error) { return p.p.MarshalJSON() }

// UnmarshalJSON reads what [Poly.MarshalJSON] writes.
func (p *Poly) UnmarshalJSON(data []byte) error { return p.p.UnmarshalJSON(data) }
