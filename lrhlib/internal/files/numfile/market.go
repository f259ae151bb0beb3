package numfile

import (
	"context"
	"errors"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/progress"
)

func isMarket(text string) bool {
	const banner = "%%matrixmarket"
	text = strings.TrimLeft(text, "\ufeff \t\r\n")
	return strings.EqualFold(text[:min(len(text), len(banner))], banner)
}

// readMarket reads NIST's Matrix Market exchange format. After the banner and a
// line of sizes come "row column value", counted from 1, or all values by columns.
// A symmetric or skew-symmetric matrix lists one triangle.
func readMarket(ctx context.Context, text string) (content, error) {
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	// Padding lets a short banner fail the test below.
	banner := append(strings.Fields(strings.ToLower(first)), "", "", "", "")
	layout, field, symmetry := banner[2], banner[3], banner[4]
	if banner[1] != "matrix" || layout != "coordinate" && layout != "array" || !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, symmetry) ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, field) {
		return content{}, errors.New(`line 1: only real matrices of Matrix Market are read, such as "%%MatrixMarket matrix coordinate real symmetric"`)
	}
	sheet, err := delimited.Split(text)
	if err != nil {
		return content{}, err
	}
	sparse, head := layout == "coordinate", sheet.Rows[0]
	sizes, _, _ := parseLabels(head.Cells)
	if sparse && len(sizes) != 3 || !sparse && len(sizes) != 2 || symmetry != "general" && sizes[0] != sizes[1] {
		return content{}, head.Errorf("%.40q does not give the size of a %s matrix in the layout %s", strings.Join(head.Cells, " "), symmetry, layout)
	}
	rows, err := zeros(sizes[0], sizes[1])
	if err != nil {
		return content{}, err
	}
	entries := table{Grid: delimited.Grid{Rows: sheet.Rows[1:], Separator: sheet.Separator}}
	places, width := marketPlaces(sizes, symmetry), 1
	count := len(places)
	if sparse {
		if count, width = sizes[2], 3; field == "pattern" {
			width = 2
		}
	}
	if len(entries.Rows) != count {
		return content{}, head.Errorf("%d entries are announced, but %d follow", count, len(entries.Rows))
	}
	for _, row := range entries.Rows {
		if len(row.Cells) != width {
			return content{}, row.Errorf("%d numbers, but an entry has %d", len(row.Cells), width)
		}
		if sparse {
			x, _ := delimited.Whole(row.Cells[0])
			y, _ := delimited.Whole(row.Cells[1])
			if x < 1 || x > sizes[0] || y < 1 || y > sizes[1] {
				return content{}, row.Errorf("(%.20s, %.20s) lies outside the matrix, whose rows and columns count from 1", row.Cells[0], row.Cells[1])
			}
			places = append(places, [2]int{x - 1, y - 1})
		}
	}
	// The field "pattern" lists only the places of ones.
	values := slices.Repeat([]num.Num{num.Int(1)}, count)
	if width != 2 {
		if values, err = entries.numbers(width - 1); err != nil {
			return content{}, err
		}
	}
	listed, warned := map[[2]int]bool{}, !sparse
	for i, place := range places {
		x, y := place[0], place[1]
		if sparse && symmetry != "general" && x != y && listed[[2]int{y, x}] {
			return content{}, entries.Rows[i].Errorf("a %s matrix lists one triangle, but this entry is also listed mirrored", symmetry)
		}
		if listed[place] && !warned {
			progress.Warn(ctx, "%v", entries.Rows[i].Errorf("entries that are listed twice are added, as SciPy does"))
			warned = true
		}
		if rows[x][y] = rows[x][y].Add(values[i]); sparse {
			listed[place] = true
		}
		if symmetry == "symmetric" {
			rows[y][x] = rows[x][y]
		} else if symmetry == "skew-symmetric" && x != y {
			rows[y][x] = rows[x][y].Neg()
		}
	}
	return content{values: rows, sparse: sparse}, nil
}

// marketPlaces returns where the values of the layout "array" go, and nil for the other.
func marketPlaces(sizes []int, symmetry string) (places [][2]int) {
	for y := 0; y < sizes[1] && len(sizes) == 2; y++ {
		for x := range sizes[0] {
			if symmetry == "general" || x > y || x == y && symmetry == "symmetric" {
				places = append(places, [2]int{x, y})
			}
		}
	}
	return places
}
