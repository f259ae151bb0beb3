package contract

import (
	"math/bits"
	"slices"
)

// operation is what a node of a plan does. Vectors are rows.
type operation uint8

const (
	opHopping   operation = iota // the matrix ℓ
	opIdentity                   // the unit matrix
	opOnes                       // the vector of ones
	opWeight                     // a vertex weight at each site
	opConstant                   // a coefficient
	opTranspose                  // of args[0]
	opProduct                    // args[0]·args[1], entry by entry; a single row or column is repeated
	opApply                      // the vector args[0] times the matrix args[1]
	opSeries                     // Σ_z args[0][x,z]·args[1][z]·args[2][z,y], where args[3][x] and args[4][y] are not 0
	opPick                       // the row of args[0] at the site in a slot
	opAt                         // the vector that is 1 at the site in a slot
	opAfter                      // the vector that is 1 at the sites after it
	opSumOver                    // the sum of args[0] over the site in a slot
)

// expression identifies a node, so that equal subresults of all graphs become one.
type expression struct {
	op    operation
	args  [5]*node
	index int // of a weight, a constant or a slot
}

// node is one step of a plan.
type node struct {
	expression
	id        int
	rank      int    // 0 for a number, 1 for a vector, 2 for a matrix
	slots     uint64 // the slots on whose sites the value depends
	entrySize int    // grows with the size of the exact entries
	symmetric bool
	hollow    bool // the diagonal is 0
}

// depth returns 1 + the innermost slot on which n depends, and 0 if there is none.
func (n *node) depth() int { return bits.Len64(n.slots) }

// planner makes each node once.
type planner struct{ nodes map[expression]*node }

func (p *planner) make(op operation, index, rank int, args ...*node) *node {
	r := expression{op: op, index: index}
	copy(r.args[:], args)
	if n := p.nodes[r]; n != nil {
		return n
	}
	n := &node{expression: r, id: len(p.nodes), rank: rank, entrySize: 1}
	for _, arg := range args {
		if arg != nil {
			n.slots |= arg.slots
			n.entrySize += arg.entrySize
		}
	}
	switch op {
	case opHopping:
		n.symmetric, n.hollow = true, true
	case opProduct:
		n.symmetric = args[0].symmetric && args[1].symmetric
		n.hollow = args[0].hollow || args[1].hollow
	case opPick, opAt, opAfter:
		n.slots |= 1 << index
	case opSumOver:
		// A sum over a slot no longer depends on its site.
		n.slots &^= 1 << index
	}
	if p.nodes == nil {
		p.nodes = map[expression]*node{}
	}
	p.nodes[r] = n
	return n
}

func (p *planner) transpose(n *node) *node {
	switch {
	case n.symmetric:
		return n
	case n.op == opTranspose:
		return n.args[0]
	}
	return p.make(opTranspose, 0, n.rank, n)
}

// product multiplies in a fixed order, small factors first, so that products share their beginnings.
func (p *planner) product(factors ...*node) *node {
	factors = slices.Clone(factors)
	slices.SortFunc(factors, func(a, b *node) int {
		if a.rank != b.rank {
			return a.rank - b.rank
		}
		return a.id - b.id
	})
	result := factors[0]
	for _, factor := range factors[1:] {
		result = p.make(opProduct, 0, factor.rank, result, factor)
	}
	return result
}

// inSeries sums over a site between two matrices. Inside a sum over slots the
// vectors at the two ends are sparse, and only the entries that they keep are computed.
func (p *planner) inSeries(left, middle, right, from, to *node) *node {
	if from.slots == 0 {
		from = nil
	}
	if to.slots == 0 {
		to = nil
	}
	// A·w·B is the transpose of Bᵀ·w·Aᵀ. Always making the one with the earlier left factor
	// lets graphs share it, whichever way they pass through the vertex.
	mirrored := p.transpose(right)
	if mirrored.id < left.id {
		return p.transpose(p.make(opSeries, 0, 2, mirrored, middle, p.transpose(left), to, from))
	}
	n := p.make(opSeries, 0, 2, left, middle, right, from, to)
	n.symmetric = mirrored == left && from == to
	return n
}
