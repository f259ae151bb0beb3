package cell_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lrh/kernel/cell"
	"lrh/kernel/internal/frontend"
)

// play runs a script in a new session. Its cells are separated by blank lines.
// A cell may end in "⇒ text", which is what it prints followed by its values, or
// in "✗ text", which is part of its error.
func play(t *testing.T, script string) {
	t.Helper()
	session, printed := newSession(t)
	playIn(t, session, printed, script)
}

func playIn(t *testing.T, session *cell.Session, printed *output, script string) {
	t.Helper()
	for step := range strings.SplitSeq(strings.TrimSpace(script), "\n\n") {
		code, want, _ := strings.Cut(step, " ⇒ ")
		code, wantError, fails := strings.Cut(code, " ✗ ")
		printed.Reset()
		result, err := session.Eval(t.Context(), code)
		got := strings.TrimSpace(printed.String() + fmt.Sprintln(result.Values...))
		switch {
		case fails && (err == nil || !strings.Contains(err.Error(), wantError)):
			t.Fatalf("%s\ngave %q and the error\n%v\nwant an error with %q", code, got, err, wantError)
		case !fails && (err != nil || got != want):
			t.Fatalf("%s\ngave %q and the error\n%v\nwant %q", code, got, err, want)
		}
	}
}

func failure(t *testing.T, err error) *cell.Error {
	t.Helper()
	found, ok := errors.AsType[*cell.Error](err)
	if !ok {
		t.Fatalf("got %v, want a *cell.Error", err)
	}
	return found
}

func TestRedefinedVariables(t *testing.T) {
	play(t, `
x := 1
func show() string { return fmt.Sprint(x) }
func next() int { return x + 1 }

x := x + 1
show() ⇒ 2

var x = x * 10
next() ⇒ 21

x := "text"
show() ⇒ text

next() ✗ next no longer compiles

var x int
next() ⇒ 1

a, err := strconv.Atoi("1")
b, err := strconv.Atoi("2")
a + b ⇒ 3

var first = second + 1
var second = 2
first ⇒ 3

sort := 3

import "sort"
sort.IntsAreSorted(nil) ⇒ true`)
}

func TestRedefinedConstants(t *testing.T) {
	play(t, `
const n = 3
const (
	low = iota + n
	high
)
type vector [n]int
func size() int { return len(vector{}) * high }

const n = 5
fmt.Println(low, size()) ⇒ 5 30

const low = -1
fmt.Println(low, high) ⇒ -1 6

array := [2]int{}

array := [4]int{}
const length = len(array) ✗ cannot depend on array`)
}

func TestRedefinedFunctions(t *testing.T) {
	play(t, `
func f(a int) int { return a }
func g() int { return f(1) }
func h() int { return g() + 1 }
stored := h

func f(a int) int { return 10 * a }
fmt.Println(h(), stored()) ⇒ 11 11

func f(a, b int) int { return a + b }

defer func() { recover() }()
h() ✗ g no longer compiles: cell 1:2:26: not enough arguments in call to f

func f(a any) int { return 7 }
h() ⇒ 8

f := func(int) int { return 2 }
h() ⇒ 3

func name[T any](T) string { return "one" }
func use() string { return name(1) }

func name[T any](x T) string { return fmt.Sprintf("%T", x) }
use() ⇒ int`)
}

func TestRedefinedTypesAndMethods(t *testing.T) {
	play(t, `
type point struct{ x, y int }
func (p point) sum() int { return p.x + p.y }
p := point{1, 2}
var boxed interface{ sum() int } = p
func total() int { return p.sum() + point{3, 4}.x }

func (p point) sum() int { return 10 * p.x * p.y }
fmt.Println(total(), boxed.sum()) ⇒ 23 20

func (p point) String() string { return fmt.Sprint("at ", p.x) }
[]any{p, &p} ⇒ [at 1 at 1]

type point struct{ y, x int }
point{3, 4}.x ⇒ 4

p == point{} ✗ p was made before its type was changed

p := point{5, 6}
total() ⇒ 304

type point struct{ name string }
total() ✗ total no longer compiles

type list[T any] []T
func (l list[T]) last() T { return l[len(l)-1] }
numbers := list[int]{1, 2}

func (l list[T]) last() T { return l[0] }
numbers.last() ⇒ 1`)
}

func TestValuesInInterfacesFollowNewMethods(t *testing.T) {
	play(t, `
type item struct{ n int }
func (v item) get() int { return v.n }
type getter interface{ get() int }
values, nested := []getter{item{1}, &item{2}}, any([]item{{3}})

func (v item) String() string { return fmt.Sprint("item ", v.n) }

func (v item) get() int { return -v.n }

fmt.Println(values[0].get(), values[1].get(), values[0] == item{1}, values[1]) ⇒ -1 -2 true item 2

fmt.Println(values[0].(item), values[1].(fmt.Stringer), nested.([]item)) ⇒ item 1 item 2 [item 3]

func (v item) get() string { return "another signature" }

values[0].get() ⇒ -1`)
}

func TestMapKeysOutliveANewMethod(t *testing.T) {
	play(t, `
type site struct{ n int }
seen := map[any]int{site{1}: 10}
var boxed any = site{2}

func (s site) String() string { return fmt.Sprint("site ", s.n) }

seen[site{1}]++
fmt.Println(len(seen), seen[site{1}], boxed) ⇒ 1 11 site 2

delete(seen, site{1})
len(seen) ⇒ 0`)
}

func TestFunctionValuesRefuseOutdatedDefinitions(t *testing.T) {
	play(t, `
const order = 3
scale := 2
func twice[T ~int](x T) T { return 2 * x }
func plain() int { return 1 }
byConstant := func() int { return order }
byVariable := func() int { return scale * plain() }
byGeneric := func() int { return twice(5) }

const order = 3
scale := 4
func plain() int { return 10 }
fmt.Println(byConstant(), byVariable(), byGeneric()) ⇒ 3 40 10

const order = 4
byConstant() ✗ made before order was changed

defer func() { recover() }()
slices.IndexFunc([]int{1}, func(int) bool { return byConstant() > 0 }) ✗ made before order was changed

const order = 3
byConstant() ⇒ 3

scale := 2.5
byVariable() ✗ made before scale was changed

byVariable := func() float64 { return scale }
byVariable() ⇒ 2.5

func twice[T ~int](x T) T { return x + x + 1 }
byGeneric() ✗ made before twice was changed

const order = 5
missing ✗ undefined: missing

byConstant() ⇒ 3`)
}

func TestTypesBuiltOnThoseOfEarlierCells(t *testing.T) {
	play(t, `
type base struct{ a, b int }
func (v base) sum() int { return v.a + v.b }

type copied base
type alias = base
type outer struct{ base }

fmt.Println(copied{1, 2}, alias{3, 4}.sum(), outer{base{5, 6}}.sum()) ⇒ {1 2} 7 11

func (v base) sum() int { return v.a * v.b }
fmt.Println(base(copied{1, 2}).sum(), alias{3, 4}.sum(), outer{base{5, 6}}.sum()) ⇒ 2 12 30`)
}

func TestAnyCellRunsAgain(t *testing.T) {
	const code = `
import "math"
type spin int
const up spin = 1
func (s spin) String() string { return "up" }
var seen []spin
var count = 0
func add() { seen = append(seen, up); count++ }
add()
fmt.Println(seen, count, math.Sqrt(4)) ⇒ [up] 1 2
`
	play(t, strings.Repeat(code, 3))
}

func TestFailedCells(t *testing.T) {
	play(t, `
x := 1
func f() int { return 1 }

x := 2
func f() int { return 2 }
type fresh int
y := missing ✗ undefined: missing

x + f() ⇒ 2

fresh(0) ✗ undefined: fresh

kept := 5

x := 3
kept := 1 / (x - 3)
never := 5 ✗ divide by zero

x + kept ⇒ 8

never ✗ undefined: never`)
}

func TestFinalExpressions(t *testing.T) {
	play(t, `
unused := 1
import "os"

strconv.Atoi("12") ⇒ 12

strconv.Atoi("x") ✗ invalid syntax

os.Remove("/no/such/file") ✗ /no/such/file

fmt.Println("once") ⇒ once

math.Modf(2.5) ⇒ 2 0.5

len("abc") ⇒ 3

map[string]int{}["a"] ⇒ 0

1.0 / 4 ⇒ 0.25

var kept error = io.EOF
kept ⇒ EOF

// only a comment

rand.IntN(1) ⇒ 0

rand.Intn(1) ⇒ 0`)
}

// recorder is a frontend that keeps what it is shown.
type recorder struct {
	frontend.Frontend
	shown []any
}

func (r *recorder) Show(value any, _ string) { r.shown = append(r.shown, value) }

func TestBareValuesAreDisplayed(t *testing.T) {
	r := new(recorder)
	defer frontend.Use(r)()
	play(t, "x := 2\nx\nx == 3\nstrconv.Itoa(x)\n-x ⇒ -2")
	if !slices.Equal(r.shown, []any{2, false}) {
		t.Errorf("displayed %v", r.shown)
	}
}

func TestCompiledCodeFindsDisplayMethods(t *testing.T) {
	session, _ := newSession(t)
	value := mustEval(t, session, `
		type half struct{ n int }
		func (h half) Latex() string { return fmt.Sprintf("\\frac{%d}{2}", h.n) }
		half{3}`).Values[0]
	if got := value.(interface{ Latex() string }).Latex(); got != `\frac{3}{2}` {
		t.Errorf("got %s", got)
	}
	play(t, `
type card struct{ text string }
func (c card) Render() display.Data { return display.HTML(c.text) }
display.Auto(card{"<b>"}).Data["text/html"] ⇒ <b>

type ramp struct{}
func (ramp) ColorModel() color.Model { return color.GrayModel }
func (ramp) Bounds() image.Rectangle { return image.Rect(0, 0, 3, 2) }
func (ramp) At(x, y int) color.Color { return color.Gray{uint8(10*x + y)} }
var file bytes.Buffer
png.Encode(&file, ramp{})
decoded, _ := png.Decode(&file)
decoded.At(2, 1) ⇒ {21}

type wrapped struct{ context.Context }
func (wrapped) Value(key any) any { return key }
child, _ := context.WithCancel(wrapped{context.Background()})
child.Value("asked") ⇒ asked

type sealed struct{ reflect.Type }
reflect.Type(sealed{}) ✗ cannot implement reflect.Type`)
}

func TestEveryPackageImports(t *testing.T) {
	session, _ := newSession(t)
	for _, path := range session.ImportPaths() {
		mustEval(t, session, fmt.Sprintf("import _ %q", path))
	}
}

func TestReset(t *testing.T) {
	session, printed := newSession(t)
	mustEval(t, session, "x := 1")
	session.Reset()
	playIn(t, session, printed, "x ✗ undefined: x")
}
