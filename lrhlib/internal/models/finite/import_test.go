package finite_test

import (
	"lrh/lrhlib/internal/files/systemfile"
	"lrh/lrhlib/internal/models/finite"
)

func init() { finite.Parse = systemfile.Parse }
