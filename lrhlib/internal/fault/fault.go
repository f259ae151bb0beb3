// Package fault marks errors by kind, so that a program can tell work past a
// limit from bad input with errors.Is. Messages stay as they are.
package fault

import (
	"errors"
	"fmt"
)

// ErrLimit matches the errors of Limitf.
var ErrLimit = errors.New("the work is past a limit")

type limitError struct{ error }

func (e limitError) Is(target error) bool { return target == ErrLimit }
func (e limitError) Unwrap() error        { return e.error }

// Limitf is fmt.Errorf for a well-formed request that is too large.
func Limitf(format string, args ...any) error { return limitError{fmt.Errorf(format, args...)} }
