package poly

import "lrh/lrhlib/internal/typeset"

// Superscript has moved to typeset.
var Superscript = typeset.Superscript
