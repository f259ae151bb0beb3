package skeleton

import (
	"errors"
	"slices"
)

// basis spans the sums of the networks met so far. Its members are the first of
// them that were independent, so they have whole values that are not negative,
// and none reaches further than the edges of a network that needs it.
type basis struct {
	functions []function
	echelon   []pivotRow
}

// pivotRow is a combination of members that is 1 at its pivot and 0 at the earlier pivots.
type pivotRow struct {
	pivot   int
	values  []residue // by orbit
	members []residue
}

// component is a multiple of a member of the basis.
type component struct {
	member      int
	coefficient residue
}

// errDegenerate needs a minor of the basis that one prime divides and another does not.
var errDegenerate = errors.New("internal error: the sums of networks are dependent modulo one prime only")

// expand writes f in the basis, which f joins if it must.
func (b *basis) expand(f function) ([]component, error) {
	rest, members := make([]residue, len(f)), make([]residue, len(b.functions)+1)
	for o, value := range f {
		rest[o] = whole(value)
	}
	for _, row := range b.echelon {
		if multiple := rest[row.pivot]; multiple != (residue{}) {
			addMultiple(rest, row.values, multiple.negative())
			addMultiple(members, row.members, multiple)
		}
	}
	if pivot := slices.IndexFunc(rest, residue.invertible); pivot >= 0 {
		added, scale := len(b.functions), rest[pivot].inverse()
		row := pivotRow{pivot, make([]residue, len(rest)), make([]residue, len(members))}
		addMultiple(row.values, rest, scale)
		addMultiple(row.members, members, scale.negative())
		row.members[added] = scale
		b.functions, b.echelon = append(b.functions, f), append(b.echelon, row)
		return []component{{added, one}}, nil
	}
	if slices.ContainsFunc(rest, func(r residue) bool { return r != residue{} }) {
		return nil, errDegenerate
	}
	var components []component
	for member, coefficient := range members {
		if coefficient != (residue{}) {
			components = append(components, component{member, coefficient})
		}
	}
	return components, nil
}

func addMultiple(sum, summand []residue, multiple residue) {
	for i, r := range summand {
		if r != (residue{}) {
			sum[i] = sum[i].plus(r.times(multiple))
		}
	}
}
