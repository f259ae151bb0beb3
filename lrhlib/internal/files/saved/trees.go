package lrh

import (
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/files/saved"
)

// savedTrees has the call that made a table, from which Load makes it again, and
// the rows that were kept, which it must find there.
type savedTrees struct {
	Kind     string         `json:"kind"`
	Integers []int          `json:"integers"`
	Names    []string       `json:"names,omitempty"`
	Rows     []savedTreeRow `json:"rows"`
}

type savedTreeRow struct {
	Tree string    `json:"tree"`
	Term poly.Poly `json:"term"`
}

func saveTrees(t TreeTable) savedTrees {
	if t.origin.kind == "" {
		failf("the zero TreeTable has nothing to save")
	}
	return savedTrees{t.origin.kind, t.origin.integers, t.origin.names, saved.Map(t.Rows(), func(row TreeRow) savedTreeRow {
		check(DefaultContext().Err())
		return savedTreeRow{row.Tree().String(), row.Term().p}
	})}
}

func (s savedTrees) load() (TreeTable, error) {
	if s.Rows == nil {
		return TreeTable{}, errors.New(`a table of trees has "rows"`)
	}
	found := 0
	table := s.whole().Filter(func(row TreeRow) bool {
		kept := found < len(s.Rows) && row.Tree().String() == s.Rows[found].Tree && row.Term().Equal(Poly{s.Rows[found].Term})
		if kept {
			found++
		}
		return kept
	})
	if found < len(s.Rows) {
		return TreeTable{}, fmt.Errorf("row %d is not a row of this table of trees, or is out of order", found+1)
	}
	return table, nil
}

func (s savedTrees) whole() TreeTable {
	switch ofOrder := len(s.Integers) == 1; {
	case s.Kind == "blocks":
		return BlockTrees(s.Integers, s.Names...)
	case s.Kind == "integers":
		return IntegerTrees(s.Integers...)
	case s.Kind == "gamma" && ofOrder:
		return GammaTrees(s.Integers[0])
	case s.Kind == "omega" && ofOrder:
		return OmegaTrees(s.Integers[0])
	case s.Kind == "points" && ofOrder:
		return VertexFunction(s.Integers[0]).Trees()
	}
	failf("there is no table of trees of the kind %.20q with %d integers", s.Kind, len(s.Integers))
	return TreeTable{}
}
