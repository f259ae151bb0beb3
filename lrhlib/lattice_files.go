package lrh

import (
	"context"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/files/cellfile"
	"lrh/lrhlib/internal/files/saved"
	"lrh/lrhlib/internal/lattices/lattice"
)

func init() {
	savable("lattice",
		func(_ context.Context, l Lattice) saved.Lattice { return saved.FromLattice(must(l.checked())) },
		func(_ context.Context, s saved.Lattice) Lattice { return Lattice{must(s.Load())} })
}

// ReadLattice reads a file of [Save], or a [UnitCell] in JSON. The path "-" is standard input.
//
//	{"version": 1, "name": "dimers", "basis": [[2]],
//	 "sites": [{"name": "A", "position": [0]}, {"name": "B", "position": ["1/3"]}],
//	 "bonds": [{"from": "A", "to": "B", "by": [0]}, {"from": "B", "to": "A", "by": [1], "J": "J2"}]}
//
// Only "bonds" is required. A bond gives its sites by name or by number, and J is 1 if left out.
func ReadLattice(path string) Lattice {
	return readFile(path, orSaved(func(data []byte) (Lattice, error) {
		text, err := textfile.Decode(data)
		if err != nil {
			return Lattice{}, err
		}
		cell, err := cellfile.Parse(text)
		if err != nil {
			return Lattice{}, err
		}
		l, err := lattice.FromCell(cell)
		if err != nil {
			return Lattice{}, err
		}
		return newLattice(l), nil
	}))
}
