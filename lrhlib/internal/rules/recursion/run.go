// Package recursion carries out the paper's recursions on sums of rooted graphs, by
// differentiation and contraction alone: (6) for W, and for Γ the Legendre recursion
// (14), the mixed recursion (22) and the flow recursion (A2). None of them uses the
// graph rule for Γ, so each is a check of it. Each function states its formula.
package recursion

import (
	"context"
	"fmt"
	"math/big"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/rules/expansion"
)

// MaxOrder is the highest order of a recursion; its intermediate sums grow about
// fivefold with each order.
const MaxOrder = 10

type sum = expansion.Expansion

// run does the algebra of one recursion. It keeps its first error, after which
// each result is 0, so that the recursions read like their formulas.
type run struct {
	caller context.Context
	ctx    context.Context // the caller's, but silent: the run reports for its operations
	task   *progress.Task
	err    error
}

// start begins a recursion for order l.
func start(ctx context.Context, name string, l, limit int) *run {
	return &run{caller: ctx, ctx: progress.WithProgress(ctx, nil), task: progress.Start(ctx, name, 0), err: expansion.CheckOrder(name, l, limit)}
}

// stage reports that order l of a functional comes next. Within a stage progress
// counts the operations, whose number and cost are not known.
func (r *run) stage(functional string, l, last int) {
	r.task.Finish()
	r.task = progress.Start(r.caller, fmt.Sprintf("%s by recursion, order %d of %d", functional, l, last), 0)
}

// finish returns the result, or the first error.
func (r *run) finish(result sum) (sum, error) {
	result = r.do(result.Tidy)
	r.task.Finish()
	if r.err != nil {
		return sum{}, r.err
	}
	return result, nil
}

func (r *run) do(operation func(context.Context) (sum, error)) (result sum) {
	if r.err == nil {
		r.err = r.task.Advance(1)
	}
	if r.err == nil {
		result, r.err = operation(r.ctx)
	}
	return result
}

func (r *run) add(parts ...sum) sum {
	return r.do(func(ctx context.Context) (sum, error) { return expansion.Sum(ctx, parts...) })
}

func (r *run) dot(a, b sum) sum {
	return r.do(func(ctx context.Context) (sum, error) { return a.Contract(ctx, b) })
}

func (r *run) trace(a sum) sum { return r.do(a.Trace) }

func (r *run) derive(a sum) sum { return r.do(a.Derivative) }

func times(num, den int, a sum) sum { return a.Scale(big.NewRat(int64(num), int64(den))) }

// derivatives holds a functional and those of its derivatives found so far.
type derivatives []sum

func (d *derivatives) order(r *run, k int) sum {
	for len(*d) <= k {
		*d = append(*d, r.derive((*d)[len(*d)-1]))
	}
	return (*d)[k]
}
