package tree

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/weight"
)

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// eachDegreeSet visits each multiset of integers from 2 up with a sum of at most limit.
func eachDegreeSet(limit int, visit func([]int)) {
	var extend func(degrees []int, least, left int)
	extend = func(degrees []int, least, left int) {
		for d := least; d <= left; d++ {
			longer := append(slices.Clip(degrees), d)
			visit(longer)
			extend(longer, d, left-d)
		}
	}
	extend(nil, 2, limit)
}

// eachEquivalence visits each way to declare blocks of equal degree isomorphic,
// with the kind of each block and the degree of each kind.
func eachEquivalence(degrees []int, visit func(kinds, kindDegrees []int)) {
	var assign func(kinds, kindDegrees []int)
	assign = func(kinds, kindDegrees []int) {
		if len(kinds) == len(degrees) {
			visit(kinds, kindDegrees)
			return
		}
		d := degrees[len(kinds)]
		for kind, other := range kindDegrees {
			if other == d {
				assign(append(slices.Clip(kinds), kind), kindDegrees)
			}
		}
		assign(append(slices.Clip(kinds), len(kindDegrees)), append(slices.Clip(kindDegrees), d))
	}
	assign(nil, nil)
}

// classKey names the (t, D_n, ρ_n) of a labelled tree.
func classKey(t Tree, labels []int) string {
	var sums, rho []int
	for v, valence := range t.Valences() {
		if t.Kinds[v] == Circle {
			sums, rho = append(sums, labels[v]), append(rho, labels[v]+valence)
		}
	}
	slices.Sort(sums)
	slices.Sort(rho)
	code, _ := t.Canonical(nil)
	return fmt.Sprint(code, sums, rho)
}

// checkRoutes compares the derivation, (48) and (68). With classes it also
// checks Proposition IV.1, class by class. It returns the cases checked.
func checkRoutes(t *testing.T, degrees []int, classes bool) (cases int) {
	want := ok(weight.Mixed(t.Context(), degrees))
	var byIntegers poly.Sum
	coefficients := map[string]int{}
	for _, c := range ok(Integer(t.Context(), degrees)) {
		if c.Nu0%c.Aut != 0 {
			t.Fatalf("%v: |Aut(t)| = %d does not divide |ν₀| = %d", degrees, c.Aut, c.Nu0)
		}
		byIntegers.AddTerm(big.NewRat(int64(c.Sign()*c.Coefficient()), 1), c.Monomial(c.Example))
		coefficients[classKey(c.Tree, c.Example)] = c.Coefficient()
	}
	if got := byIntegers.Poly(); !got.Identical(want) {
		t.Errorf("%v: (68) differs from the derivation by %v", degrees, got.Sub(want))
	}
	eachEquivalence(degrees, func(kinds, kindDegrees []int) {
		cases++
		b := ok(NewMultiset(kinds))
		var byBlocks poly.Sum
		subsums := map[string]int{}
		for _, node := range ok(Labelled(t.Context(), b)) {
			dashed, cells := node.Tree()
			sym, sums := node.Aut()*node.Fix(), Sums(cells, kindDegrees)
			if b.Perm()%sym != 0 {
				t.Fatalf("%v as %v: Sym(T) = %d does not divide |Perm(B)|, against (46)", degrees, kinds, sym)
			}
			byBlocks.AddTerm(big.NewRat(int64(dashed.Sign()*b.Perm()), int64(sym)), dashed.Monomial(sums))
			if classes {
				subsums[classKey(dashed, sums)] += b.Perm() / sym
			}
		}
		if got := byBlocks.Poly(); !got.Identical(want) {
			t.Errorf("%v as %v: (48) differs from the derivation by %v", degrees, kinds, got.Sub(want))
		}
		for key, c := range coefficients {
			if classes && subsums[key] != c {
				t.Errorf("%v as %v, class %s: subsum %d, coefficient %d", degrees, kinds, key, subsums[key], c)
			}
		}
	})
	return cases
}

func TestThreeRoutesAgreeThroughDegreeSum12(t *testing.T) {
	sets, cases := 0, 0
	eachDegreeSet(12, func(degrees []int) {
		sets++
		cases += checkRoutes(t, degrees, true)
	})
	t.Logf("%d multisets of degrees, %d equivalences", sets, cases)
	if sets != 76 { // p(12) − 1: pad each multiset with ones
		t.Errorf("checked %d multisets, want 76", sets)
	}
}

// The paper states (69) for one table s_{j,i}. From the degree sum 13 on,
// two tables can give the same ρ_n, and |ν₀| is the sum over them.
func TestTwoSpreadsCanShareRho(t *testing.T) {
	shared := func(degrees []int) (classes []Class) {
		return slices.DeleteFunc(ok(Integer(t.Context(), degrees)), func(c Class) bool { return c.Spreads == 1 })
	}
	var found []string
	eachDegreeSet(13, func(degrees []int) {
		for _, c := range shared(degrees) {
			found = append(found, fmt.Sprint(degrees, c.Rho, c.Nu0))
		}
	})
	if want := []string{"[2 2 2 2 2 3] [3 3 4 5 6] 36", "[2 2 2 3 4] [3 3 4 5 6] 36"}; !slices.Equal(found, want) {
		t.Errorf("got %q, want %q", found, want)
	}
	checkRoutes(t, []int{2, 2, 2, 3, 4}, true)
}
