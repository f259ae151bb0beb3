package delimited

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
)

// maxBits bounds all numbers of a file together: "1e9999" is short to write and long to hold.
const maxBits = 1 << 29

// Budget reads the numbers of one file, up to a limit on their total size.
type Budget struct {
	bits float64
}

// Parse reads a number exactly. Beyond [num.Parse] it takes the dash that word
// processors make of a minus, and Mathematica's 1.5*^-3.
func (b *Budget) Parse(text string) (num.Num, error) {
	if text == "" {
		return num.Num{}, errors.New("an entry is empty")
	}
	x, err := num.Parse(strings.ReplaceAll(strings.ReplaceAll(text, "–", "-"), "*^", "e"))
	if b.bits += x.Size(); b.bits > maxBits {
		return num.Num{}, errors.New("the numbers together are past the limit of 64 MiB")
	}
	return x, err
}

// Numbers reads all cells of g, which came from a sheet with the given separator.
func (g Grid) Numbers(separator rune) ([][]num.Num, error) {
	decimalComma, err := g.usesDecimalComma(separator)
	if err != nil {
		return nil, err
	}
	var budget Budget
	numbers := make([][]num.Num, len(g.Rows))
	for r, row := range g.Rows {
		numbers[r] = make([]num.Num, len(row.Cells))
		for c, cell := range row.Cells {
			if decimalComma && strings.Count(cell, ",") == 1 {
				cell = strings.Replace(cell, ",", ".", 1)
			}
			if numbers[r][c], err = budget.Parse(cell); err != nil {
				return nil, row.Errorf("%w", err)
			}
		}
	}
	return numbers, nil
}

var thousands = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+−–]?[1-9][0-9]{0,2}([.,][0-9]{3})+$`)
})

// markUse is how a file uses the comma or the point in its numbers.
type markUse struct {
	row     Row
	cell    string // the first with the mark; "" if there is none
	decimal bool   // somewhere the mark cannot be one that groups thousands
}

func (g Grid) useOf(mark string) markUse {
	var use markUse
	for _, row := range g.Rows {
		for _, cell := range row.Cells {
			if !strings.Contains(cell, mark) {
				continue
			}
			if use.cell == "" {
				use.row, use.cell = row, cell
			}
			if use.decimal = !thousands().MatchString(cell); use.decimal {
				return use
			}
		}
	}
	return use
}

// usesDecimalComma refuses to guess at 1,234 or 1.234 where the separator makes
// the other mark the usual decimal one and no other number settles it.
func (g Grid) usesDecimalComma(separator rune) (bool, error) {
	comma, point := g.useOf(","), g.useOf(".")
	if comma.cell != "" && point.cell != "" && comma.cell != point.cell {
		return false, comma.row.Errorf("%.40q has a comma, but %.40q on line %d has a point; use one decimal mark, and none for thousands",
			comma.cell, point.cell, point.row.Line)
	}
	unusual := comma
	if separator == ';' {
		unusual = point
	}
	if unusual.cell != "" && !unusual.decimal {
		return false, unusual.row.Errorf("the mark in %q may be decimal or may group thousands; remove it, or add a 0 to the decimals", unusual.cell)
	}
	return comma.cell != "", nil
}
