package lrh

import (
	"fmt"

	"lrh/lrhlib/internal/fault"
)

// The kinds of error, for [errors.Is]. An interrupt matches neither: it is the
// error of its context, such as [context.Canceled]. Nor does a failure of the
// operating system, such as [io/fs.ErrNotExist].
var (
	// ErrInput matches a request that is malformed or has no answer.
	ErrInput = fault.ErrInput
	// ErrLimit matches a sound request that is past one of the stated limits.
	ErrLimit = fault.ErrLimit
)

// Error is the value with which a short call panics when its input is bad, its
// work is past a limit, or it is interrupted.
type Error struct {
	cause   error
	ofUsers bool // raised in a user's function, and so not a twin's to return
}

// Error returns the message, which names the cause.
func (e *Error) Error() string { return e.cause.Error() }

// Unwrap returns the cause, such as [context.Canceled] after an interrupt.
func (e *Error) Unwrap() error { return e.cause }

// Try calls f and returns the [*Error] of the first short call in it that
// fails, or nil. Other panics pass through.
func Try(f func()) (err error) {
	defer func() {
		if failure := asError(recover()); failure != nil {
			err = failure
		}
	}()
	f()
	return nil
}

// catch is deferred first thing by each twin that ends in Context. It gives the
// twin's error its kind, and lets its body use must, check and failf.
func catch(err *error) {
	if failure := asError(recover()); failure != nil {
		if failure.ofUsers {
			panic(failure)
		}
		*err = failure.cause
	}
	classify(err)
}

// classify takes the place of catch in a twin that calls a user's function, so that
// a short call that fails there, such as an Assert, goes on panicking.
func classify(err *error) { *err = fault.Classify(*err) }

// blameUser does the same for a user's function that a value keeps, and that any
// twin may therefore call. It is deferred around that function.
func blameUser() {
	if failure := asError(recover()); failure != nil {
		panic(&Error{cause: failure.cause, ofUsers: true})
	}
}

// asError takes what recover gave, and raises any panic that is not ours again.
func asError(recovered any) *Error {
	failure, ours := recovered.(*Error)
	if recovered != nil && !ours {
		panic(recovered)
	}
	return failure
}

// check raises err, if there is one, as a short call's panic.
func check(err error) {
	if err != nil {
		panic(&Error{cause: fault.Classify(err)})
	}
}

// must turns a call that returns its error into a short call.
func must[T any](value T, err error) T {
	check(err)
	return value
}

// failf raises a short call's panic with a formatted message.
func failf(format string, args ...any) {
	check(fmt.Errorf(format, args...))
}
