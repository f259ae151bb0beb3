// Package typeset has moved to lrh/lrhlib/internal/typeset.
package typeset

import "lrh/lrhlib/internal/typeset"

// The functions under their old path.
var (
	XML  = typeset.XML
	HTML = typeset.HTML
	DOT  = typeset.DOT
)
