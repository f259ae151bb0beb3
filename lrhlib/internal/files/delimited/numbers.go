package delimited

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// maxBits bounds all numbers of a file together: "1e9999" is short to write and long to hold.
const maxBits = 1 << 29

// Parser reads the numbers of one file, up to a limit on their total size.
type Parser struct {
	printed floatType
	bits    float64
}

// NewParser returns a parser for the given cells. It must see them all first,
// since only all together show whether they are typed decimals or printed floats.
func NewParser(rows ...[]string) *Parser { return &Parser{printed: printedType(rows)} }

// Exact returns the text of a number in a form that a [Parser] never takes for a printed float.
func Exact(text string) string {
	if strings.Contains(text, "/") || len(text) <= typedDigits || !isNumber(text) || !strings.ContainsAny(text, ".eEdD") {
		return text
	}
	// A fraction is always read exactly.
	return text + "/1"
}

var (
	// Fortran drops the E to make room for a third digit of the exponent.
	fortranExponent = Pattern(`^([-+]?[0-9]*\.[0-9]*)([-+][0-9]{3,4})$`)
	otherExponents  = strings.NewReplacer("–", "-", "−", "-", "*^", "e", "*10^", "e", "Q+", "e+", "Q-", "e-")
)

// standard rewrites the minus of word processors, and the exponents of Mathematica and Fortran.
func standard(text string) string {
	if strings.ContainsAny(text, "–−*Q") {
		text = otherExponents.Replace(text)
	}
	// A sign after a digit or a point, not after an e, is worth trying the pattern on.
	if sign := strings.LastIndexAny(text, "+-"); sign > 0 && text[sign-1] <= '9' {
		text = fortranExponent().ReplaceAllString(text, "${1}e$2")
	}
	return text
}

func isNumber(text string) bool {
	_, err := new(Parser).Parse(text)
	return err == nil
}

// Parse reads a number as [num.Parse] does, and also 1.5*^-3, 0.25-119 and 1.5`20.
func (p *Parser) Parse(text string) (x num.Num, err error) {
	switch plain := standard(text); {
	case text == "":
		return x, errors.New("an entry is empty")
	case text == "0" || text == "0.0":
		return x, nil // most of a large matrix
	case strings.Contains(text, "`"):
		x, err = parseMarked(plain)
	default:
		var printed bool
		if x, printed = p.printed.parse(plain); !printed {
			x, err = num.Parse(plain)
		}
	}
	if p.bits += x.Size(); p.bits > maxBits {
		return num.Num{}, fault.Limitf("the numbers together are past the limit of %d MiB", maxBits>>23)
	}
	return x, err
}

var marked = Pattern("^([-+]?[0-9.]+)(``?)(-?[0-9.]*)(e[-+]?[0-9]+)?$")

// parseMarked reads Mathematica's x` (a float64), x`p (p significant digits) and x“a (a decimals).
func parseMarked(text string) (num.Num, error) {
	errMark := fmt.Errorf("%.40q is not a number with a precision mark, such as 1.5`20", text)
	match := marked().FindStringSubmatch(text)
	if match == nil {
		return num.Num{}, errMark
	}
	x, err := num.Parse(match[1] + match[4])
	if err != nil {
		return x, err
	}
	if match[2]+match[3] == "`" {
		return num.FromFloat64(x.Float64())
	}
	digits, err := strconv.ParseFloat(match[3], 64)
	if err != nil || math.Abs(digits) > 10_000 {
		return num.Num{}, errMark
	}
	// The radius 10^−digits may be far below the range of a float64, so its power of two goes
	// apart.
	whole, fraction := math.Modf(-digits * math.Log2(10))
	radius := num.Ball(math.Exp2(fraction), 0).Scale(int(whole))
	if match[2] == "`" {
		radius = radius.Mul(x)
	}
	return x.Widen(radius), nil
}

// Numbers reads all cells of g.
func (g Grid) Numbers() ([][]num.Num, error) {
	decimalComma, err := g.usesDecimalComma()
	if err != nil {
		return nil, err
	}
	cells := make([][]string, len(g.Rows))
	for r, row := range g.Rows {
		if cells[r] = row.Cells; decimalComma {
			cells[r] = slices.Clone(row.Cells)
			for c, cell := range row.Cells {
				if strings.Count(cell, ",") == 1 {
					cells[r][c] = strings.Replace(cell, ",", ".", 1)
				}
			}
		}
	}
	parser := NewParser(cells...)
	numbers := make([][]num.Num, len(g.Rows))
	for r, row := range g.Rows {
		numbers[r] = make([]num.Num, len(row.Cells))
		for c, cell := range cells[r] {
			if numbers[r][c], err = parser.Parse(cell); err != nil {
				if r == 0 && len(g.Rows) > 1 && !slices.ContainsFunc(row.Cells, isNumber) && slices.ContainsFunc(row.Cells, IsWord) {
					return nil, row.Errorf("%.40q is not a number; if it is a heading, start the line with #", cell)
				}
				return nil, row.Errorf("%w", err)
			}
		}
	}
	return numbers, nil
}

// Whole reads a count or an index, also as arrays of floats write it: 3, 3.0 or 3.000e+00.
func Whole(text string) (int, bool) {
	if n, err := strconv.Atoi(text); err == nil {
		return n, 0 <= n && n < 1<<30
	}
	if len(text) > 40 {
		return 0, false
	}
	x, err := num.Parse(strings.TrimSuffix(text, ",0"))
	if r := x.Rat(); err == nil && r.IsInt() && r.Sign() >= 0 && r.Num().BitLen() <= 30 {
		return int(r.Num().Int64()), true
	}
	return 0, false
}

var thousands = Pattern(`^[-+−–]?[1-9][0-9]{0,2}([.,][0-9]{3})+$`)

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
			if !strings.Contains(cell, mark) || !LooksNumeric(cell) {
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
func (g Grid) usesDecimalComma() (bool, error) {
	comma, point := g.useOf(","), g.useOf(".")
	if comma.cell != "" && point.cell != "" && comma.cell != point.cell {
		return false, comma.row.Errorf("%.40q has a comma, but %.40q on line %d has a point; use one decimal mark, and none for thousands",
			comma.cell, point.cell, point.row.Line)
	}
	unusual := comma
	if g.Separator == ';' {
		unusual = point
	}
	if unusual.cell != "" && !unusual.decimal {
		return false, unusual.row.Errorf("the mark in %q may be decimal or may group thousands; remove it, or add a 0 to the decimals", unusual.cell)
	}
	return comma.cell != "", nil
}
