package session

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"lrh/kernel/cell"
)

// startClock returns a function that prints the time since this call.
func (s *Session) startClock() (stop func()) {
	wall, cpu := time.Now(), cpuTime()
	return func() {
		s.printf("Wall time: %v, CPU time: %v\n", threeDigits(time.Since(wall)), threeDigits(cpuTime()-cpu))
	}
}

func threeDigits(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit)
}

// A repetition is what %timeit is asked to do.
type repetition struct {
	loops, runs int    // 0 if they are to be chosen
	line, end   int    // the index of the magic's line, and of the line after the code
	prefix      string // the magic and its options, as typed
	code        string // all that follows the prefix
}

var (
	repetitionPrefix = regexp.MustCompile(`^\s*%%?timeit(?:[ \t]+-[nr][ \t]*\d+\b)*[ \t]*`)
	repetitionOption = regexp.MustCompile(`-([nr])[ \t]*(\d+)`)
)

func parseRepetition(lines []string, i int) (repetition, error) {
	r := repetition{line: i, end: i + 1, prefix: repetitionPrefix.FindString(lines[i])}
	for _, option := range repetitionOption.FindAllStringSubmatch(r.prefix, -1) {
		count, err := strconv.Atoi(option[2])
		if err != nil || count == 0 {
			return r, fmt.Errorf("%%timeit: %s is no usable count", option[0])
		}
		*map[string]*int{"n": &r.loops, "r": &r.runs}[option[1]] = count
	}
	r.code = lines[i][len(r.prefix):]
	wholeCell := strings.Contains(r.prefix, "%%") || !hasCode(r.code)
	for ; r.end < len(lines) && (wholeCell || cell.Incomplete(r.code)); r.end++ {
		r.code += lines[r.end]
	}
	if !hasCode(r.code) {
		return r, errors.New("%timeit needs a statement after it")
	}
	return r, nil
}

// loopHead takes the magic's place. The loop is the cell's own, so that the
// cost of a call from compiled code is not part of the result.
const loopHead = "func(_lrhLoops int) { for range _lrhLoops { "

// compileLoop returns a function that runs the code so many times.
func (s *Session) compileLoop(ctx context.Context, name string, r repetition) (func(int), error) {
	compile := func(head string) (cell.Result, error) {
		result, err := s.cells.EvalNamed(ctx, name, strings.Repeat("\n", r.line)+"("+head+r.code+"\n}})")
		return result, r.asTyped(err)
	}
	result, err := compile(loopHead)
	if _, notExpression := parser.ParseExpr(r.code); err != nil && notExpression == nil && strings.Contains(err.Error(), "is not used") {
		result, err = compile(loopHead + "_ = ")
	}
	if err != nil {
		return nil, err
	}
	if len(result.Values) == 1 {
		if loop, ok := result.Values[0].(func(int)); ok {
			return loop, nil
		}
	}
	return nil, errors.New("%timeit: the brackets of the statement do not match")
}

// asTyped puts the magic back into the lines that an error quotes.
func (r repetition) asTyped(err error) error {
	if failure, ok := errors.AsType[*cell.Error](err); ok {
		firstLine, _, _ := strings.Cut(r.code, "\n")
		firstLine = strings.TrimRight(firstLine, "\r")
		for i, place := range failure.Places {
			if strings.HasPrefix(place.Text, "("+loopHead) {
				typed := r.prefix + firstLine
				place.Column = max(1, place.Column+utf8.RuneCountInString(typed)-utf8.RuneCountInString(place.Text))
				place.Text = typed
				failure.Places[i] = place
			}
		}
	}
	return err
}

func (s *Session) timeRepeatedly(ctx context.Context, name string, r repetition) error {
	loop, err := s.compileLoop(ctx, name, r)
	if err != nil {
		return err
	}
	return r.asTyped(s.cells.Guard(ctx, func() {
		s.printf("%s", r.measure(func(loops int) time.Duration {
			start := time.Now()
			loop(loops)
			return time.Since(start)
		}))
	}))
}

// measure reports the time for one loop, from runs that are long enough for the clock.
func (r repetition) measure(run func(loops int) time.Duration) string {
	const shortestRun, slowRun = 50 * time.Millisecond, 2 * time.Second
	var first time.Duration
	if r.loops == 0 {
		// The first call is apart, since it may fill a cache.
		r.loops, first = 1, run(1)
		for run(r.loops) < shortestRun && r.loops < 1e9 {
			r.loops *= 10
		}
	}
	var times []float64 // in seconds for a loop
	for total := time.Duration(0); len(times) < r.runs || r.runs == 0 && len(times) < 7 && (len(times) < 3 || total < 3*slowRun); {
		elapsed := run(r.loops)
		total, times = total+elapsed, append(times, elapsed.Seconds()/float64(r.loops))
	}
	var mean, variance float64
	for _, t := range times {
		mean += t / float64(len(times))
	}
	for _, t := range times {
		variance += (t - mean) * (t - mean) / float64(max(len(times)-1, 1))
	}
	report := fmt.Sprintf("%s ± %s per loop (mean ± s.d. of %s of %s)\n",
		seconds(mean), seconds(math.Sqrt(variance)), counted(len(times), "run"), counted(r.loops, "loop"))
	if first > shortestRun && first.Seconds() > 4*slices.Max(times) {
		report += fmt.Sprintf("The first call, which is not counted, took %s. Its result may have been cached.\n", seconds(first.Seconds()))
	}
	return report
}

// seconds writes a time with three digits. Unlike a Duration it may be below a nanosecond.
func seconds(t float64) string {
	for _, unit := range []string{"s", "ms", "µs"} {
		if t >= 999.5 {
			return fmt.Sprintf("%.0f %s", t, unit)
		} else if t >= 0.9995 {
			return fmt.Sprintf("%.3g %s", t, unit)
		}
		t *= 1000
	}
	return fmt.Sprintf("%.3g ns", t)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
