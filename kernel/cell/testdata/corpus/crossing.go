package main

import (
	"bytes"
	"cmp"
	"container/heap"
	"fmt"
	"image"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"os"
	"reflect"
	"runtime"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"text/template"
	"time"
	"unicode/utf16"
)

// Calls into compiled code and out of it, with each way for values to travel.

func survive(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func caseResultsOfCompiledCode() {
	fmt.Println(math.Frexp(12))
	fmt.Println(math.Float32frombits(0x40490fdb), math.Float32bits(1.5), math.Nextafter32(1, 2), math.Signbit(-2), math.FMA(2, 3, 4))
	fmt.Println(cmplx.Pow(2i, 2), bits.Reverse8(3), bits.RotateLeft16(0x8001, 1), utf16.IsSurrogate(0xd800))
	fmt.Println(utf16.EncodeRune('𝛘'))
	fmt.Println(strconv.ParseComplex("1+2i", 64))
	fmt.Println(strings.Cut("key=value", "="))
	fmt.Println(bytes.Cut([]byte("a b"), []byte(" ")))
	fmt.Println(big.NewRat(1, 3).Float32())
	fmt.Println(image.Rect(0, 0, 4, 4).Intersect(image.Rect(1, 2, 9, 9)), time.Date(2020, 2, 3, 4, 5, 6, 7, time.UTC).Add(time.Hour))
	fmt.Println(string(bytes.Replace([]byte("aXbX"), []byte("X"), []byte("--"), 1)))
	var stringer fmt.Stringer = time.March
	split, abs := strings.SplitN, math.Abs
	fmt.Println(stringer.String(), split("a,b,c", ",", 2), abs(-1))
}

func throughReflect(function any, args ...any) {
	var in []reflect.Value
	for _, arg := range args {
		in = append(in, reflect.ValueOf(arg))
	}
	for _, result := range reflect.ValueOf(function).Call(in) {
		fmt.Print(result, " ")
	}
	fmt.Println()
}

func caseCallsFromCompiledCode() {
	offset := 10
	throughReflect(func() (string, error) { return "none", nil })
	throughReflect(func(a int8) int16 { return int16(a) - int16(offset) }, int8(-3))
	throughReflect(func(a, b int32) (bool, int32) { return a < b, a * b }, int32(-2), int32(3))
	throughReflect(func(a bool, b int) (uint8, float32, int) { return 200, 0.25, b }, true, 4)
	throughReflect(func(x float32, y float64) complex64 { return complex(x, float32(y)) }, float32(1.5), 2.5)
	throughReflect(func(x, y float32) float32 { return x - y }, float32(1), float32(3))
	throughReflect(func(z complex128) complex128 { return z * z }, 1+2i)
	throughReflect(func(a, b string) []string { return []string{b, a} }, "x", "y")
	throughReflect(func(a, b []float64) { fmt.Print(a, b) }, []float64{1}, []float64{2, 3})
	throughReflect(func(a [3]int, b struct{}, c ...string) ([2]string, int) { return [2]string(c), a[2] }, [3]int{1, 2, 3}, struct{}{}, "p", "q")
	throughReflect(func(a, b any) (any, any, any) { return b, a, offset }, 1, "two")
	fmt.Println(strings.Map(func(r rune) rune { return r + 1 }, "HAL"), strings.FieldsFunc("a1b", func(r rune) bool { return r < 'a' }))
}

type gauge struct {
	Value float64
	Unit  string
}

func (g gauge) Scaled(k float64) float64 { return g.Value * k }
func (g gauge) Many(a, b, c, d, e, f, h, i, j, k int, x float32, text string) string {
	return fmt.Sprint(g.Unit, a+b+c+d+e+f+h+i+j+k, x, text)
}
func (g gauge) Joined(separator string, parts ...string) (string, error) {
	return strings.Join(append(parts, g.Unit), separator), nil
}
func (g gauge) Table(rows [2][2]int8) [2]int8 { return rows[1] }
func (g *gauge) Add(other gauge) *gauge       { g.Value += other.Value; return g }

var noGauge interface{ Scaled(float64) float64 } = (*gauge)(nil)

type registry map[string]int

func (r registry) Plus(key string, n uint16) int { return r[key] + int(n) }

func caseMethodsOfAnySignature() {
	g := gauge{1.5, "m"}
	text := `{{.Scaled 2.0}} {{.Many 1 2 3 4 5 6 7 8 9 10 0.5 "t"}} {{.Joined "-" "a" "b"}}` + "\n"
	fmt.Println(template.Must(template.New("").Parse(text)).Execute(os.Stdout, g))
	fmt.Println(template.Must(template.New("").Parse(text+"{{(.Add .).Value}}")).Execute(os.Stdout, &g))
	throughReflect(reflect.ValueOf(g).MethodByName("Table").Interface(), [2][2]int8{{1, 2}, {3, 4}})
	for _, receiver := range []any{g, &g} {
		method, _ := reflect.TypeOf(receiver).MethodByName("Scaled")
		throughReflect(method.Func.Interface(), receiver, 3.0)
	}
	for _, receiver := range []any{registry{"k": 1}, &registry{"k": 2}} {
		throughReflect(reflect.ValueOf(receiver).Method(0).Interface(), "k", uint16(5))
		throughReflect(reflect.TypeOf(receiver).Method(0).Func.Interface(), receiver, "k", uint16(6))
	}
	survive(func() { noGauge.Scaled(1) })
}

type byLength []string

func (b byLength) Len() int           { return len(b) }
func (b byLength) Less(i, j int) bool { return len(b[i]) < len(b[j]) }
func (b byLength) Swap(i, j int)      { b[i], b[j] = b[j], b[i] }
func (b *byLength) Push(x any)        { *b = append(*b, x.(string)) }
func (b *byLength) Pop() (last any) {
	last, *b = (*b)[len(*b)-1], (*b)[:len(*b)-1]
	return last
}

type backwards struct{ sort.IntSlice }

func (b *backwards) Less(i, j int) bool { return b.IntSlice[i] > b.IntSlice[j] }

func caseSortingAndHeaps() {
	words := strings.Fields("the sum over all connected graphs of a product of weights with one line for each coupling")
	h := byLength(slices.Clone(words))
	heap.Init(&h)
	heap.Push(&h, "")
	h[3] = "lengthened"
	heap.Fix(&h, 3)
	fmt.Println(heap.Remove(&h, 2), heap.Pop(&h), heap.Pop(&h), h)
	sort.Stable(h)
	numbers := &backwards{[]int{3, 1, 4, 1, 5, 9, 2, 6}}
	sort.Sort(numbers)
	fmt.Println(h, numbers.IntSlice)
	sort.Sort(numbers.IntSlice)
	sort.Sort(sort.Reverse(h))
	fmt.Println(h, numbers.IntSlice)
	sort.Slice(words, func(i, j int) bool { i, j = j, i; return words[i][0] < words[j][0] })
	fmt.Println(words)
	sort.Slice(words, sort.StringSlice(words).Less)
	slices.SortStableFunc(words, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	fmt.Println(words)
	slices.SortFunc(words, strings.Compare)
	rows := [][3]int8{{3}, {1, 2}, {1, 1}}
	slices.SortFunc(rows, func(a, b [3]int8) int { return slices.Compare(a[:], b[:]) })
	spans := []time.Duration{3, 1, 2, 2}
	slices.Sort(spans)
	fmt.Println(words, rows, slices.Compact(spans), slices.Max(spans))
	survive(func() { sort.Slice(words, func(i, j int) bool { return words[i+100] < "" }) })
	survive(func() { slices.SortFunc(words, nil) })
	survive(func() { sort.Sort(nil) })
	survive(func() { heap.Push((*byLength)(nil), "") })
}

func caseRecoveryStopsAtCompiledCode() {
	survive(func() {
		var once sync.Once
		defer once.Do(func() { fmt.Print(recover(), " ") })
		panic("goes on")
	})
	var nest func(n int) string
	nest = func(n int) string {
		return strings.Map(func(r rune) rune {
			if n == 0 {
				panic("at the bottom")
			}
			if n == 3 {
				defer func() { fmt.Print(recover(), " ") }()
			}
			return r + rune(len(nest(n-1)))
		}, "a")
	}
	fmt.Println(nest(9), nest(4))
}

func passOn[T any](values ...T) {
	unbuffered, done := make(chan T), make(chan bool)
	go func() {
		for v := range unbuffered {
			runtime.GC()
			fmt.Print(v, " ")
		}
		v, ok := <-unbuffered
		fmt.Println(v, ok)
		close(done)
	}()
	for _, v := range values {
		unbuffered <- v
	}
	close(unbuffered)
	<-done
}

func caseElementsOfChannels() {
	passOn(int8(-1), 2)
	passOn(struct{}{})
	passOn(strings.Repeat("ab", 2))
	passOn(gauge{1, strconv.Itoa(1234)})
	passOn[any](1.5, []int{1})
	passOn([9]int{8: 1})
	passOn([3]string{2: "z"})
}

// What one call leaves in a frame must not show in the next.

func leftovers(n int) (count int, text string, list [3]int) {
	var sum float64
	var inner struct{ a, b int8 }
	if n%2 == 0 {
		count, text, list[n%3], sum, inner.b = n, "even", n, 1, 1
	}
	fmt.Print(sum, inner, " ")
	return
}

func unnamedAfterRecovery(fail bool) (int, string) {
	defer func() { recover() }()
	n := 1 / map[bool]int{false: 1}[fail]
	return n + 6, "set"
}

func caseFramesStartAfresh() {
	for n := range 4 {
		fmt.Println(leftovers(n))
		fmt.Println(unnamedAfterRecovery(n%2 == 1))
	}
	rangeindex := []int{}
	for i, x := range []int{5, 6, 7} {
		rangeindex = append(rangeindex, i)
		i += x
		rangeindex = append(rangeindex, i)
	}
	var last int
	for last = range 3 {
	}
	for i := range uint8(255) {
		last += int(i) / 254
	}
	fmt.Println(rangeindex, last)
}

func caseDivisionByConstants() {
	for _, n := range []int{0, 1, 6, 7, -7, 1<<31 - 1, 1 << 32, 1<<62 + 5, math.MaxInt, math.MinInt, math.MaxInt / 7 * 7, math.MaxInt/7*7 - 1} {
		u := uint64(n)
		fmt.Println(n/2, n%2, n/3, n/7, n%7, n/1024, n%2147483647, n/(1<<62+1), n/math.MaxInt, n%math.MaxInt, n/-3, n/1)
		fmt.Println(u/2, u%7, u/1e18, u%(1<<63), u/math.MaxUint64, int8(n)/3, uint8(n)%10, int32(n)%-1, 1<<u, -1>>u)
	}
}

func noArray() *[3]int { return nil }

func caseChecksThatAreEasilyLost() {
	var array *[3]int
	var huge uint64 = 1<<63 + 1
	list := []int{1}
	survive(func() { fmt.Print(&*array == nil) })
	survive(func() { fmt.Print(len(*noArray())) })
	survive(func() { fmt.Print(len(*array), " ") })
	survive(func() {
		for i := range *array {
			fmt.Print(i, " ")
		}
	})
	survive(func() { fmt.Print(list[huge]) })
	survive(func() { fmt.Print([2]int{}[huge]) })
	survive(func() { fmt.Print("text"[uint8(huge)+200]) })
	survive(func() { _ = array[1] })
	survive(func() { _ = &(*gauge)(nil).Unit })
	survive(func() { _ = struct{ _ int }{list[len(list)]} })
	survive(func() { map[any]int{}[list] = 1 })
	survive(func() { var m map[gauge]int; m[gauge{}]++ })
	survive(func() { defer fmt.Stringer(nil).String(); fmt.Print("not reached") })
	overlapping := []int{1, 2, 3, 4}
	*(*[3]int)(overlapping[1:]) = *(*[3]int)(overlapping)
	fmt.Println(overlapping)
}
