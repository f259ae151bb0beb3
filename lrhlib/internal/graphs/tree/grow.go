package tree

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// The largest families of unlabelled trees.
const (
	MaxCircles = 13 // 55,408 dashed trees
	MaxEnds    = 15 // 31,311 trees of the Legendre transform
)

// Shape is an unlabelled tree with the order of its automorphism group.
type Shape struct {
	Tree
	Aut int
}

// family is a sequence of sets of trees, each grown from the one before.
type family struct {
	grow func(Tree) []Tree

	mutex  sync.Mutex
	levels [][]Shape
}

var dashedFamily = family{
	levels: [][]Shape{{{Tree{[]Kind{Circle}, []int{-1}}, 1}}},
	// As in (39), a new circle hangs on a vertex or on a line between two circles.
	grow: func(t Tree) (grown []Tree) {
		for v, kind := range t.Kinds {
			grown = append(grown, t.withLeaf(v, Circle))
			if v > 0 && kind == Circle && t.Kinds[t.Parent[v]] == Circle {
				grown = append(grown, t.withLeafOnLine(v, Circle))
			}
		}
		return grown
	},
}

var singleLine = Tree{[]Kind{End, End}, []int{-1, 0}}

var reducedFamily = family{levels: [][]Shape{{{singleLine, 2}}}, grow: withEnd}

// withEnd adds an external line to each junction and to the middle of each line.
func withEnd(t Tree) (grown []Tree) {
	for v, kind := range t.Kinds {
		if kind == Junction {
			grown = append(grown, t.withLeaf(v, End))
		}
		if v > 0 {
			grown = append(grown, t.withLeafOnLine(v, End))
		}
	}
	return grown
}

// Dashed returns T_n, the dashed trees with n open circles, those with fewer
// dashed vertices first. The caller must not change the result.
func Dashed(ctx context.Context, n int) ([]Shape, error) {
	if err := fault.Range("the number of open circles", n, 1, MaxCircles); err != nil {
		return nil, err
	}
	return dashedFamily.level(ctx, n-1)
}

// Reduced returns the trees of Appendix B with l external lines, whose other
// vertices have three or more lines. The caller must not change the result.
func Reduced(ctx context.Context, l int) ([]Shape, error) {
	if err := fault.Range("the number of external lines of a tree", l, 2, MaxEnds); err != nil {
		return nil, err
	}
	return reducedFamily.level(ctx, l-2)
}

// level does not hold the lock while it grows trees, so that each caller can be
// interrupted on its own.
func (f *family) level(ctx context.Context, i int) ([]Shape, error) {
	for {
		f.mutex.Lock()
		known := f.levels
		f.mutex.Unlock()
		if i < len(known) {
			return known[i], nil
		}
		next, err := f.successors(ctx, known[len(known)-1])
		if err != nil {
			return nil, err
		}
		f.mutex.Lock()
		// Another caller may have added this level meanwhile.
		if len(f.levels) == len(known) {
			f.levels = append(f.levels, next)
		}
		f.mutex.Unlock()
	}
}

func (f *family) successors(ctx context.Context, shapes []Shape) ([]Shape, error) {
	task := progress.Start(ctx, "growing trees", int64(len(shapes)))
	defer task.Finish()
	var next []Shape
	seen := map[string]bool{}
	for _, shape := range shapes {
		for _, t := range f.grow(shape.Tree) {
			// A tree grows from several smaller ones, and is kept when first met.
			if code, aut := t.Canonical(nil); !seen[code] {
				seen[code] = true
				next = append(next, Shape{t, aut})
			}
		}
		if err := task.Advance(1); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(next, func(a, b Shape) int { return cmp.Or(a.Len()-b.Len(), a.Aut-b.Aut) })
	return next, nil
}

// MaxPoints is the largest number of external points of [Pointed].
const MaxPoints = 8 // 39,208 trees

// Pointed returns the trees of [Reduced] with their external lines told apart:
// the ends, in the order of their vertex numbers, are the points x₁ … x_l.
func Pointed(l int) ([]Tree, error) {
	if err := fault.Range("the number of external points", l, 2, MaxPoints); err != nil {
		return nil, err
	}
	// Removing the last end undoes a step, so no tree arises twice.
	trees := []Tree{singleLine}
	for range l - 2 {
		var next []Tree
		for _, t := range trees {
			next = append(next, withEnd(t)...)
		}
		trees = next
	}
	slices.SortStableFunc(trees, func(a, b Tree) int { return a.Len() - b.Len() })
	return trees, nil
}
