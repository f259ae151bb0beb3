package lrh

import "lrh/lrhlib/internal/typeset"

type figureTable typeset.Table

func (t figureTable) text() string { return typeset.Table(t).Text() }
func (t figureTable) html() string { return typeset.Table(t).HTML() }
