package cell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"
	"unicode/utf8"

	"lrh/kernel/cell/internal/lower"
	"lrh/kernel/cell/internal/machine"
	"lrh/kernel/cell/internal/source"
	"lrh/kernel/internal/origin"
	lrh "lrh/lrhlib"
)

// Kind says how a cell failed.
type Kind int

// The ways in which a cell fails.
const (
	Compile     Kind = iota // it did not run, and changed nothing; or it called a function that no longer compiles or is out of date
	Panic                   // a panic or a fatal error
	Failed                  // its final call returned an error, or a call into package lrh raised one
	Interrupted             // its context ended
	Exit                    // it called os.Exit
)

// String returns the name under which a notebook shows the error.
func (k Kind) String() string {
	names := []string{"CompileError", "Panic", "Error", "Interrupted", "Exit"}
	if k < 0 || int(k) >= len(names) {
		return fmt.Sprintf("Kind(%d)", int(k))
	}
	return names[k]
}

// Error is the failure of a cell.
type Error struct {
	Kind    Kind
	Message string // without a position; of several compile errors, the first
	Status  int    // the exit status of a program that ends so; 0 after os.Exit(0)

	// Places are the compile errors, or the calls that led to the failure, innermost first.
	Places []Place

	cause error
}

// Place is a position in a cell or a file.
type Place struct {
	File         string
	Line, Column int    // from 1; the column counts characters
	Text         string // the line
	Note         string // what is wrong there, if it is a compile error
}

// Unwrap returns the error that the cell returned or panicked with, if any.
func (e *Error) Unwrap() error { return e.cause }

// Error returns the message, with the line of each place and a caret.
func (e *Error) Error() string {
	var parts []string
	if len(e.Places) == 0 || e.Places[0].Note == "" {
		parts = append(parts, e.Message)
	}
	for i, place := range e.Places {
		heading := fmt.Sprintf("%s:%d:%d", place.File, place.Line, place.Column)
		switch {
		case place.Note != "":
			heading += ": " + place.Note
		case i == 0:
			heading = "at " + heading
		default:
			heading = "called from " + heading
		}
		parts = append(parts, heading, place.excerpt())
	}
	return strings.Join(parts, "\n")
}

// excerpt returns the line, or the part of a long one around the column, over a caret.
func (p Place) excerpt() string {
	const indent, reach = "    ", 100
	line := []rune(p.Text)
	column := min(max(p.Column-1, 0), len(line))
	before, after := string(line[max(column-reach, 0):column]), string(line[column:min(column+reach, len(line))])
	before = strings.ReplaceAll(strings.TrimLeft(before, " \t"), "\t", " ")
	return indent + before + after + "\n" + indent + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"
}

func placeOf(problem source.Problem) (Place, bool) {
	if problem.Text == nil || problem.Text.Hidden {
		return Place{}, false
	}
	line, number, within := problem.Text.Line(problem.Offset)
	column := utf8.RuneCountInString(line[:within]) + 1
	return Place{problem.Text.Name, number, column, strings.TrimRight(line, "\r"), problem.Message}, true
}

// describe gives a problem on one line.
func describe(problem source.Problem) string {
	if place, ok := placeOf(problem); ok {
		return fmt.Sprintf("%s:%d:%d: %s", place.File, place.Line, place.Column, place.Note)
	}
	return problem.Message
}

func (st *state) compileError(err error) error {
	const maxProblems = 10
	problems, _ := errors.AsType[source.Problems](err)
	if refusal, ok := errors.AsType[*lower.Refusal](err); ok {
		problems = source.Problems{st.sources.ProblemAt(refusal.Pos, refusal.Message)}
	}
	result := &Error{Kind: Compile, Message: err.Error(), Status: 1}
	if problems == nil {
		result.cause = err
	}
	for _, problem := range problems {
		if place, ok := placeOf(problem); ok && !slices.Contains(result.Places, place) {
			result.Places = append(result.Places, place)
		}
	}
	slices.SortStableFunc(result.Places, func(a, b Place) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
	})
	if len(result.Places) > 0 {
		result.Message, result.Places = result.Places[0].Note, result.Places[:min(len(result.Places), maxProblems)]
	}
	return result
}

func (st *state) trace(positions []token.Pos) (places []Place) {
	for _, pos := range positions {
		if place, ok := placeOf(st.sources.ProblemAt(pos, "")); ok && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	return places
}

func (st *state) runError(ctx context.Context, failure *machine.Failure) error {
	if failure == nil {
		return nil
	}
	return st.explainFailure(failure, func(value any) string { return st.sprint(ctx, value) })
}

func (st *state) explainFailure(failure *machine.Failure, sprint func(any) string) *Error {
	result := &Error{Kind: Panic, Status: 2, Places: st.trace(failure.Trace)}
	result.cause, _ = failure.Value.(error)
	switch value := failure.Value.(type) {
	case machine.Interrupt:
		result.Kind, result.Status, result.Message, result.cause = Interrupted, 130, "interrupted", context.Canceled
	case machine.Exit:
		result.Kind, result.Status, result.Message = Exit, int(value), fmt.Sprint("exit status ", int(value))
	case machine.Fault:
		result.Message = "fatal error: " + string(value)
	case brokenCall:
		result.Kind, result.Status, result.Message = Compile, 1, string(value)
	case machine.OutdatedCall:
		result.Kind, result.Status = Compile, 1
		result.Message = "this function value was made before " + string(value) + " was changed; run the cell that makes it again"
	case *lrh.Error:
		result.Kind, result.Status, result.Message = Failed, 1, sprint(value)
	default:
		result.Message = "panic: " + sprint(value)
	}
	return result
}

func (st *state) returnedError(ctx context.Context, err error, pos token.Pos) error {
	return &Error{Kind: Failed, Status: 1, Message: st.sprint(ctx, err), Places: st.trace([]token.Pos{pos}), cause: err}
}

// sprint formats a value whose methods may be a cell's.
func (st *state) sprint(ctx context.Context, value any) string {
	text := make(chan string, 1)
	if st.execute(ctx, machine.Native(func() { text <- fmt.Sprint(value) })) != nil {
		return fmt.Sprintf("a value of type %T", value)
	}
	return <-text
}

// reportStray tells of the failure of a goroutine that has outlived its cell.
func (st *state) reportStray(failure *machine.Failure) {
	origin.Set(nil) // the running cell may be waiting for this goroutine, so the report goes there
	report := st.explainFailure(failure, func(value any) string { return fmt.Sprint(value) })
	_, _ = fmt.Fprintln(st.stderr(), "a goroutine of an earlier cell has ended:", report) // there is nowhere else to report to
}
