package contract

import (
	"context"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

// maxHeldBytes bounds the subresults kept for later terms; past it they are computed again.
const maxHeldBytes = 1 << 30

// Inputs are the numbers that a program reads.
type Inputs struct {
	Hopping []num.Num   // row by row
	Weights [][]num.Num // for each of the program's weights, its value at each site
}

// Exact returns the entries of each result, row by row, for the midpoints of the inputs.
func (p *Program) Exact(ctx context.Context, in Inputs) ([][]num.Num, error) {
	return run(ctx, integers{}, p, in)
}

// Float is Exact in float64 balls, which take the radii of the inputs into account.
func (p *Program) Float(ctx context.Context, in Inputs) ([][]num.Num, error) {
	return run(ctx, floats{}, p, in)
}

// runner carries out a program in one arithmetic.
type runner[E comparable] struct {
	ctx     context.Context
	task    *progress.Task
	ring    arithmetic[E]
	program *Program
	inputs  Inputs
	every   []int // all sites

	sites    [maxSlots]int
	inLoop   [maxSlots + 1]map[*node]tensor[E] // by the depth of the nodes
	held     map[*node]tensor[E]
	expiring map[int][]*node // the held nodes, by their last term
	bytes    int
}

// run returns the entries of each result, row by row.
func run[E comparable](ctx context.Context, ring arithmetic[E], p *Program, in Inputs) ([][]num.Num, error) {
	r := &runner[E]{
		ctx: ctx, ring: ring, program: p, inputs: in,
		held: map[*node]tensor[E]{}, expiring: map[int][]*node{},
		task: progress.Start(ctx, fmt.Sprintf("summing %d graphs over %d sites", len(p.terms), p.size.Sites), int64(p.Work)),
	}
	defer r.task.Finish()
	for x := range p.size.Sites {
		r.every = append(r.every, x)
	}
	copy(r.sites[:], p.sites)
	totals := make([]tensor[E], len(p.ranks))
	for i, term := range p.terms {
		value, err := r.value(term.node)
		if err != nil {
			return nil, err
		}
		totals[term.result] = r.add(totals[term.result], value)
		r.release(i)
	}
	results := make([][]num.Num, len(totals))
	for i, total := range totals {
		results[i] = make([]num.Num, [...]int{1, len(r.every), len(r.every) * len(r.every)}[p.ranks[i]])
		for j, entry := range total.entries {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			results[i][j] = ring.Value(entry, total.scale)
		}
	}
	return results, nil
}

func (r *runner[E]) add(total, t tensor[E]) tensor[E] {
	if total.entries == nil {
		return t
	}
	return r.ring.Add(total, t)
}

// release drops what no term after the given one needs.
func (r *runner[E]) release(term int) {
	for _, n := range r.expiring[term] {
		r.bytes -= r.ring.Bytes(r.held[n])
		delete(r.held, n)
	}
	delete(r.expiring, term)
	if r.bytes > maxHeldBytes {
		clear(r.held)
		clear(r.expiring)
		r.bytes = 0
	}
}

func (r *runner[E]) value(n *node) (tensor[E], error) {
	// The first slots hold the caller's sites, which never change. What depends on a later one
	// is kept only for one round of that slot's loop.
	memo, looped := r.held, n.depth() > len(r.program.sites)
	if looped {
		memo = r.inLoop[n.depth()]
	}
	if t, known := memo[n]; known {
		return t, nil
	}
	t, err := r.compute(n)
	if err != nil {
		return t, err
	}
	memo[n] = t
	if !looped {
		last := r.program.lastUse[n.id]
		r.expiring[last], r.bytes = append(r.expiring[last], n), r.bytes+r.ring.Bytes(t)
	}
	return t, r.task.Advance(int64(r.program.size.cost(n)))
}

func (r *runner[E]) compute(n *node) (t tensor[E], err error) {
	if n.op == opSumOver {
		return r.sumOver(n.index, n.args[0])
	}
	var args [len(n.args)]tensor[E]
	for i, arg := range n.args {
		if arg != nil {
			if args[i], err = r.value(arg); err != nil {
				return t, err
			}
		}
	}
	switch n.op {
	case opTranspose:
		return args[0].transposed(), nil
	case opProduct:
		return product(r.ctx, r.ring, args[0], args[1])
	case opApply:
		return matrixProduct(r.ctx, r.ring, args[0], args[1], false)
	case opSeries:
		return r.inSeries(args, n.symmetric)
	case opPick:
		return tensor[E]{1, args[0].cols, args[0].row(r.sites[n.index]), args[0].scale}, nil
	}
	return r.leaf(n), nil
}

func (r *runner[E]) leaf(n *node) tensor[E] {
	size := len(r.every)
	load := func(rows int, values []num.Num) tensor[E] {
		entries, s := r.ring.Load(r.ctx, values)
		return tensor[E]{rows, len(values) / rows, entries, s}
	}
	ones := func(rows, from, to, stride int) tensor[E] {
		t, one := newTensor[E](rows, size, scale{}), r.ring.One()
		for i := from; i < to; i += stride {
			t.entries[i] = one
		}
		return t
	}
	switch n.op {
	case opHopping:
		return load(size, r.inputs.Hopping)
	case opWeight:
		return load(1, r.inputs.Weights[n.index])
	case opConstant:
		return load(1, r.program.constants[n.index:n.index+1])
	case opIdentity:
		return ones(size, 0, size*size, size+1)
	case opAt:
		return ones(1, r.sites[n.index], r.sites[n.index]+1, 1)
	case opAfter:
		return ones(1, r.sites[n.index]+1, size, 1)
	}
	return ones(1, 0, size, 1)
}

func (r *runner[E]) inSeries(args [5]tensor[E], symmetric bool) (tensor[E], error) {
	kept := func(mask tensor[E]) []int {
		if mask.entries == nil {
			return r.every
		}
		return mask.support()
	}
	// Inside a loop the weights vanish off the neighbours of the fixed site, so on a sparse ℓ
	// the product shrinks to a small submatrix.
	rows, inner, cols := kept(args[3]), kept(args[1]), kept(args[4])
	if len(rows) == 0 || len(inner) == 0 || len(cols) == 0 {
		return newTensor[E](len(r.every), len(r.every), scale{}), nil
	}
	left, err := product(r.ctx, r.ring, args[0].part(rows, inner), args[1].part([]int{0}, inner))
	if err != nil {
		return left, err
	}
	t, err := matrixProduct(r.ctx, r.ring, left, args[2].part(inner, cols), symmetric)
	return t.spread(len(r.every), rows, cols), err
}

func (r *runner[E]) sumOver(slot int, body *node) (total tensor[E], err error) {
	// A loop that does not depend on an enclosing one may reuse its slot.
	defer func(site int, memo map[*node]tensor[E]) {
		r.sites[slot], r.inLoop[slot+1] = site, memo
	}(r.sites[slot], r.inLoop[slot+1])
	for _, x := range r.every {
		r.sites[slot], r.inLoop[slot+1] = x, map[*node]tensor[E]{}
		t, err := r.value(body)
		if err != nil {
			return t, err
		}
		total = r.add(total, t)
	}
	return total, nil
}
