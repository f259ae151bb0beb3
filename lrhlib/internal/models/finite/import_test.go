package finite_test

import (
	"context"

	"lrh/lrhlib/internal/files/systemfile"
	"lrh/lrhlib/internal/models/finite"
)

func init() {
	finite.Parse = func(text string) (*finite.System, error) { return systemfile.Parse(context.Background(), text) }
}
