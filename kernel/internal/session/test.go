package session

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lrh/kernel/cell"
	"lrh/kernel/internal/testing"
)

// As in go test, Testimony is no test.
var (
	testName        = regexp.MustCompile(`^Test(\P{Ll}|$)`)
	testDeclaration = regexp.MustCompile(`\bfunc\s+(Test[\pL\pN_]*)\s*\(`)
)

// testsFor returns the tests that a cell declares, in its order, or all if it declares none.
func (s *Session) testsFor(source string) []string {
	var all, own []string
	for _, d := range s.cells.Definitions() {
		if d.Kind == "func" && testName.MatchString(d.Name) {
			all = append(all, d.Name)
		}
	}
	for _, match := range testDeclaration.FindAllStringSubmatch(source, -1) {
		if slices.Contains(all, match[1]) && !slices.Contains(own, match[1]) {
			own = append(own, match[1])
		}
	}
	if own == nil {
		return all
	}
	return own
}

// test runs the tests whose names match, and fails if one does.
func (s *Session) test(ctx context.Context, source string, pattern *regexp.Regexp) error {
	names := slices.DeleteFunc(s.testsFor(source), func(name string) bool { return !pattern.MatchString(name) })
	if len(names) == 0 {
		return errors.New("%test found nothing to run; a test is a func TestName(t *testing.T)")
	}
	var failed []string
	for _, name := range names {
		passed, err := s.runTest(ctx, name)
		if err != nil {
			return err
		} else if !passed {
			failed = append(failed, name)
		}
	}
	if failed != nil {
		return fmt.Errorf("%d of %s failed: %s", len(failed), counted(len(names), "test"), strings.Join(failed, ", "))
	}
	return nil
}

func (s *Session) runTest(ctx context.Context, name string) (passed bool, _ error) {
	result, err := s.cells.EvalNamed(ctx, "%test", name)
	if err != nil {
		return false, err
	}
	test, ok := result.Values[0].(func(*testing.T))
	if !ok {
		return false, fmt.Errorf("%%test: %s must be a func(t *testing.T), and is a %T", name, result.Values[0])
	}
	var interrupt error
	report, passed := testing.Run(ctx, name, test, func(f func()) error {
		err := s.cells.Guard(ctx, f)
		if failure, ok := errors.AsType[*cell.Error](err); ok && failure.Kind == cell.Interrupted {
			interrupt = err
		}
		return err
	})
	s.printf("%s", report)
	return passed, interrupt
}
