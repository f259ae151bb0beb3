package cell_test

import (
	"context"
	"runtime"
	"strings"
	"testing"
	"time"

	"lrh/kernel/cell"
	"lrh/kernel/cell/internal/machine"
)

const earlierValues = `
	kept := 41
	next := func() int { return kept + 1 }
	var mutex sync.Mutex`

func checkSurvived(t *testing.T, session *cell.Session, printed *output) {
	t.Helper()
	playIn(t, session, printed, "mutex.Lock()\nmutex.Unlock()\nnext() ⇒ 42")
}

// await waits until a cell has printed some text.
func await(t *testing.T, printed *output, text string) {
	for !strings.Contains(printed.String(), text) && t.Context().Err() == nil {
		time.Sleep(time.Millisecond)
	}
}

func TestInterrupts(t *testing.T) { inBothTiers(t, testInterrupts) }

func testInterrupts(t *testing.T) {
	for _, code := range []string{
		"for {}",
		"again: goto again",
		"for { func() { defer func() { recover() }(); for {} }() }",
		"for range func(yield func() bool) { for yield() {} } {}",
		"<-make(chan int)",
		"make(chan int) <- 1",
		"select {}",
		"time.Sleep(time.Hour)",
		"mutex.Lock(); defer mutex.Unlock(); mutex.Lock()",
		"var group sync.WaitGroup; group.Go(func() { for {} }); group.Wait()",
		"r, _ := io.Pipe(); io.ReadAll(r)",
		"sort.Search(2, func(int) bool { for {} })",
		"sort.Slice(make([]int, 2), func(i, j int) bool { for {} })",
		"func f(n int) int { if n < 2 { return n }; return f(n-1) + f(n-2) }; f(99)",
		"optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { for {} }}, []float64{0}, nil, nil)",
		"lrh.Gamma(13)",
	} {
		t.Run(code, func(t *testing.T) {
			session, printed := newSession(t)
			mustEval(t, session, earlierValues)
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				await(t, printed, "started")
				time.AfterFunc(20*time.Millisecond, cancel)
			}()
			_, err := session.Eval(ctx, "fmt.Println(`started`)\n"+code)
			if failure(t, err).Kind != cell.Interrupted {
				t.Fatal(err)
			}
			checkSurvived(t, session, printed)
		})
	}
}

func TestEndlessRecursionOnYaegiAlone(t *testing.T) {
	t.Setenv("LRH_HOT", onlyYaegi)
	play(t, "func f(n int) int { return f(n+1) }; f(0) ✗ stack overflow")
}

func TestFatalErrors(t *testing.T) {
	for code, want := range map[string]string{
		`go func() { panic("aside") }(); select {}`:                                                                        "panic: aside",
		`time.AfterFunc(0, func() { panic("late") }); select {}`:                                                           "panic: late",
		"func f(n int) int { return f(n+1) }; f(0)":                                                                        "stack overflow",
		"type s struct{}; func (v s) String() string { return fmt.Sprint(v) }; fmt.Println(s{})":                           "stack overflow",
		"defer func() { recover() }(); os.Exit(3)":                                                                         "exit status 3",
		"func f(n int) { if n%900 == 0 { sort.Search(1, func(int) bool { f(n+1); return true }) }; f(n+1) }; f(1)":         "stack overflow",
		`optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { panic("in gonum") }}, []float64{0}, nil, nil)`: "panic: in gonum",
		`log.Fatal("stop")`:                      "exit status 1",
		"mutex.Unlock()":                         "unlock of unlocked mutex",
		"make([]int, 1<<40)":                     "out of memory",
		"new([1 << 36]int)":                      "out of memory",
		`strings.Repeat("ab", 1<<45)`:            "out of memory",
		"new(big.Int).Lsh(big.NewInt(1), 1<<50)": "out of memory",
	} {
		t.Run(code, func(t *testing.T) {
			session, printed := newSession(t)
			mustEval(t, session, earlierValues)
			playIn(t, session, printed, code+" ✗ "+want)
			checkSurvived(t, session, printed)
		})
	}
}

func TestGrowingOutOfMemoryStopsTheCell(t *testing.T) {
	var earlier runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&earlier)
	machine.LowerLimit.Store(int64(earlier.HeapAlloc) + 100<<20)
	defer machine.LowerLimit.Store(0)
	play(t, `
func() { for s := "x"; ; s += s {} }() ✗ out of memory

func() { for s := []int{1}; ; s = append(s, s...) {} }() ✗ out of memory

func() { for m := map[int][]byte{}; ; time.Sleep(time.Millisecond) { m[len(m)] = make([]byte, 1<<22) } }() ✗ out of memory`)
}

func TestRacingMapWrites(t *testing.T) {
	play(t, `
m := map[int]int{}
var group sync.WaitGroup
for range 4 {
	group.Go(func() {
		for i := range 20000 {
			m[i%100] = i
		}
	})
}
group.Wait()
len(m) ⇒ 100`)
}

func TestGoroutinesOutliveTheirCell(t *testing.T) {
	session, printed := newSession(t)
	playIn(t, session, printed, `
requests, replies := make(chan int), make(chan int)
go func() {
	for n := range requests {
		replies <- 10 / n
	}
}()

requests <- 5
<-replies ⇒ 2

release := make(chan bool)
go func() { <-release; time.Sleep(50 * time.Millisecond); requests <- 0 }()`)
	mustEval(t, session, "close(release)")
	await(t, printed, "integer divide by zero")
	playIn(t, session, printed, "1 + 1 ⇒ 2")
}
