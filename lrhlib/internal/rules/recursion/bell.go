package recursion

import (
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/typeset"
)

// BellTerm is Coefficient · H_{Parts[0]} ⋯ H_{Parts[k−1]}, with ascending parts.
type BellTerm struct {
	Coefficient *big.Rat
	Parts       []int
}

// Bell returns the terms of the modified Bell polynomial B̌_{mk} of (16) that
// have no part below least. k!·B̌_{mk} is the sum over the ordered ways to write
// m in k parts, so a partition counts 1/Π(repeats of a part)!.
func Bell(m, k, least int) []BellTerm {
	var terms []BellTerm
	var extend func(parts []int, rest, least int)
	extend = func(parts []int, rest, least int) {
		if len(parts) == k {
			if rest == 0 {
				terms = append(terms, BellTerm{inverseRepeats(parts), slices.Clone(parts)})
			}
			return
		}
		// The parts ascend, so each of those still to come is at least this one.
		for part := least; part*(k-len(parts)) <= rest; part++ {
			extend(append(parts, part), rest-part, part)
		}
	}
	extend(nil, m, least)
	return terms
}

func inverseRepeats(parts []int) *big.Rat {
	product, repeats := big.NewRat(1, 1), int64(1)
	for i := 1; i < len(parts); i++ {
		if repeats++; parts[i] != parts[i-1] {
			repeats = 1
		}
		product.Mul(product, big.NewRat(1, repeats))
	}
	return product
}

// bellDot returns B̌_{mk}(h)·w, for w symmetric in its last k roots. Parts below
// least are left out, and prune is applied after each contraction.
func (r *run) bellDot(w sum, m, k, least int, h []sum, prune func(sum) sum) []sum {
	var products []sum
	for _, term := range Bell(m, k, least) {
		if slices.ContainsFunc(term.Parts, func(part int) bool { return len(h[part].Terms) == 0 }) {
			continue
		}
		product := w
		for _, part := range term.Parts { // the small ones first, while w has most terms
			if product = prune(r.dot(product, h[part])); len(product.Terms) == 0 {
				break
			}
		}
		if len(product.Terms) > 0 {
			products = append(products, product.Scale(term.Coefficient))
		}
	}
	return products
}

func keepAll(s sum) sum { return s }

// Formula returns the term as one of a sum, such as (1/2)H₁H₂².
func (t BellTerm) Formula() typeset.Formula {
	f := typeset.Rat(t.Coefficient)
	if !t.Coefficient.IsInt() {
		f.Text = "(" + f.Text + ")"
	} else if len(t.Parts) > 0 { // the coefficient is 1 over a product of factorials
		f.Text, f.Latex = "", ""
	}
	for rest := t.Parts; len(rest) > 0; {
		// The parts ascend, so the first larger one ends the run of equal ones.
		power, _ := slices.BinarySearch(rest, rest[0]+1)
		h := typeset.Indexed("H", rest[0])
		if power > 1 {
			h.Text, h.Latex = h.Text+typeset.Superscript(power), fmt.Sprintf("%s^{%d}", h.Latex, power)
		}
		f.Text, f.Latex, f.Width, rest = f.Text+h.Text, f.Latex+h.Latex, f.Width+3, rest[power:]
	}
	return f
}
