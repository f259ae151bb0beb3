// Package cellfile reads a unit cell from the JSON that docs/lattices.md
// describes, version 1. It refuses a key that it does not know, since a misspelt
// one would give another lattice. Package lattice checks the bonds.
package cellfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
	"lrh/lrhlib/internal/lattices/lattice"
)

type file struct {
	Version int     `json:"version"`
	Name    string  `json:"name"`
	Basis   [][]any `json:"basis"`
	Sites   []site  `json:"sites"`
	Bonds   []bond  `json:"bonds"`
}

type site struct {
	Name     string `json:"name"`
	Position []any  `json:"position"`
}

type bond struct {
	From any   `json:"from"`
	To   any   `json:"to"`
	By   []int `json:"by"`
	J    any   `json:"J"`
}

// Parse reads a cell. Numbers are exact, unless they are floats printed in full.
func Parse(text string) (c lattice.Cell, err error) {
	const outline = `a unit cell is a JSON object with "bonds", and optionally "version", "name", "basis" and "sites"`
	// The version comes first, as a later one may have other keys.
	var head struct{ Version *int }
	if jsonfile.Decode(text, &head) == nil && head.Version != nil && *head.Version != 1 {
		return c, fmt.Errorf("the unit cell has version %d, and this lrh reads version 1", *head.Version)
	}
	var f file
	if err := jsonfile.DecodeStrict(text, &f); err != nil {
		return c, fmt.Errorf("%w; %s", err, outline)
	}
	if f.Bonds == nil {
		return c, errors.New(outline)
	}
	c = lattice.Cell{Name: f.Name, Sites: len(f.Sites)}
	if f.Basis != nil {
		basis, err := numbers(f.Basis, "basis")
		if err == nil {
			c.Metric, err = lattice.MetricOf(basis)
		}
		if err != nil {
			return c, err
		}
	}
	if c.Positions, err = f.positions(); err != nil {
		return c, err
	}
	c.Bonds, err = f.bonds()
	return c, err
}

func (f file) positions() ([][]num.Num, error) {
	var rows [][]any
	for i, s := range f.Sites {
		if (s.Position == nil) != (f.Sites[0].Position == nil) {
			return nil, errors.New("give a position to each site or to none")
		}
		if s.Name != "" && f.siteNamed(s.Name) != i {
			return nil, fmt.Errorf("two sites have the name %.40q", s.Name)
		}
		if s.Position != nil {
			rows = append(rows, s.Position)
		}
	}
	return numbers(rows, "the position of sites")
}

func (f file) siteNamed(name string) int {
	return slices.IndexFunc(f.Sites, func(s site) bool { return s.Name == name })
}

// end finds the site that a bond gives by name or by number.
func (f file) end(value any) (int, error) {
	text, ok := jsonfile.Scalar(value)
	if !ok {
		return 0, errors.New(`a bond has the sites "from" and "to", by name or by number`)
	}
	if name, isName := value.(string); isName && name != "" && f.siteNamed(name) >= 0 {
		return f.siteNamed(name), nil
	} else if number, err := strconv.Atoi(text); err == nil && !isName {
		return number, nil
	}
	return 0, fmt.Errorf("unknown site %.40q", text)
}

func (f file) bonds() ([]lattice.Bond, error) {
	bonds, couplings := make([]lattice.Bond, len(f.Bonds)), make([][]any, len(f.Bonds))
	for i, b := range f.Bonds {
		from, badFrom := f.end(b.From)
		to, badTo := f.end(b.To)
		bonds[i] = lattice.Bond{From: from, To: to, By: b.By, J: num.Int(1)}
		var badCoupling error
		if text, isText := b.J.(string); isText && strings.Contains(text, "J") {
			badCoupling = bonds[i].SetCoupling(text)
		} else if b.J != nil {
			couplings[i] = []any{b.J}
		}
		if b.By == nil {
			return nil, fmt.Errorf(`bonds[%d] lacks its displacement "by"`, i)
		}
		if err := cmp.Or(badFrom, badTo, badCoupling); err != nil {
			return nil, fmt.Errorf("bonds[%d]: %w", i, err)
		}
	}
	values, err := numbers(couplings, "the coupling of bonds")
	for i, value := range values {
		if len(value) > 0 {
			bonds[i].J = value[0]
		}
	}
	return bonds, err
}

// numbers reads rows of JSON numbers and of strings, which are exact.
func numbers(rows [][]any, what string) (values [][]num.Num, err error) {
	texts := make([][]string, len(rows))
	for i, row := range rows {
		for _, value := range row {
			text, ok := jsonfile.Scalar(value)
			if !ok {
				return nil, fmt.Errorf("%s[%d]: %.40s is not a number", what, i, fmt.Sprint(value))
			}
			if _, quoted := value.(string); quoted {
				text = delimited.Exact(text)
			}
			texts[i] = append(texts[i], text)
		}
	}
	parser := delimited.NewParser(texts...)
	for i, row := range texts {
		values = append(values, make([]num.Num, len(row)))
		for j, text := range row {
			if values[i][j], err = parser.Parse(text); err != nil {
				return nil, fmt.Errorf("%s[%d]: %w", what, i, err)
			}
		}
	}
	return values, nil
}
