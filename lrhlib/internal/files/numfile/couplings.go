package numfile

import (
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
)

// couplings is a table of rows "i j J", the usual form of a spin glass.
type couplings struct {
	table
	from, to, value int            // the columns; value is −1 if several may be it
	headed          bool           // the headings call the rows couplings
	countLine       *delimited.Row // "sites couplings", "sites sites couplings", or one of the two

	skipsSites bool // set by matrix: some site has no coupling
	warnings   []error
}

var couplingHeadings = []string{"J", "Jij", "J_ij", "coupling", "weight", "value", "val", "data", "hopping", "w", "ell"}

func isCouplingHeading(heading string) bool {
	return heading != "j" && slices.ContainsFunc(couplingHeadings, func(name string) bool { return strings.EqualFold(name, heading) })
}

// couplings returns the file as such a table, if it has the shape of one.
func (c content) couplings() (*couplings, bool) {
	l := &couplings{from: 0, to: 1, value: 2}
	switch {
	case c.grid != nil:
		l.Grid = *c.grid
	case c.sheet == nil && len(c.values[0]) == 3:
		l.table = binaryTable(c.values)
	case c.sheet == nil || !l.readSheet(*c.sheet):
		return nil, false
	}
	if l.HasBareIndex() && l.Width() > 3 {
		l.from, l.to, l.value = 1, 2, 3
	}
	// Headings such as u and v may instead name the sites of a matrix, and then start its rows too.
	if from, to, ok := delimited.EndColumns(l.Headings); ok && l.Width() > 2 && (!l.IsLabelled() || !slices.Contains(l.Column(0), l.Headings[to])) {
		l.from, l.to, l.headed = from, to, true
		l.value = l.valueBesideEnds()
		return l, true
	}
	shaped := l.Width() == l.value+1
	// The columns are "J i j".
	if shaped && isCouplingHeading(l.heading(l.from)) && !isCouplingHeading(l.heading(l.value)) {
		l.from, l.to, l.value = l.to, l.value, l.from
	}
	// The rows of a matrix may have names too, but then numbers stand beside them.
	return l, shaped && (!l.IsLabelled() || l.from > 0)
}

// readSheet sets the count line aside, and reports whether the rest is a grid.
func (l *couplings) readSheet(s delimited.Sheet) bool {
	s.Rows = slices.Clone(s.Rows)
	for i, row := range s.Rows {
		if attributes, ok := delimited.Attributes(row.Cell(2)); ok && len(row.Cells) == 3 {
			s.Rows[i].Cells = []string{row.Cells[0], row.Cells[1], couplingAmong(attributes, row.Cells[2])}
		}
	}
	// Look below any titles for whole numbers that cannot be a coupling: fewer than three, or
	// "n n m", which would couple a site to itself.
	for i, row := range s.Rows[:len(s.Rows)-1] {
		counts := strings.Fields(strings.Join(row.Cells, " "))
		if wholes, _, _ := parseLabels(counts); wholes != nil && wholes[0] > 0 && !slices.ContainsFunc(counts, delimited.IsWord) &&
			!slices.Contains(row.Cells, "") && row.Trailing == 0 && (len(wholes) < 3 || len(wholes) == 3 && wholes[0] == wholes[1] && wholes[0] > 1) {
			row.Cells = counts
			l.countLine, s.Rows = &row, slices.Delete(s.Rows, i, i+1)
			break
		}
		if _, _, headed := delimited.EndColumns(row.Cells); headed || !delimited.IsTitle(row.Cells) {
			break
		}
	}
	var err error
	if l.Grid, err = s.Grid(""); err != nil {
		return false
	}
	for _, comment := range s.Comments(l.Rows[0].Line) {
		if _, _, ok := delimited.EndColumns(comment.Cells); ok && l.Headings == nil && len(comment.Cells) == l.Width() {
			l.Headings = comment.Cells
		}
	}
	if l.Width() == 3 && l.startsWithColumnNumbers() {
		// "0,1,2" may be a coupling or pandas' headings. It is the headings if the pair comes
		// again.
		repeated := slices.ContainsFunc(l.Rows[1:], func(r delimited.Row) bool { return r.Cells[0] == "0" && r.Cells[1] == "1" })
		if repeated {
			l.table = l.withFirstRowAsHeadings()
		} else {
			l.warnings = append(l.warnings, l.Rows[0].Errorf(`"0,1,2" is read as a coupling, but pandas writes it over columns without names; head the columns i,j,J`))
		}
	}
	return true
}

// couplingAmong returns the attribute of a networkx edge that is its coupling, or else the cell, to be refused.
func couplingAmong(attributes map[string]string, cell string) string {
	var found []string
	for name, value := range attributes {
		if isCouplingHeading(name) || len(attributes) == 1 {
			found = append(found, value)
		}
	}
	if len(found) != 1 {
		return cell
	}
	return found[0]
}

func (l *couplings) valueBesideEnds() int {
	var others, named []int
	for c, heading := range l.Headings {
		if c != l.from && c != l.to && (c > 0 || !l.HasBareIndex()) && (l.Width() == 3 || !l.isText(c)) {
			if others = append(others, c); isCouplingHeading(heading) {
				named = append(named, c)
			}
		}
	}
	// Take the only other column of numbers, or else the only one headed as a coupling.
	for _, columns := range [][]int{others, named} {
		if len(columns) == 1 {
			return columns[0]
		}
	}
	return -1
}

// matrix returns the symmetric matrix with ℓ_ij = ℓ_ji = J. Each pair is listed
// once, or each in both directions. Anything between may be two bonds that add,
// as on a periodic lattice of length 2, or may be one; so it is refused.
func (l *couplings) matrix() ([][]num.Num, error) {
	if l.value < 0 {
		return nil, l.Rows[0].Errorf("the headings %.20q do not say which column holds the couplings; head it J", l.Headings)
	}
	values, err := l.numbers(l.value)
	if err != nil {
		return nil, err
	}
	pairs, n, err := l.sites()
	if err != nil {
		return nil, err
	}
	rows, err := zeros(n, n)
	if err != nil {
		return nil, err
	}
	listed := map[[2]int]int{}
	for r, pair := range pairs {
		if earlier, twice := listed[pair]; twice {
			return nil, l.Rows[r].Errorf("these sites are also coupled on %s; list their sum once", l.Rows[earlier].Place())
		}
		if pair[0] == pair[1] && !values[r].IsZero() {
			return nil, l.Rows[r].Errorf("the site %.20s is coupled to itself; a field goes into a file of its own", l.Rows[r].Cells[l.from])
		}
		listed[pair] = r
	}
	// Remember a row of each style, to name in the error if the file mixes them. Mirrored
	// floats may differ by rounding, which the system judges later.
	once, both := -1, -1
	for r, pair := range pairs {
		x, y := pair[0], pair[1]
		mirror, mirrored := listed[[2]int{y, x}]
		switch rows[x][y] = values[r]; {
		case x == y:
		case !mirrored:
			once, rows[y][x] = r, values[r]
		case values[r].IsExact() && values[mirror].IsExact() && values[r].Cmp(values[mirror]) != 0:
			return nil, l.Rows[mirror].Errorf("these sites have another coupling on %s", l.Rows[r].Place())
		default:
			both = r
		}
	}
	if once >= 0 && both >= 0 {
		return nil, l.Rows[both].Errorf("this pair is listed in both directions, but that on %s in one; list each pair once, with its sum", l.Rows[once].Place())
	}
	return rows, nil
}

// sites numbers the ends of each coupling from 0, and returns how many sites
// there are. Numbers count from 0 if one is 0, and else from 1. Names count in
// the order in which they first appear.
func (l *couplings) sites() (pairs [][2]int, n int, err error) {
	isNamed := func(r delimited.Row) bool {
		return delimited.IsWord(r.Cells[l.from]) || delimited.IsWord(r.Cells[l.to])
	}
	// Sites are names only if every row has one, so that a damaged number is reported.
	named := !slices.ContainsFunc(l.Rows, func(r delimited.Row) bool { return !isNamed(r) })
	names, used, start := map[string]int{}, map[int]bool{}, 1
	for _, row := range l.Rows {
		var pair [2]int
		for end, cell := range []string{row.Cells[l.from], row.Cells[l.to]} {
			site, ok := delimited.Whole(cell)
			if named {
				if _, known := names[cell]; !known {
					names[cell] = len(names)
				}
				site, ok = names[cell], strings.Trim(cell, "=:-<>") != ""
			}
			if !ok {
				return nil, 0, row.Errorf("%.20q is not the number of a site", cell)
			}
			pair[end], used[site], start, n = site, true, min(start, site), max(n, site+1)
		}
		pairs = append(pairs, pair)
	}
	for r := range pairs {
		pairs[r] = [2]int{pairs[r][0] - start, pairs[r][1] - start}
	}
	n -= start
	declared, err := l.declaredSites(n)
	l.skipsSites = len(used) < declared
	switch {
	case l.countLine == nil && l.skipsSites:
		l.warnings = append(l.warnings, l.Rows[0].Errorf("the sites are numbered from %d to %d, but only %d of them have couplings", start, start+n-1, len(used)))
	case start == 1 && declared > n:
		l.warnings = append(l.warnings, l.countLine.Errorf("neither site 0 nor site %d has a coupling; the sites are taken to count from 1", declared))
	}
	return pairs, declared, err
}

// declaredSites holds the count line to a list that needs so many sites.
func (l *couplings) declaredSites(needed int) (int, error) {
	if l.countLine == nil {
		return needed, nil
	}
	counts, _, _ := parseLabels(l.countLine.Cells)
	sites, listed := counts[0], counts[len(counts)-1]
	switch {
	case len(counts) == 1 && listed == len(l.Rows):
		return needed, nil
	case len(counts) > 1 && listed != len(l.Rows):
		return 0, l.countLine.Errorf("this is not a coupling, and as a count line it announces %d couplings, but %d follow", listed, len(l.Rows))
	case sites < needed:
		return 0, l.countLine.Errorf("this is not a coupling, and as a count line it announces %d sites, but the couplings need %d", sites, needed)
	case len(counts) == 1 && sites > needed:
		return 0, l.countLine.Errorf("%d is neither the number of couplings nor that of the sites which have any; write both: \"%d %d\"", sites, sites, len(l.Rows))
	}
	return sites, nil
}
