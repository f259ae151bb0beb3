package poly

import "lrh/lrhlib/internal/typeset"

// Piece has moved to typeset, as has all in this file.
type Piece = typeset.Formula

// Sizes of output.
const (
	LineWidth    = typeset.LineWidth
	PreviewTerms = typeset.PreviewTerms
)

// Functions under their old names.
var (
	Subscript   = typeset.Subscript
	Superscript = typeset.Superscript
	Aligned     = typeset.Aligned
	JoinText    = func(pieces []Piece) string { return typeset.Sum(pieces).String() }
	BreakLatex  = func(pieces []Piece, width float64) []string { return typeset.Sum(pieces).Lines(width) }
)
