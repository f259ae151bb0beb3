package treesum

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/typeset"
)

// Tree is a tree whose vertices may carry labels.
type Tree struct {
	tree.Tree
	Labels []typeset.Formula // one for each vertex, or nil
	keys   []string          // equal for equal labels, however their elements are ordered
}

func newTree(t tree.Tree) Tree {
	return Tree{t, make([]typeset.Formula, t.Len()), make([]string, t.Len())}
}

// Texts returns the label of each vertex, or "" where there is none.
func (t Tree) Texts() []string {
	texts := make([]string, t.Len())
	for v, label := range t.Labels {
		texts[v] = label.Text
	}
	return texts
}

// String returns the tree on one line.
func (t Tree) String() string { return t.Notation(t.Texts()) }

// Canonical is [tree.Tree.Canonical] under the labels of t.
func (t Tree) Canonical() (code string, aut int) {
	keys := make([]string, t.Len())
	copy(keys, t.keys)
	return t.Tree.Canonical(keys)
}

// Alphabet holds the name of each kind of element in a multiset.
type Alphabet []string

// NewAlphabet returns the kinds among the elements, and their multiset.
func NewAlphabet(elements []string) (Alphabet, tree.Multiset, error) {
	const longestName = 40
	var names Alphabet
	kinds := make([]int, len(elements))
	for i, name := range elements[:min(len(elements), tree.MaxElements)] {
		if name == "" || utf8.RuneCountInString(name) > longestName {
			return nil, 0, fault.LimitIf(name != "", "name %d must have from 1 to %d characters", i+1, longestName)
		}
		if kinds[i] = slices.Index(names, name); kinds[i] < 0 {
			kinds[i], names = len(names), append(names, name)
		}
	}
	whole, err := tree.NewMultiset(kinds)
	return names, whole, err
}

// Names returns the names of the elements of a cell.
func (a Alphabet) Names(cell tree.Multiset) (names []string) {
	for _, kind := range cell.Elements() {
		names = append(names, a[kind])
	}
	return names
}

// Set returns a cell as {b,b′}.
func (a Alphabet) Set(cell tree.Multiset) typeset.Formula { return set(a.Names(cell), element) }

func set[T any](elements []T, write func(T) typeset.Formula) typeset.Formula {
	written := make([]typeset.Formula, len(elements))
	for i, e := range elements {
		written[i] = write(e)
	}
	return typeset.Braced(written...)
}

// Partition returns the cells as {{a},{b,c}}.
func (a Alphabet) Partition(cells []tree.Multiset) typeset.Formula { return set(cells, a.Set) }

// element typesets b, b1 and b' as the paper does. Any other name is plain text.
func element(name string) typeset.Formula {
	// The bit 0x20 makes an ASCII letter lower case.
	if lower, rest := name[0]|0x20, name[1:]; 'a' <= lower && lower <= 'z' {
		if n, err := strconv.Atoi(rest); err == nil && n >= 0 && rest == strconv.Itoa(n) {
			return typeset.Indexed(name[:1], n)
		} else if strings.Trim(rest, "'") == "" {
			return typeset.New(strings.ReplaceAll(name, "'", "′"), name)
		}
	}
	return typeset.New(name, typeset.Math(name))
}
