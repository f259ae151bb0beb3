package tree

import (
	"slices"
	"strconv"
	"strings"
)

// Canonical returns a text that two trees share exactly when they are
// isomorphic, and the number of automorphisms. Isomorphisms keep the kinds of
// the vertices and their labels, which may be nil.
//
// It is the algorithm of Aho, Hopcroft and Ullman, rooted at the centre, which grows
// the trees with 14 ends twice as fast as the general search of package graph.
func (t Tree) Canonical(labels []string) (code string, aut int) {
	if t.Len() == 0 {
		return "", 1
	}
	neighbours := t.Neighbours()
	aut = 1
	join := func(codes []string) string {
		slices.Sort(codes) // r equal branches can be permuted in r! ways
		aut *= runOrders(len(codes), func(i int) bool { return i > 0 && codes[i] == codes[i-1] })
		return strings.Join(codes, "")
	}
	var encode func(v, from int) string
	encode = func(v, from int) string {
		var branches []string
		for _, u := range neighbours[v] {
			if u != from {
				branches = append(branches, encode(u, v))
			}
		}
		name := "ojx"[t.Kinds[v]:][:1]
		if labels != nil {
			name += strconv.Quote(labels[v])
		}
		if branches == nil {
			return name
		}
		return name + "(" + join(branches) + ")"
	}
	path := t.LongestPath()
	a, b := path[(len(path)-1)/2], path[len(path)/2]
	if a == b { // the centre, which automorphisms fix, is a vertex or else a line
		code = encode(a, -1)
	} else {
		code = "=" + join([]string{encode(a, b), encode(b, a)})
	}
	return code, aut
}
