package linalg

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func TestInverseTimesMatrixIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 3, 7, 20} {
		// A third of the entries are 0, so that rows must be swapped.
		m := Matrix{n, make([]num.Num, n*n)}.Map(func(i int, _ num.Num) num.Num {
			if i%n != (i/n+1)%n && random.IntN(3) == 0 {
				return num.Num{}
			}
			return num.Frac(1+random.Int64N(99), 7)
		})
		inverse, err := m.Inverse(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		unit, _ := m.Mul(t.Context(), inverse)
		balls, err := m.Map(func(_ int, x num.Num) num.Num { return x.Approx(64) }).Inverse(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i, entry := range unit.Entries {
			if i%(n+1) == 0 {
				entry = entry.Sub(num.Int(1))
			}
			if ball := balls.Entries[i]; !entry.IsZero() || ball.Cmp(inverse.Entries[i]) != 0 || ball.Radius().Log2() > -40 {
				t.Fatalf("size %d, entry %d: the product misses by %v, and the inverse is %v or %v", n, i, entry, inverse.Entries[i], ball)
			}
		}
	}
}

func integers(values ...int64) (row []num.Num) {
	for _, value := range values {
		row = append(row, num.Int(value))
	}
	return row
}

func TestDependentRows(t *testing.T) {
	if _, err := (Matrix{2, integers(1, 2, 2, 4)}).Inverse(t.Context()); !errors.Is(err, ErrSingular) {
		t.Errorf("a singular matrix gives %v", err)
	}
	if _, err := Solve(t.Context(), [][]num.Num{integers(1, 2, 3), integers(2, 4, 7)}); !errors.Is(err, ErrInconsistent) {
		t.Errorf("a contradiction gives %v", err)
	}
	x, err := Solve(t.Context(), [][]num.Num{integers(1, 2, 0, -3), integers(2, 4, 1, -11), integers(3, 6, 1, -14)})
	if err != nil || !slices.EqualFunc(x, integers(3, 0, 5), func(a, b num.Num) bool { return a.Cmp(b) == 0 }) {
		t.Errorf("with a redundant unknown got %v, %v", x, err)
	}
}

// The entries of the inverse of Hilbert's matrix add up to n².
func TestIllConditionedInverse(t *testing.T) {
	const n = 12
	hilbert := Matrix{n, make([]num.Num, n*n)}.Map(func(i int, _ num.Num) num.Num { return num.Frac(1, int64(i/n+i%n+1)) })
	for _, m := range []Matrix{hilbert, hilbert.Map(func(_ int, x num.Num) num.Num { return x.Approx(200) })} {
		inverse, err := m.Inverse(t.Context())
		var sum num.Sum
		for _, entry := range inverse.Entries {
			sum.Add(entry)
		}
		if total := sum.Value(); err != nil || total.Cmp(num.Int(n*n)) != 0 || total.Digits() < 20 {
			t.Errorf("got %v, %v", total, err)
		}
	}
	if _, err := (Matrix{2, append(integers(1, 2, 2), num.Ball(4.01, 0.1))}).Inverse(t.Context()); !errors.Is(err, ErrSingular) {
		t.Errorf("a matrix that may be singular gives %v", err)
	}
}
