package lrh_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	lrh "lrh/lrhlib"
)

func TestMatricesGoToGonumAndBack(t *testing.T) {
	exact := lrh.NewMatrix([][]int{{2, 1, 0}, {-1, 3, 5}, {4, 0, 7}})
	var inverse mat.Dense
	if err := inverse.Inverse(exact.Dense()); err != nil || !mat.EqualApprox(&inverse, exact.Inverse().Dense(), 1e-14) {
		t.Errorf("gonum's inverse is %v, %v", mat.Formatted(&inverse), err)
	}
	for _, m := range []any{inverse, &inverse, inverse.T().T()} {
		if back := lrh.NewMatrix(m).Dense(); !mat.Equal(back, &inverse) {
			t.Errorf("a %T came back as %v", m, mat.Formatted(back))
		}
	}
	symmetric := lrh.NewMatrix([][]int{{2, 1}, {1, 3}})
	if !mat.Equal(symmetric.SymDense(), symmetric.Dense()) || !(lrh.Matrix{}).Dense().IsEmpty() {
		t.Error("the symmetric or the empty matrix has changed")
	}
	for want, call := range map[string]func(){
		"not symmetric": func() { exact.SymDense() },
		"not square":    func() { lrh.NewMatrix(mat.NewDense(2, 3, nil)) },
	} {
		if err := lrh.Try(call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
