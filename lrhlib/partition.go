package lrh

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/typeset"
)

// Partition is a way to split a set, or a multiset, into cells that are not
// empty. The zero value has no cells.
type Partition struct {
	names alphabet
	cells []tree.Multiset
}

// Partitions returns S(B, n), the partitions into n cells of the elements B.
// Elements with the same name are alike, and each partition is listed once:
// Partitions(3, "a", "b", "c", "c") has four.
func Partitions(n int, elements ...string) []Partition {
	return must(PartitionsContext(DefaultContext(), n, elements...))
}

// PartitionsContext is [Partitions] under ctx.
func PartitionsContext(ctx context.Context, n int, elements ...string) (_ []Partition, err error) {
	defer catch(&err)
	names, whole, err := newAlphabet(elements)
	if err != nil {
		return nil, err
	}
	list, err := tree.Partitions(ctx, whole, n)
	var partitions []Partition
	for _, cells := range list {
		partitions = append(partitions, Partition{names, cells})
	}
	return partitions, err
}

// Cells returns the elements of each cell.
func (p Partition) Cells() [][]string {
	cells := make([][]string, len(p.cells))
	for i, cell := range p.cells {
		for _, kind := range cell.Elements() {
			cells[i] = append(cells[i], p.names[kind])
		}
	}
	return cells
}

// Fix returns |fix(π)|, the number of permutations of like elements that keep
// each cell.
func (p Partition) Fix() int {
	fix := 1
	for _, cell := range p.cells {
		fix *= cell.Perm()
	}
	return fix
}

// Stab returns |stab(π)|, the number of permutations of like elements that keep
// the partition, and may exchange its equal cells.
func (p Partition) Stab() int {
	stab, seen := p.Fix(), map[tree.Multiset]int{}
	for _, cell := range p.cells {
		seen[cell]++
		stab *= seen[cell]
	}
	return stab
}

func (p Partition) label() treeLabel {
	cells := make([]treeLabel, len(p.cells))
	for i, cell := range p.cells {
		cells[i] = p.names.cell(cell)
	}
	return braced(cells)
}

// String returns the partition as {{a},{b,c}}.
func (p Partition) String() string { return p.label().text }

// Latex returns the partition as a formula.
func (p Partition) Latex() string { return p.label().latex }

// alphabet holds the name of each kind of element in a multiset.
type alphabet []string

func newAlphabet(elements []string) (alphabet, tree.Multiset, error) {
	const longestName = 40
	var names alphabet
	kinds := make([]int, len(elements))
	for i, name := range elements[:min(len(elements), tree.MaxElements)] {
		if name == "" || utf8.RuneCountInString(name) > longestName {
			return nil, 0, fmt.Errorf("name %d must have from 1 to %d characters", i+1, longestName)
		}
		if kinds[i] = slices.Index(names, name); kinds[i] < 0 {
			kinds[i], names = len(names), append(names, name)
		}
	}
	whole, err := tree.NewMultiset(kinds)
	return names, whole, err
}

// element typesets b, b1 and b' as the paper does. Any other name is plain text.
func (a alphabet) element(kind int) treeLabel {
	name := a[kind]
	label := treeLabel{strconv.Quote(name), name, typeset.Math(name)}
	letter, rest := name[:1], name[1:]
	if lower := name[0] | 0x20; lower < 'a' || lower > 'z' {
		return label
	}
	if n, err := strconv.Atoi(rest); err == nil && n >= 0 && rest == strconv.Itoa(n) {
		label.text, label.latex = letter+poly.Subscript(n), letter+"_{"+rest+"}"
	} else if strings.Trim(rest, "'") == "" {
		label.text, label.latex = strings.ReplaceAll(name, "'", "′"), name
	}
	return label
}

func (a alphabet) cell(cell tree.Multiset) treeLabel {
	var elements []treeLabel
	for _, kind := range cell.Elements() {
		elements = append(elements, a.element(kind))
	}
	return braced(elements)
}

func integerLabel(n int) treeLabel {
	text := strconv.Itoa(n)
	return treeLabel{text, text, text}
}

func integerSet(integers []int) treeLabel {
	labels := make([]treeLabel, len(integers))
	for i, n := range integers {
		labels[i] = integerLabel(n)
	}
	return braced(labels)
}

// braced writes a multiset. Its key does not depend on the order of the elements.
func braced(elements []treeLabel) treeLabel {
	var keys, texts, formulas []string
	for _, e := range elements {
		keys, texts, formulas = append(keys, e.key), append(texts, e.text), append(formulas, e.latex)
	}
	slices.Sort(keys)
	return treeLabel{"{" + strings.Join(keys, ",") + "}", "{" + strings.Join(texts, ",") + "}", `\{` + strings.Join(formulas, ",") + `\}`}
}
