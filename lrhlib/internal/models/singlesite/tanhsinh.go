package singlesite

import (
	"math"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
)

// The tanh-sinh rule of Takahasi and Mori (1974) is the trapezoid rule in u,
// where a node lies the fraction 1/(1 + exp(3 sinh u)) of a panel from its end.
// The nodes crowd towards both ends, so singularities and peaks there do no harm.

// node is a place u ≥ 0 of the rule on a panel of length 1.
type node struct {
	distance num.Num // from the nearer end
	weight   num.Num // the derivative of the distance by u
}

// rule holds the nodes for one precision, computed as they are needed.
type rule struct {
	prec  uint
	reach int // the last node is at u = reach/2

	mu     sync.Mutex
	levels [][]node
}

var rules sync.Map // precision and reach → *rule

func ruleFor(bits uint) *rule {
	prec := (bits/32 + 2) * 32
	// Nodes up to 2^(−2·bits) from the ends integrate 1/√χ in full.
	reach := int(math.Ceil(2 * math.Asinh(2*float64(bits)*math.Ln2/3)))
	key := [2]int{int(prec), reach}
	r, _ := rules.LoadOrStore(key, &rule{prec: prec, reach: reach})
	return r.(*rule)
}

// level returns the nodes that the step 2^(−level−1) adds: all its multiples at
// level 0, and the odd ones after that.
func (r *rule) level(level int) ([]node, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.levels) <= level {
		var nodes []node
		next := len(r.levels)
		for j := min(next, 1); j <= r.reach<<next; j += 1 + min(next, 1) {
			n, err := newNode(num.Int(int64(j)).Scale(-next-1), r.prec)
			if err != nil {
				return nil, err
			}
			nodes = append(nodes, n)
		}
		r.levels = append(r.levels, nodes)
	}
	return r.levels[level], nil
}

func newNode(u num.Num, prec uint) (node, error) {
	up, err := u.Exp(prec)
	if err != nil {
		return node{}, err
	}
	down, err := up.Inv()
	if err != nil {
		return node{}, err
	}
	power, err := up.Sub(down).Mul(num.Frac(3, 2)).Exp(prec)
	if err != nil {
		return node{}, err
	}
	distance, err := power.Add(num.Int(1)).Approx(prec).Inv()
	weight := up.Add(down).Mul(num.Frac(3, 2)).Mul(distance).Mul(num.Int(1).Sub(distance))
	return node{distance: distance.Mid(), weight: weight}, err
}

// placeOf returns the u of the point that divides a panel into the given lengths.
func placeOf(left, right float64) float64 { return math.Asinh(math.Log(left/right) / 3) }
