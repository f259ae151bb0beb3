// Package fault marks errors by kind, so that a program can tell bad input, work
// past a limit and an interrupt apart with errors.Is. Messages stay as they are.
//
// Only limits are marked where they arise, by [Limitf]; wrapping with %w keeps the
// mark. Package lrh passes each error through [Classify] on its way out.
package fault

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"lrh/internal/textfile"
)

// The kinds of error.
var (
	ErrInput = errors.New("the input is bad")
	ErrLimit = errors.New("the work is past a limit")
)

type marked struct{ cause, kind error }

func (e marked) Error() string        { return e.cause.Error() }
func (e marked) Is(target error) bool { return target == e.kind }
func (e marked) Unwrap() error        { return e.cause }

// Limitf is fmt.Errorf for a well-formed request that is too large.
func Limitf(format string, args ...any) error { return marked{fmt.Errorf(format, args...), ErrLimit} }

// Classify marks err as bad input unless it has another cause. Interrupts and the
// errors of the file system stay the very same values, for == and os.IsNotExist.
func Classify(err error) error {
	if err == nil || errors.As(err, new(*fs.PathError)) || errors.As(err, new(syscall.Errno)) {
		return err
	}
	if errors.Is(err, textfile.ErrTooLarge) { // the kernel shares that package, so it cannot know of ErrLimit
		return marked{err, ErrLimit}
	}
	for _, kind := range []error{ErrInput, ErrLimit, context.Canceled, context.DeadlineExceeded} {
		if errors.Is(err, kind) {
			return err
		}
	}
	return marked{err, ErrInput}
}

// LimitIf is Limitf if past is set, and else fmt.Errorf. It suits a message that
// states both ends of a range: too little is bad input, and too much is past a limit.
func LimitIf(past bool, format string, args ...any) error {
	if past {
		return Limitf(format, args...)
	}
	return fmt.Errorf(format, args...)
}

// Range returns such an error unless least ≤ n ≤ most.
func Range(what string, n, least, most int) error {
	if least <= n && n <= most {
		return nil
	}
	return LimitIf(n > most, "%s must be from %d to %d, not %d", what, least, most, n)
}
