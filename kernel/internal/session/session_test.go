//go:build unix

package session

import (
	"context"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"lrh/kernel/cell"
	"lrh/kernel/display"
	"lrh/kernel/internal/frontend"
)

// transcript runs cells in a new session, and returns their output, values and errors.
func transcript(t *testing.T, cells ...string) string {
	t.Helper()
	var out strings.Builder
	s := New(cell.Options{Stdout: &out, Stderr: &out})
	s.Detached = true
	defer s.Close()
	defer frontend.Use(Printer{Out: &out, Text: display.Text})()
	for _, source := range cells {
		if err := s.Run(t.Context(), "cell", source, Printer{Out: &out, Text: display.Text}.Result); err != nil {
			out.WriteString("error: " + err.Error() + "\n")
		}
	}
	return out.String()
}

func TestMagicsAndShell(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("GREETING", "")
	for _, c := range []struct {
		cells []string
		want  string // a pattern for the whole transcript
	}{
		{[]string{"x := 1\n$echo a\nfmt.Println(x)\n  !echo b | tr b c\nx + 1"}, `a\n1\nc\n2\n`},
		{[]string{"$exit 3\nfmt.Println(1)"}, `error: .*exit status 3\n`},
		{[]string{"ok := false\n!ok", "!ok", "!(1 < 2)", `!strings.Contains("a", "b")`}, `true\ntrue\nfalse\ntrue\n`},
		{[]string{"!sort /dev/null", "!true", "!printf ok"}, `false\nok`},
		{[]string{"ok := true &&\n!false\nok"}, `true\n`},
		{[]string{"s := `\n%who\n$ls\nwhy?\n`\n/*\n!ls\n*/\nlen(s)"}, `15\n`},
		{[]string{"fmt.Println(1)\n%bogus"}, `error: line 2: there is no magic %bogus.*\n`},
		{[]string{"%env GREETING=a b\n$echo $GREETING\n%env GREETING"}, `a b\na b\n`},
		{[]string{"%time y := 2\ny"}, `Wall time: .*s, CPU time: .*s\n2\n`},
		{[]string{"%time for range 2 {\n\tfmt.Println(1)\n}\nfmt.Println(2)"}, `1\n1\nWall time.*\n2\n`},
		{[]string{"%%time\n$echo a\n6 * 7\n// end"}, `a\nWall time.*\n42\n`},
		{[]string{"%time $echo a"}, `a\nWall time.*\n`},
		{[]string{"%time"}, `error: %time needs a statement after it\n`},
		{[]string{"$true\n\n%time missing"}, `(?s).*cell:3:7.*undefined: missing.*`},
		{[]string{"%who", "n := 1\nfunc f() {}\nconst c = 2.5\n%who"}, `Nothing is defined.\n +Name +Type +Value\nconst +c +untyped float +2.5\nfunc +f +func\(\)\nvar +n +int +1\n`},
		{[]string{"xs := make([]int, 1e6)\ntype bad int\nfunc (bad) String() string { panic(7) }\nvar b bad\n%who"}, `.*\nvar +b +bad +\(panic: 7\)\n.*\nvar +xs .*\[0 0 .*… \(length 1000000\)\n`},
		{[]string{"n := 0\n%timeit -n 3 -r2 n++\nn"}, `.*s ± .*s per loop \(mean ± s.d. of 2 runs of 3 loops\)\n6\n`},
		{[]string{"n := 2\n%timeit -n1 -r1 n * n // square\n%timeit -n1 -r1 len(`a`)\n%timeit -n1 -r1 strconv.Atoi(`1`)"}, `(.* per loop .*\n){3}`},
		{[]string{"%%timeit -n 2 -r 1\nx := 1\nfmt.Println(x)"}, `1\n1\n.* per loop .*\n`},
		{[]string{"%timeit -n 1 -r 1 for range 2 {\nfmt.Print(1)\n}\n2"}, `11.* per loop .*\n2\n`},
		{[]string{"\n%timeit missing()"}, `error: cell:2:9: undefined: missing\n    %timeit missing\(\)\n {12}\^\n`},
		{[]string{"%timeit panic(1)"}, `error: panic: 1\nat cell:1:.*\n    %timeit panic\(1\)\n.*\n`},
		{[]string{"%timeit", "%timeit -n 0 f()"}, `error: .*needs a statement.*\nerror: .*-n 0.*\n`},
		{[]string{"%test\nfunc TestB(t *testing.T) { t.Log(1) }\nfunc TestA(t *testing.T) { t.Skip() }\nfunc Testy() {}", "%test A"},
			`--- PASS: TestB\n    1\n--- SKIP: TestA\n *\n--- SKIP: TestA\n *\n`},
		{[]string{"import \"testing\"\nfunc TestA(t *testing.T) {\nt.Cleanup(func() { t.Log(`last`) })\nt.Run(`a b`, func(t *testing.T) { t.Fatal(`no`); t.Log(`unseen`) })\n}\n" +
			"func TestB(t *testing.T) { var p *int; _ = *p + 1; t.Log(*p) }\nfunc TestC(t *testing.T) {}\n%test"},
			`--- FAIL: TestA\n    --- FAIL: TestA/a_b\n        no\n    last\n--- FAIL: TestB\n    panic: .*nil.*\n    at cell:6:(?s:.*)--- PASS: TestC\nerror: 2 of 3 tests failed: TestA, TestB\n`},
		{[]string{"%test", "func TestA() {}\n%test"}, `error: %test found nothing.*\nerror: .*TestA must be.*\n`},
		{[]string{"import (\n\"example.org/a\"\n\"example.org/b\"\n)"}, `(?s)error: .*has it:\nlrh build --with example.org/a --with example.org/b\n.*`},
		{[]string{"n := 1", "%reset -f", "n"}, `(?s)error: .*undefined: n.*`},
		{[]string{"%reset n"}, `error: %reset takes no argument.*\n`},
		{[]string{"%help"}, `(?s)Cells are Go.*%reset.*\$COMMAND.*`},
		{[]string{"strings.Cut?", "%help nothing"}, `(?s)func strings.Cut\(.*error: %help: nothing is not defined\n`},
		{[]string{"%cd nowhere"}, `error: %cd: .*nowhere.*\n`},
		{[]string{"$mkdir 'a b'\n%cd a b\n%cd .."}, `/.*/a b\n/.*\n`},
		{[]string{"%%writefile my file.go\npackage main\nfunc seven() int { return 7 }", "%load my file.go\nseven()", "%load *.go"}, `Wrote my file.go\n7\n`},
		{[]string{"%load none.go"}, `error: .*none.go.*\n`},
	} {
		if got := transcript(t, c.cells...); !regexp.MustCompile(`^` + c.want + `$`).MatchString(got) {
			t.Errorf("%q gave %q, want %s", c.cells, got, c.want)
		}
	}
}

const prelude = `
type inner struct{ depth int }
func (inner) deep() {}
// point is a place.
type point struct { inner; xs []float64 }
// move moves a point.
func (p *point) move(by float64) {}
var origin point
var graphs []lrh.Graph
const answer = 42
type twinned struct{}
func (twinned) Mul() {}
func (twinned) MulAdd() {}
func (twinned) MulContext() {}
func (twinned) NoContext() {}
func (twinned) Pow() {}
`

// atCursor starts a session with the prelude, and splits source at its "‸".
func atCursor(t *testing.T) func(source string) (*Session, string, int) {
	t.Helper()
	s := New(cell.Options{})
	t.Cleanup(s.Close)
	if err := s.Run(t.Context(), "prelude", prelude, nil); err != nil {
		t.Fatal(err)
	}
	return func(source string) (*Session, string, int) {
		return s, strings.Replace(source, "‸", "", 1), strings.Index(source, "‸")
	}
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("data/raw", 0o700); err != nil {
		t.Fatal(err)
	}
	split := atCursor(t)
	for source, want := range map[string]string{
		"ori‸":                                 "origin",
		"strco‸":                               "strconv",
		"Disp‸":                                "Display",
		"fallt‸":                               "fallthrough",
		"origin.‸":                             "deep depth inner move xs",
		"origin.‸\nanswer":                     "deep depth inner move xs",
		"origin.\n\tmo‸":                       "move",
		"origin.de‸ep()":                       "deep depth",
		"graphs[0].Isom‸":                      "Isomorphic",
		"graphs[0].sha‸":                       "",
		"lrh.parsegraph‸":                      "ParseGraph",
		"big.NewRat(1, 2).Den‸":                "Denom",
		"local := time.Now()\nlocal.Yea‸":      "Year YearDay",
		"for _, g := range graphs {\n g.Isom‸": "Isomorphic",
		"func f(count int) { fmt.Println(cou‸": "count",
		"func f(count int) {}\ncou‸":           "",
		"point{x‸":                             "xs",
		"$ls\n%time origin.mo‸":                "move",
		"%ti‸":                                 "%time %timeit",
		"%timeit -n 5 origin.mo‸":              "move",
		"twinned{}.‸":                          "Mul MulAdd NoContext Pow MulContext",
		"%help strings.Tit‸":                   "Title",
		"%cd data/r‸":                          "raw/",
		`os.Open("da‸`:                         "data/",
		`import "math/bi‸`:                     "math/big math/bits",
		"import (\n\"fmt\"\nb \"math/bit‸\")":  "math/bits",
		"bad syntax here\norigin.mo‸":          "move",
		"p := origin\nif p.mo‸\n} ) else":      "move",
		`x := \ome‸`:                           "ω",
		`"\p‸`:                                 "π φ ψ",
		"// ori‸":                              "",
		"1.‸":                                  "",
		"missing.‸":                            "",
	} {
		s, source, cursor := split(source)
		var got []string
		for _, match := range s.Complete(source, cursor).Matches {
			got = append(got, match.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q at %d: got %q, want %q", source, cursor, got, want)
		}
	}
}

func TestInspect(t *testing.T) {
	split := atCursor(t)
	for source, want := range map[string]string{
		"origin.mo‸ve(1)":                  `^func \(\*point\).move\(by float64\)\n\nmove moves a point.$`,
		"origin‸":                          `^var origin point\n\npoint is a place.\n\nFields:.*xs \[\]float64\nMethods:.*move\(by float64\)`,
		"mat.Dense.Sol‸ve":                 `^func \(\*mat.Dense\).Solve.*least squares`,
		"answer‸":                          `= 42`,
		"lrh.Weight(2, 2‸":                 `^func lrh.Weight\(.*\n\nWeight `,
		"math.Abs(math.Sqrt(2), ‸":         `^func math.Abs`,
		"math.Abs(2)‸":                     `^func math.Abs`,
		"graphs[0].Sym‸()":                 `^func \(lrh.Graph\).Sym\(\).*\n\nSym `,
		"lrh.Graph‸":                       `^type lrh.Graph struct\n\n.*Methods:`,
		"lrh‸":                             `^package lrh.*linked cluster.*Contents:.* Weight`,
		"Display(‸":                        `shows each value`,
		"len‸":                             `^func len\(.*int$`,
		"%ti‸me f()":                       `^%time STATEMENT`,
		"func g(n uint8) { _ = n‸ + 1 }\n": `^var n uint8$`,
	} {
		s, source, cursor := split(source)
		if got, _ := s.Inspect(source, cursor); !regexp.MustCompile(`(?s)` + want).MatchString(got) {
			t.Errorf("%q at %d: got %q, want %s", source, cursor, got, want)
		}
	}
}

// Whatever is half typed, and wherever the cursor is, help neither panics nor points outside the cell.
func TestEveryPrefixIsSafe(t *testing.T) {
	s, source, _ := atCursor(t)("%time ω := point{xs: []float64{1.}}\r\n!ls 'a\n?ω\n\n/* c */ if !(ω.xs[0] > 'x') { fmt.Println(`\n`, \"\\\"\") }\n%%writefile\n")
	for cursor := range source {
		for _, text := range []string{source, source[:cursor]} {
			if start := s.Complete(text, cursor).Start; start < 0 || start > cursor {
				t.Errorf("%q at %d: the completion starts at %d", text, cursor, start)
			}
			s.Inspect(text, cursor)
			s.Ready(text)
		}
	}
}

func TestTimeitChoosesItsCountsAndTellsOfACache(t *testing.T) {
	calls := 0
	got := repetition{}.measure(func(loops int) time.Duration {
		if calls++; calls == 1 {
			return time.Second
		}
		return time.Duration(loops) * 1234 * time.Nanosecond
	})
	if !regexp.MustCompile(`^1.23 µs ± .* of 7 runs of 100000 loops\)\n.* took 1 s.*cached`).MatchString(got) {
		t.Errorf("a quick statement: %q", got)
	}
	if got := (repetition{}).measure(func(int) time.Duration { return time.Minute }); !strings.HasSuffix(got, "3 runs of 1 loop)\n") {
		t.Errorf("a slow statement: %q", got)
	}
}

// For the race detector: help loads packages and checks code while a cell runs.
func TestHelpConcurrentWithACell(t *testing.T) {
	reader, writer := io.Pipe()
	s := New(cell.Options{Stdout: writer})
	defer s.Close()
	ctx, interrupt := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() {
		ended <- s.Run(ctx, "cell", prelude+"fmt.Println()\nfor { origin.xs = slices.Sorted(slices.Values([]float64{2, 1})) }", nil)
	}()
	if _, err := reader.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	var questions sync.WaitGroup
	for source, want := range map[string]string{"origin.mo": "move", "stat.Mea": "Mean", "maps.Ke": "Keys"} {
		questions.Go(func() {
			if got := s.Complete(source, len(source)).Matches; len(got) == 0 || got[0].Text != want {
				t.Errorf("%s: got %v", source, got)
			}
		})
	}
	questions.Wait()
	if interrupt(); <-ended == nil {
		t.Error("the cell was not running")
	}
}
