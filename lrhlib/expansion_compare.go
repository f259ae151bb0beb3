package lrh

import (
	"context"
	"errors"

	"lrh/lrhlib/internal/render/diagram"
)

// Comparison holds the graphs on which two expansions differ, with the terms
// that each has there.
type Comparison struct {
	left, right, difference Expansion
}

// Compare returns where e, the left side, and f, the right side, differ.
func (e Expansion) Compare(f Expansion) Comparison {
	return must(e.CompareContext(DefaultContext(), f))
}

// CompareContext is [Expansion.Compare] under ctx.
func (e Expansion) CompareContext(ctx context.Context, f Expansion) (_ Comparison, err error) {
	defer catch(&err)
	difference := must(e.AddContext(ctx, f.Neg()))
	e.sum.Field, f.sum.Field = difference.sum.Field, difference.sum.Field // as they were compared
	return Comparison{e, f, difference}, nil
}

// AssertEqual fails unless e equals f, with a message that holds the graphs and
// terms that differ.
func (e Expansion) AssertEqual(f Expansion) { check(e.Compare(f).Err()) }

// Equal reports whether the two sides agree on every graph.
func (c Comparison) Equal() bool { return c.difference.IsZero() }

// Graphs returns the graphs on which the two sides differ.
func (c Comparison) Graphs() GraphList { return c.difference.Graphs() }

// Difference returns the left side minus the right side.
func (c Comparison) Difference() Expansion { return c.difference }

// Err returns nil if the two sides agree, and else an error that shows the first
// graphs on which they do not.
func (c Comparison) Err() error {
	if c.Equal() {
		return nil
	}
	text, _ := c.Preview()
	return errors.New(text)
}

func (c Comparison) shown() diagram.Comparison {
	return diagram.Comparison{c.left.sum, c.right.sum, c.difference.sum}
}

// String lists each graph on which the sides differ, with its terms.
func (c Comparison) String() string { return c.shown().Text(diagram.Whole) }

// Preview returns the first graphs of [Comparison.String], and no formula.
func (c Comparison) Preview() (text, latex string) { return c.shown().Text(diagram.Preview), "" }

// Markdown returns what a notebook shows: the first graphs drawn, each with its
// terms on both sides and their difference.
func (c Comparison) Markdown() string { return must(c.shown().Markdown(DefaultContext())) }
