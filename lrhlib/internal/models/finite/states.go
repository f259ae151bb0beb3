package finite

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/models/newton"
	"lrh/lrhlib/internal/progress"
)

// MaxStates is the most configurations that are summed one by one.
const MaxStates = 1 << 24

// maxValues bounds the values of one site in a sum over states, and with them the table of bonds.
const maxValues = 512

// strongestBond is log₂ of the largest energy of a bond, so that no product of weights overflows.
const strongestBond = 20

// states are the values of χ at each site with their single-site probabilities.
type states struct {
	values, probabilities [][]num.Num
	means, fields         []num.Num
	variances             []num.Num
	logZ                  num.Num // Σ ω(h)
	count                 float64
}

func (s *System) statesAt(ctx context.Context, work int, limit float64) (*states, error) {
	points, err := s.sites.pointsTo(ctx, 2, work)
	if err != nil {
		return nil, err
	}
	all := &states{count: 1}
	for x, p := range points {
		values, probabilities, err := s.sites.models[x].States(p, num.Bits(work))
		if err != nil {
			return nil, fmt.Errorf("a sum over states needs discrete values, but at site %d %w", x, err)
		}
		if len(values) > maxValues {
			return nil, fault.Limitf("site %d has %d values, and the limit for a sum over states is %d", x, len(values), maxValues)
		}
		all.values, all.probabilities = append(all.values, values), append(all.probabilities, probabilities)
		all.means, all.fields, all.variances = append(all.means, p.Omega[1]), append(all.fields, p.Field), append(all.variances, p.Omega[2])
		all.logZ, all.count = all.logZ.Add(p.LogZ), all.count*float64(len(values))
	}
	if all.count > limit {
		return nil, fault.Limitf("the system has %.3g states, and the limit for this sum is %.0f", math.Min(all.count, math.MaxFloat64), limit)
	}
	return all, nil
}

// Exact is the result of a sum over all states.
type Exact struct {
	Equilibrium
	Correlations []num.Num // ⟨χ_x χ_y⟩ − ⟨χ_x⟩⟨χ_y⟩, row by row
}

// SumOverStates solves a small system with discrete values at κ = 1. If its
// means are given it finds the fields that keep them.
func (s *System) SumOverStates(ctx context.Context) (Exact, error) {
	start, err := s.statesAt(ctx, floatWork, MaxStates)
	if err != nil {
		return Exact{}, err
	}
	var values []num.Num
	if s.AtMean() {
		// H = h(φ) + ℓφ is right to first order in ℓ, and starts Newton's method.
		_, fields := s.legendreTerms(start.fields, start.means)
		for x, h := range start.fields {
			fields[x] = h.Add(fields[x]).Exact() // those of mean-field theory
		}
		values, _, err = newton.Solve(ctx, s.constrained, fields, s.digits, newton.DefaultSteps)
	} else {
		values, err = num.Refine(s.digits, func(work int) ([]num.Num, error) {
			e, err := s.enumerate(ctx, s.sites.values, work)
			return append(e.flatten(), e.Correlations...), err
		})
	}
	if err != nil {
		return Exact{}, err
	}
	e, correlations := s.equilibriumOf(values)
	return Exact{e, correlations}, nil
}

// constrained is W[H] − H·φ, whose minimum is at the fields that give the means φ.
func (s *System) constrained(ctx context.Context, fields []num.Num, work int) (p newton.Point, err error) {
	e, err := s.enumerate(ctx, fields, work)
	for x, mean := range e.Means {
		// The gradient of W is the mean, and its Hessian the connected two-point function.
		p.Gradient, p.Variances = append(p.Gradient, mean.Sub(s.sites.values[x])), append(p.Variances, e.Correlations[x*(s.N()+1)])
	}
	e.Means = s.sites.values
	p.Value, p.Results = e.W.Sub(num.Dot(fields, e.Means)), append(e.flatten(), e.Correlations...)
	p.Hessian = func(bool) ([]num.Num, error) { return e.Correlations, nil }
	return p, err
}

// enumerate sums over all states in the given fields.
func (s *System) enumerate(ctx context.Context, fields []num.Num, work int) (Exact, error) {
	all, err := s.at(fields, false).statesAt(ctx, work, MaxStates)
	if err != nil {
		return Exact{}, err
	}
	t, err := newStateTree(ctx, s.hopping, all, num.Bits(work))
	if err != nil {
		return Exact{}, err
	}
	t.task = progress.Start(ctx, "summing over states", int64(all.count))
	defer t.task.Finish()
	sums, err := t.visit(0, num.Int(1), t.alone)
	if err != nil {
		return Exact{}, err
	}
	logZ, err := sums[0].Log(num.Bits(work))
	if err != nil {
		return Exact{}, fmt.Errorf("the sum over states is lost in the errors of its data: %w", err)
	}
	norm, err := sums[0].Inv()
	n := s.N()
	e := Exact{Equilibrium{Fields: fields, Means: make([]num.Num, n), W: logZ.Add(all.logZ)}, make([]num.Num, n*n)}
	for x := range n {
		// By symmetry a mean is exactly 0, which no sum of rounded weights would show.
		if !s.symmetric(fields) {
			e.Means[x] = sums[1+x].Mul(norm)
		}
		for y := range x + 1 {
			e.Correlations[x*n+y] = t.pairs[y*n+x].Value().Mul(norm).Sub(e.Means[x].Mul(e.Means[y]))
			e.Correlations[y*n+x] = e.Correlations[x*n+y]
		}
	}
	total, _ := s.legendreTerms(fields, e.Means)
	e.Gamma = total.Sub(e.W)
	return e, err
}

// symmetric reports whether χ → −χ leaves the system in the fields as it is.
func (s *System) symmetric(fields []num.Num) bool {
	for x, h := range fields {
		if !h.IsZero() || !s.sites.models[x].Even() {
			return false
		}
	}
	return true
}

// stateTree chooses the values of the sites one after another. Each choice
// multiplies its couplings into the weights of the later sites, so that a state
// costs a few products and no exponential.
type stateTree struct {
	values [][]num.Num
	alone  [][]num.Num     // the single-site probabilities
	bonds  [][][][]num.Num // [x][a][y−x−1][b] is exp(−ℓ_xy·χ_a·χ_b) for y > x
	pairs  []num.Sum       // Σ weight·χ_x·χ_y for x ≤ y
	task   *progress.Task
}

func newStateTree(ctx context.Context, hopping *Hopping, all *states, bits uint) (*stateTree, error) {
	n := hopping.N
	t := &stateTree{bonds: make([][][][]num.Num, n), pairs: make([]num.Sum, n*n)}
	// The weights of bonds are irrational, so exact values would only be slower.
	approx := func(values []num.Num) []num.Num {
		values = slices.Clone(values)
		for i := range values {
			values[i] = values[i].Approx(bits)
		}
		return values
	}
	for x := range n {
		t.values, t.alone = append(t.values, approx(all.values[x])), append(t.alone, approx(all.probabilities[x]))
		for _, a := range all.values[x] {
			later := make([][]num.Num, n-x-1)
			for i := range later {
				for _, b := range all.values[x+1+i] {
					factor, err := bondWeight(ctx, hopping.Row(x)[x+1+i].Mul(a).Mul(b), bits)
					if err != nil {
						return nil, err
					}
					later[i] = append(later[i], factor)
				}
			}
			t.bonds[x] = append(t.bonds[x], later)
		}
	}
	return t, nil
}

func bondWeight(ctx context.Context, energy num.Num, bits uint) (num.Num, error) {
	if energy.Log2() > strongestBond {
		return num.Num{}, fault.Limitf("a bond's energy κℓχχ = %s is too large to sum over states", energy.Decimal(3))
	}
	weight, err := energy.Neg().Exp(bits)
	return weight.Approx(bits), cmp.Or(err, ctx.Err())
}

// visit sums over the sites from x on, given the weight of the earlier choices
// and the weights that they leave for each remaining site. It returns Σ weight,
// and Σ weight·χ_y for each y ≥ x.
func (t *stateTree) visit(x int, weight num.Num, remaining [][]num.Num) ([]num.Num, error) {
	n := len(t.values)
	totals := make([]num.Num, 1+n-x)
	for a, value := range t.values[x] {
		sums := []num.Num{weight.Mul(remaining[0][a])}
		if x+1 < n {
			next := make([][]num.Num, n-x-1)
			for i := range next {
				next[i] = make([]num.Num, len(remaining[i+1]))
				for b, factor := range t.bonds[x][a][i] {
					next[i][b] = remaining[i+1][b].Mul(factor)
				}
			}
			var err error
			if sums, err = t.visit(x+1, sums[0], next); err != nil {
				return nil, err
			}
		}
		// sums is now Σ w, Σ wχ_x and Σ wχ_y for y > x. As χ_x is fixed in this branch, each
		// moment times χ_x is its part of a two-point function.
		sums = slices.Insert(sums, 1, sums[0].Mul(value))
		for i, part := range sums {
			if totals[i] = totals[i].Add(part); i > 0 {
				t.pairs[x*n+x+i-1].AddMul(part, value)
			}
		}
	}
	if x+1 < n {
		return totals, nil
	}
	return totals, t.task.Advance(int64(len(t.values[x])))
}
