package tree

import (
	"slices"
	"strings"
)

// Notation writes the tree on one line, along a longest path, with side branches
// in brackets: ○–∗(○)–○. A vertex shows its label if it has one, and otherwise
// ○ for a circle, ∗ for a junction and · for an end. labels may be nil.
func (t Tree) Notation(labels []string) string {
	if t.Len() == 0 {
		return "empty tree"
	}
	neighbours, path := t.Neighbours(), t.LongestPath()
	if labels != nil && labels[path[len(path)-1]] < labels[path[0]] {
		slices.Reverse(path)
	}
	var out strings.Builder
	var write func(v, from int)
	write = func(v, from int) {
		if labels != nil && labels[v] != "" {
			out.WriteString(labels[v])
		} else {
			out.WriteString([...]string{Circle: "○", Junction: "∗", End: "·"}[t.Kinds[v]])
		}
		onward := slices.DeleteFunc(slices.Clone(neighbours[v]), func(u int) bool { return u == from })
		if len(onward) == 0 {
			return
		}
		// Go on along the longest path, or on a side branch with its first vertex.
		main := onward[max(0, slices.IndexFunc(onward, func(u int) bool { return slices.Contains(path, u) }))]
		for _, u := range onward {
			if u != main {
				out.WriteString("(")
				write(u, v)
				out.WriteString(")")
			}
		}
		out.WriteString("–")
		write(main, v)
	}
	write(path[0], -1)
	return out.String()
}
