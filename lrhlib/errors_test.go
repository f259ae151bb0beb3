package lrh_test

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	lrh "lrh/lrhlib"
)

func TestEachErrorHasOneKind(t *testing.T) {
	kinds := []error{lrh.ErrInput, lrh.ErrLimit, context.Canceled, fs.ErrNotExist}
	live := t.Context()
	ended, cancel := context.WithCancel(live)
	cancel()
	of := func(_ any, err error) error { return err }
	path := filepath.Join(t.TempDir(), "saved.json")
	glasses, gamma := lrh.ParseGraph("0-1^2 1-2^2"), lrh.Gamma(4)
	lrh.Save(path, gamma)
	for want, errs := range map[error][]error{
		lrh.ErrInput: {
			lrh.Try(func() { lrh.Gamma(-1) }), of(lrh.GammaContext(live, -1)),
			lrh.Try(func() { lrh.ParseClass("2li") }), lrh.Try(func() { lrh.ParseGraph("0-0") }), lrh.Try(func() { lrh.Num("1e") }),
			of(lrh.ParsePolyContext(live, "1/omega3")), of(lrh.WeightContext(live, 1, 2)), of(lrh.DashedTreesContext(live, 0)),
			of(lrh.VertexTreesContext(live, glasses, 7)), lrh.SaveContext(live, path, "text"),
		},
		lrh.ErrLimit: {
			lrh.Try(func() { lrh.Gamma(15) }), of(lrh.GammaContext(live, 15)),
			lrh.Try(func() { lrh.Bell(41, 2) }), lrh.Try(func() { lrh.ParseGraph("0-1^100001") }), lrh.Try(func() { lrh.Pi(1001) }),
			of(lrh.ParsePolyContext(live, "omega3^10001")), of(lrh.WeightContext(live, 600, 600)), of(lrh.DashedTreesContext(live, 14)),
			of(lrh.WeightTreesContext(live, 2, 3, 4, 5, 6, 7, 8, 9)), of(lrh.GraphsContext(live, lrh.OneLI, 15)),
			of(lrh.GraphList{lrh.ParseGraph("0-1^2001")}.TikZContext(live)),
		},
		context.Canceled: {
			lrh.Try(func() { defer lrh.SetDefaultContext(ended)(); lrh.Gamma(4) }), of(lrh.GammaContext(ended, 4)),
			of(lrh.ParsePolyContext(ended, "(1+D)^99")), of(lrh.Omega(3).DHContext(ended)), of(lrh.Omega(3).DPhiContext(ended)),
			of(gamma.InOmegaContext(ended)), of(gamma.TikZContext(ended)), of(gamma.DocumentContext(ended)),
			of(glasses.AutContext(ended)), of(glasses.OrbitsContext(ended)), of(lrh.WOfContext(ended, glasses)),
			of(lrh.VertexTreesContext(ended, glasses, 1)), of(lrh.LoadContext(ended, path)), lrh.SaveContext(ended, path, gamma),
		},
		fs.ErrNotExist: {of(lrh.LoadContext(live, path+"x")), lrh.Try(func() { lrh.Save(filepath.Join(path+"x", "y"), gamma) })},
	} {
		for i, err := range errs {
			for _, kind := range kinds {
				if errors.Is(err, kind) != errors.Is(want, kind) {
					t.Errorf("case %d of %q: errors.Is(%v, %q) is wrong", i, want, err, kind)
				}
			}
		}
	}
	if _, err := lrh.GammaContext(ended, 4); err != context.Canceled { // released programs may compare so
		t.Errorf("a twin wraps the interrupt: %#v", err)
	}
	if _, err := os.Stat(path); err != nil {
		t.Errorf("a failed Save lost the file: %v", err)
	}
}

func TestFailureInAUsersFunctionPassesThroughATwin(t *testing.T) {
	err := lrh.Try(func() {
		_ = lrh.Listing{Class: lrh.OneLI, Edges: 3}.EachContext(t.Context(), func(g lrh.Graph) bool {
			lrh.Assert(g.NumEdges() == 2, "two edges")
			return true
		})
	})
	if err == nil {
		t.Error("the failed assertion was swallowed")
	}
}

func TestWorkPastALimitMatchesErrLimit(t *testing.T) {
	file := func(text string, size int64) string {
		path := filepath.Join(t.TempDir(), "file")
		if err := errors.Join(os.WriteFile(path, []byte(text), 0o600), os.Truncate(path, max(size, int64(len(text))))); err != nil {
			t.Fatal(err)
		}
		return path
	}
	ring := func(n int) lrh.Graph {
		var edges [][2]int
		for v := range n {
			edges = append(edges, [2]int{v, (v + 1) % n})
		}
		return lrh.NewGraph(edges...)
	}
	spins := func(n int) lrh.System { return lrh.NewSystem(slices.Repeat([][]int{make([]int, n)}, n), lrh.Ising()) }
	s, ising := lrh.NewSeries("K", 1, 2, 3), lrh.Ising()
	for limit, work := range map[string]func(){
		"digits":                func() { lrh.Num(2).Approx(1001) },
		"exponent":              func() { lrh.Num("1e10001") },
		"exponent past an int":  func() { lrh.Num("1e99999999999999999999") },
		"power of a number":     func() { lrh.Num(3).Pow(1 << 30) },
		"exp":                   func() { lrh.Num("1e9").Exp() },
		"index of a symbol":     func() { lrh.Omega(2001) },
		"terms of a power":      func() { lrh.ParsePoly("(1+D+N+phi)^1000") },
		"Legendre relation":     func() { lrh.GammaInOmega(41) },
		"vertices":              func() { ring(1001) },
		"edges of a listing":    func() { lrh.Listing{Class: lrh.Connected, Edges: 99}.Count() },
		"shards":                func() { lrh.ParseShard("0/100001") },
		"order of W":            func() { lrh.W(13) },
		"order of a recursion":  func() { lrh.GammaByFlow(11) },
		"graph of a recursion":  func() { lrh.GammaOfByMixed(ring(41)) },
		"roots":                 func() { lrh.Gamma(2).Derivative(33) },
		"blocks at a vertex":    func() { lrh.Weight(slices.Repeat([]int{2}, 23)...) },
		"name of a block":       func() { lrh.BlockTrees([]int{2}, strings.Repeat("b", 41)) },
		"external points":       func() { lrh.VertexFunction(9) },
		"spin":                  func() { lrh.Spin(1 << 20) },
		"order of a cumulant":   func() { ising.Omega(1<<20, 0) },
		"degree of an action":   func() { lrh.PolynomialAction(slices.Repeat([]any{1}, 1001)...) },
		"sites":                 func() { spins(2049) },
		"states":                func() { spins(25).Exact(1) },
		"order from the states": func() { spins(2).ExactWSeries(101) },
		"dimension":             func() { lrh.Hypercubic(1 << 20) },
		"sites of a box":        func() { lrh.SC().OnBox(1<<12, 1<<12, 1<<12) },
		"order on a lattice":    func() { lrh.Susceptibility(ising, lrh.FCC(), 99) },
		"power of a series":     func() { s.Pow(1 << 40) },
		"degree of a Padé":      func() { s.Pade(1<<20, 1) },
		"size of a file":        func() { lrh.ReadMatrix(file("1", 65<<20)) },
		"size of a matrix":      func() { lrh.ReadMatrix(file("%%MatrixMarket matrix coordinate real general\n3000 3000 0\n", 0)) },
		"order in a file":       func() { lrh.ReadSeries(file("order,c\n100001,1\n", 0), "K") },
		"multiplicity":          func() { lrh.ReadGraphs(file("0 1 100001\n", 0), "edges") },
		"vertices in JSON":      func() { lrh.DecodeGraph(`{"vertices": 1001, "edges": []}`) },
		"Nickel index":          func() { ring(37).Encode("nickel") },
		"saved number": func() {
			lrh.Load(file(`{"format": "lrh", "version": 1, "type": "number", "value": "`+strings.Repeat("7", 1<<20+1)+`"}`, 0))
		},
		"drawing": func() { ring(301).TikZ() },
	} {
		if err := lrh.Try(work); !errors.Is(err, lrh.ErrLimit) || errors.Is(err, lrh.ErrInput) {
			t.Errorf("%s: %.200v is not a limit", limit, err)
		}
	}
}

func TestFailureInAnActionPassesThroughEachTwin(t *testing.T) {
	ctx, broken := t.Context(), false
	action := func(chi float64) float64 {
		lrh.Assert(!broken, "the action works")
		return chi * chi * chi * chi
	}
	model := lrh.Action(action)
	system := lrh.NewSystem([][]int{{0, 1}, {1, 0}}, model).AtField("1/3")
	broken = true
	for twin, call := range map[string]func(){
		"Action":  func() { _, _ = lrh.ActionContext(ctx, action) },
		"Omega":   func() { _, _ = model.OmegaContext(ctx, 2, "1/5") },
		"AtMean":  func() { _, _ = lrh.Omega(2).AtMeanContext(ctx, model, "1/5") },
		"W":       func() { _, _ = system.WContext(ctx, 2) },
		"Solve":   func() { _, _ = system.SolveContext(ctx, 2, "1/10") },
		"lattice": func() { _, _ = lrh.EffectivePotential(model, lrh.Chain(), 2).SeriesContext(ctx, "1/7") },
	} {
		if err := lrh.Try(call); err == nil || err.Error() != "assertion failed: the action works" {
			t.Errorf("%s: the panic was %v", twin, err)
		}
	}
}

// lapsing is a context that ends once it has been asked so many times.
type lapsing struct {
	context.Context
	left *atomic.Int64
}

func (c lapsing) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptAtAnyStepOfAMatrixIsReportedAsOne(t *testing.T) {
	const n = 5
	rows := make([][]float64, n)
	for i := range n * n {
		rows[i/n] = append(rows[i/n], math.Sqrt(math.Abs(float64(i/n-i%n))/3))
	}
	m, of := lrh.NewMatrix(rows), func(_ any, err error) error { return err }
	for name, call := range map[string]func(context.Context) error{
		"NewSystem": func(ctx context.Context) error { return of(lrh.NewSystemContext(ctx, rows, lrh.Ising())) },
		"Inverse":   func(ctx context.Context) error { return of(m.InverseContext(ctx)) },
	} {
		for polls := int64(0); ; polls++ {
			ctx := lapsing{t.Context(), new(atomic.Int64)}
			ctx.left.Store(polls)
			err := call(ctx)
			if ctx.left.Load() >= 0 { // it ran to its end
				if err != nil || polls < n*n {
					t.Errorf("%s looked at its context %d times, and gave %v", name, polls, err)
				}
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, interrupted at poll %d, gave %v", name, polls, err)
			}
		}
	}
}
