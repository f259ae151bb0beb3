package cell_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
)

// The settings of LRH_HOT that force a tier, and one under which most functions
// change tiers in their first loop or at an early call.
const (
	onlyYaegi    = "never"
	onlyClosures = "0"
	switching    = "2"
)

func inTier(t *testing.T, setting string, test func(*testing.T)) {
	t.Run("hot="+setting, func(t *testing.T) {
		t.Setenv("LRH_HOT", setting)
		test(t)
	})
}

func inBothTiers(t *testing.T, test func(*testing.T)) {
	inTier(t, onlyYaegi, test)
	inTier(t, onlyClosures, test)
}

// Without this, the tests of a tier could be testing the other.
func TestTheSettingChoosesTheTier(t *testing.T) {
	for setting, want := range map[string]string{onlyYaegi: "yyyyy", onlyClosures: "ccccc", switching: "ycccc", "": "yyyyy"} {
		inTier(t, setting, func(t *testing.T) {
			session, _ := newSession(t)
			loop := mustEval(t, session, "func(probe func()) { for range 5 { probe() } }").Values[0].(func(func()))
			got := ""
			loop(func() { got += tierOfCaller() })
			if got != want {
				t.Errorf("the turns ran in %s, want %s", got, want)
			}
		})
	}
}

func tierOfCaller() string {
	if strings.Contains(string(debug.Stack()), "internal/closures.") {
		return "c"
	}
	return "y"
}

func TestPanicsKeepTheirPlacesInBothTiers(t *testing.T) {
	const prelude = `type node struct{ next *node; values [2]int }
		func (n *node) String() string { return strconv.Itoa(n.values[0]) }
		func call(f func()) {
			defer func() {}()
			f()
		}
		p, list, zero := new(node), []int{1, 2}, 0`
	for code, want := range map[string]string{
		"_ = list[0] +\n list[zero+2]":                          "2:6",
		"_ = 1 +\n p.next.next.values[0]":                       "2:9",
		"p.values[zero-1] =\n 3":                                "1:9",
		"_ = list[0] +\n 1/zero":                                "2:3",
		"_ = list[0] +\n 1<<(zero-1)":                           "2:3",
		"_ = 1\n_ = list[1:zero]":                               "2:9",
		"for i := range 200 {\n list[i/100*2]++\n}":             "2:6",
		"call(func() {\n call(nil)\n})":                         "5:5 2:6 1:5",
		"sort.Slice(list, func(i, j int) bool {\n panic(i)\n})": "2:7 1:11",
		"sort.Search(2, func(i int) bool {\n return *new(*bool) == nil && list[5] > 0\n})": "2:35 1:12",
		"func() {\n defer strings.Repeat(``, -1)\n}()":                                     "2:2 3:2",
	} {
		inBothTiers(t, func(t *testing.T) {
			session, _ := newSession(t)
			mustEval(t, session, prelude)
			_, err := session.Eval(t.Context(), code)
			var places []string
			for _, place := range failure(t, err).Places {
				places = append(places, fmt.Sprint(place.Line, ":", place.Column))
			}
			if got := strings.Join(places, " "); got != want {
				t.Errorf("%s\nfails at %s, want %s", code, got, want)
			}
		})
	}
}

func TestHotFunctionsFollowRedefinition(t *testing.T) {
	inTier(t, onlyClosures, func(t *testing.T) {
		for _, test := range []func(*testing.T){
			TestRedefinedVariables, TestRedefinedConstants, TestRedefinedFunctions, TestRedefinedTypesAndMethods,
			TestValuesInInterfacesFollowNewMethods, TestMapKeysOutliveANewMethod, TestFunctionValuesRefuseOutdatedDefinitions, TestFailedCells,
		} {
			test(t)
		}
		play(t, `
type order []int
func (o order) Len() int { return len(o) }
func (o order) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o order) Less(i, j int) bool { return o[i] < o[j] }
var kept sort.Interface = &order{2, 3, 1}
func sorted() string { sort.Sort(kept); return fmt.Sprint(kept, kept.Less(0, 1), sort.IsSorted(kept)) }
sorted() ⇒ &[1 2 3] true true

func (o order) Less(i, j int) bool { return o[i] > o[j] }
sorted() ⇒ &[3 2 1] true true

func (o *order) Less(i, j int) bool { return (*o)[i]%3 < (*o)[j]%3 }
sorted() ⇒ &[3 1 2] true true`)
	})
}

// This is how a slider calls a function.
func TestConcurrentCallsAfterTheCellHasEnded(t *testing.T) {
	session, _ := newSession(t)
	f := mustEval(t, session, `
		seen := map[int]bool{}
		func(n int) (sum int) {
			seen[n%7] = true
			for i := range n { sum += i }
			return sum
		}`).Values[0].(func(int) int)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for n := range 300 {
				if got := f(n); got != n*(n-1)/2 {
					t.Errorf("f(%d) = %d", n, got)
				}
			}
		})
	}
	group.Wait()
}

func TestFlagsCanBeDefinedAgain(t *testing.T) {
	play(t, `
n := flag.Int("n", 3, "size")
set := flag.NewFlagSet("", flag.ContinueOnError)
var name string

set.StringVar(&name, "name", "first", "")
flag.Func("f", "", func(string) error { return errors.New("old") })

n := flag.Int("n", 4, "size")
set.StringVar(&name, "name", "second", "")
flag.CommandLine.Func("f", "", func(string) error { return errors.New("new") })
flag.Parse()
fmt.Println(*n, name, flag.Lookup("n").DefValue, flag.Set("f", "")) ⇒ 4 second 4 new

flag.Set("n", "5")
*n ⇒ 5

flag.Bool("n", false, "")
flag.Bool("n", true, "") ✗ flag redefined: n`)
}
