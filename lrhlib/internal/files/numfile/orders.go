package numfile

import (
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

// numbersRows reports whether a heading may stand over indices. Those that are
// not index headings also name other things, and count only over whole numbers.
func numbersRows(heading string) bool {
	return delimited.IsIndexHeading(heading) || slices.Contains([]string{"l", "L", "ℓ", "k", "i", "degree", "exponent"}, heading)
}

func (t table) isHeadedAsIndex(c int) bool {
	heading := t.heading(c)
	if !numbersRows(heading) || delimited.IsIndexHeading(heading) {
		return numbersRows(heading)
	}
	if c == 0 {
		return t.Width() > 1
	}
	// In "x,k" or ",k" the k is the value, if the first column can be the index.
	_, err := t.wholeNumbers(c)
	return err == nil && (t.Width() > 2 || !isProgression(t.Column(0)))
}

func (t table) holdsPowers(c int) bool {
	_, variable, _ := parseLabels(t.Column(c))
	return variable != ""
}

func (t table) columnName(c int) string {
	if c == 0 {
		return "the first column"
	}
	if t.heading(c) == "" {
		return fmt.Sprint("column ", c+1)
	}
	return fmt.Sprintf("the column %.20q", t.heading(c))
}

// findIndices takes the indices of l from the column that is headed as such or
// holds powers, or else from the first. It refuses to pass over another that may hold them.
func (t table) findIndices(chosen int, want request, l *list) (err error) {
	var marked []int
	for c := range t.Width() {
		if c != chosen && (t.isHeadedAsIndex(c) || want.series && t.holdsPowers(c)) {
			marked = append(marked, c)
		}
	}
	if len(marked) > 1 {
		marked = t.likeliest(marked)
	}
	column := 0
	switch {
	case len(marked) > 1:
		return t.Rows[0].Errorf("both %s and %s may number the rows; head the right one \"order\" or \"site\"", t.columnName(marked[0]), t.columnName(marked[1]))
	case len(marked) == 1:
		column = marked[0]
	case t.HasBareIndex() && t.heading(1) == "0" && t.Width() == 3 && chosen == 2:
		column = 1 // pandas' table of pairs
	}
	if column != chosen {
		if err = t.readIndices(column, want, l); err == nil && want.series {
			_, err = l.byOrder()
		}
		if err != nil && (len(marked) > 0 || want.column == "" || t.mayHoldOrders(column)) {
			return err
		}
		if err != nil {
			l.indices = nil
			l.warn(t.Rows[0], "no column holds orders, so the rows are taken for the orders 0, 1, …")
		}
	}
	// Indices that merely count the rows are weak evidence against a column that counts otherwise.
	if heading := strings.ToLower(t.heading(column)); l.indices == nil || column == 0 && t.HasBareIndex() || heading == "index" {
		for c := range t.Width() {
			if other, _ := t.wholeNumbers(c); c != chosen && c != column && isProgression(t.Column(c)) && !slices.Equal(other, l.orCounted()) {
				return t.Rows[0].Errorf("%s may number the rows; if it does, head it \"order\" or \"site\", and else remove it", t.columnName(c))
			}
		}
	}
	if want.series && column == 0 && t.HasBareIndex() && t.Rows[0].Quoted && l.indices != nil && l.indices[0] == 1 {
		l.warn(t.Rows[0], "the first column is taken for the orders, from 1; if it is R's row names, write the file with row.names=FALSE")
	}
	return nil
}

// orCounted returns the indices, which are 0, 1, … if the file has none.
func (l list) orCounted() []int {
	if l.indices != nil {
		return l.indices
	}
	indices := make([]int, len(l.values))
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// likeliest narrows down several columns that are marked as indices.
func (t table) likeliest(columns []int) []int {
	for _, c := range columns {
		if heading := strings.ToLower(t.heading(c)); heading == "order" || heading == "site" {
			return []int{c}
		}
	}
	var kept []int
	var seen [][]int
	for _, c := range columns {
		// The "index" is what pandas' reset_index leaves, and a constant n is a parameter.
		indices, _, ok := parseLabels(t.Column(c))
		if ok && t.heading(c) != "index" && (len(indices) == 1 || indices[0] != indices[1]) &&
			!slices.ContainsFunc(seen, func(other []int) bool { return slices.Equal(other, indices) }) {
			kept, seen = append(kept, c), append(seen, indices)
		}
	}
	if kept == nil {
		return columns[:1]
	}
	return kept
}

// readIndices reads column c. Names of sites leave the values in the order of the rows.
func (t table) readIndices(c int, want request, l *list) (err error) {
	cells := t.Column(c)
	l.indexName = t.columnName(c)
	if !slices.ContainsFunc(cells, delimited.IsWord) {
		l.indices, err = t.wholeNumbers(c)
		return err
	}
	if !want.series {
		if i := firstRepeat(cells); i >= 0 {
			return t.Rows[i].Errorf("%s must name the sites, but it holds %.40q twice", l.indexName, cells[i])
		}
		return nil
	}
	orders, variable, ok := parseLabels(cells)
	if !ok {
		r := 0
		for r < len(cells)-1 {
			if _, _, ok := parseLabels([]string{cells[r], cells[len(cells)-1]}); !ok {
				break
			}
			r++
		}
		return t.Rows[r].Errorf("the label %.40q does not give an order; write 4, K^4 or c4, or remove the labels", cells[r])
	}
	if i := firstRepeat(orders); i >= 0 {
		return t.Rows[i].Errorf("order %d comes twice", orders[i])
	}
	l.indices, l.variable = orders, variable
	return nil
}

func firstRepeat[T comparable](values []T) int {
	seen := map[T]bool{}
	return slices.IndexFunc(values, func(value T) bool {
		defer func() { seen[value] = true }()
		return seen[value]
	})
}

func (t table) wholeNumbers(c int) ([]int, error) {
	indices := make([]int, len(t.Rows))
	for r, row := range t.Rows {
		var ok bool
		if indices[r], ok = delimited.Whole(row.Cells[c]); row.Cells[c] == "" {
			return nil, row.Errorf("an entry is empty")
		} else if !ok {
			return nil, row.Errorf("%s must number the rows, but it holds %.40s", t.columnName(c), row.Cells[c])
		}
	}
	if r := firstRepeat(indices); r >= 0 {
		return nil, t.Rows[r].Errorf("%s must number the rows, but it holds %d twice", t.columnName(c), indices[r])
	}
	return indices, nil
}

// mayHoldOrders reports whether most of column c is labels or whole numbers near
// its middle one, so that it is more likely damaged orders than another series.
func (t table) mayHoldOrders(c int) bool {
	likely := 0
	middle, _ := delimited.Whole(t.Rows[len(t.Rows)/2].Cells[c])
	for _, cell := range t.Column(c) {
		if n, ok := delimited.Whole(cell); ok && max(n-middle, middle-n) <= maxStep*len(t.Rows) || delimited.IsWord(cell) && strings.ContainsAny(cell, "0123456789") {
			likely++
		}
	}
	return 3*likely > 2*len(t.Rows)
}

// isProgression reports whether cells are whole numbers that rise as orders do.
func isProgression(cells []string) bool {
	previous, step := 0, 0
	for i, cell := range cells {
		n, ok := delimited.Whole(cell)
		if i == 1 {
			step = n - previous
		}
		if !ok || i > 0 && (n-previous != step || step < 1 || step > maxStep) {
			return false
		}
		previous = n
	}
	return len(cells) > 1
}

var (
	superscript = delimited.Pattern(`[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	plainDigits = strings.NewReplacer(strings.Fields("⁰ 0 ¹ 1 ² 2 ³ 3 ⁴ 4 ⁵ 5 ⁶ 6 ⁷ 7 ⁸ 8 ⁹ 9 ₀ 0 ₁ 1 ₂ 2 ₃ 3 ₄ 4 ₅ 5 ₆ 6 ₇ 7 ₈ 8 ₉ 9 ** ^")...)
	// powerLabel is K, K^4, K^{4} or O(K^4), and countedLabel c4, a(4), n=4 or "order 4".
	powerLabel   = delimited.Pattern(`^\$?(?:O\()?\\?(\pL+)(?:\^[({]?(\d+)[)}]?)?\)?\$? ?[:=]?$`)
	countedLabel = delimited.Pattern(`^(\pL(?:[\pL\d_]*[\pL_])?|\pL[\pL\d_]*[ (\[{=]+|)(\d+)[)\]}]? ?[:=]?$`)
)

// parseLabels reads orders from labels of one family. The variable is "" unless they are powers.
func parseLabels(labels []string) (orders []int, variable string, ok bool) {
	plain := func(label string) string { return plainDigits.Replace(superscript().ReplaceAllString(label, "^$0")) }
	// One ^ makes all labels powers, among which K is order 1 and "1" is order 0.
	powers := slices.ContainsFunc(labels, func(label string) bool { return delimited.IsWord(label) && strings.Contains(plain(label), "^") })
	family := ""
	for i, label := range labels {
		var match []string
		switch order, whole := delimited.Whole(label); {
		case whole && !powers:
			match = []string{"", "", fmt.Sprint(order)}
		case !powers:
			match = countedLabel().FindStringSubmatch(plain(label))
		case label == "1" || label == "const":
			orders = append(orders, 0)
			continue
		default:
			if match = powerLabel().FindStringSubmatch(plain(label)); match != nil && match[2] == "" {
				match[2] = "1"
			}
		}
		if match == nil || (family != "" || i > 0 && !powers) && match[1] != family {
			return nil, "", false
		}
		order, whole := delimited.Whole(match[2])
		if !whole {
			return nil, "", false
		}
		orders, family = append(orders, order), match[1]
	}
	if powers {
		variable = family
	}
	return orders, variable, len(labels) > 0
}
