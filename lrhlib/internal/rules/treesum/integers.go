package treesum

import (
	"context"
	"slices"
	"strconv"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/weight"
	"lrh/lrhlib/internal/typeset"
)

var autHeading = typeset.New("|Aut(t)|", `|\mathrm{Aut}(t)|`)

func integerTable(ctx context.Context, degrees []int) (t Table, err error) {
	if err := weight.CheckBlocks(degrees); err != nil {
		return t, err
	}
	t.Title = []typeset.Formula{equation(typeset.Plain("D"), set(slices.Sorted(slices.Values(degrees)), typeset.Int))}
	t.Headings = []typeset.Formula{
		typeset.New("Dₙ", "D_n"), typeset.New("ρₙ", `\rho_n`), typeset.Plain("P"), typeset.New("|ν₀|", `|\nu_0|`),
		autHeading, typeset.Plain("c"), typeset.New("μ(t,ρₙ)", `\mu(t,\rho_n)`),
	}
	classes, err := tree.Integer(ctx, degrees)
	for i := range classes {
		t.Rows = append(t.Rows, IntegerRow{&classes[i]})
	}
	return t, err
}

// IntegerRow stands for all labellings of a tree by degree sums that give one monomial.
type IntegerRow struct{ *tree.Class }

// Labelled implements [Row] with one of those labellings.
func (r IntegerRow) Labelled() Tree {
	t := newTree(r.Tree)
	for _, v := range t.Vertices(tree.Circle) {
		t.Labels[v], t.keys[v] = typeset.Int(r.Example[v]), strconv.Itoa(r.Example[v])
	}
	return t
}

// Term implements [Row].
func (r IntegerRow) Term() (int, poly.Monomial) {
	return r.Sign() * r.Coefficient(), r.Monomial(r.Example)
}

// Cells implements [Row].
func (r IntegerRow) Cells() []typeset.Formula {
	return []typeset.Formula{
		set(r.Sums, typeset.Int), set(r.Rho, typeset.Int), typeset.Int(r.P), typeset.Int(r.Nu0),
		typeset.Int(r.Aut), typeset.Int(r.Coefficient()), monomial(r.Monomial(r.Example)),
	}
}
