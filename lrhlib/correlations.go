package lrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/files/saved"
	"lrh/lrhlib/internal/lattices/renormalize"
)

// Correlations holds the connected two-point function G(x) for all displacements
// at once, each as a series. The zero value is none, and gives errors.
type Correlations struct {
	name string
	all  *renormalize.Correlations
}

// TwoPoint returns G(x) at H = 0 as series in K. For a field, a fixed φ or a
// context, see [SeriesSpec.Correlations].
func TwoPoint(model Model, lattice Lattice, order int) Correlations {
	return SeriesSpec{Model: model, Lattice: lattice, Order: order}.Correlations()
}

// Correlations returns G(x) for all x. The Quantity is empty, or such as "transverse correlation".
func (spec SeriesSpec) Correlations() Correlations {
	return must(spec.CorrelationsContext(DefaultContext()))
}

// CorrelationsContext is [SeriesSpec.Correlations] under a context.
func (spec SeriesSpec) CorrelationsContext(ctx context.Context) (c Correlations, err error) {
	defer catch(&err)
	spec.Quantity = cmp.Or(spec.Quantity, QuantityCorrelation)
	if q := parseQuantity(spec.Quantity); !q.NeedsPlace() || q.at != "" {
		failf("Correlations gives G at all displacements, and not the quantity %q", spec.Quantity)
	}
	name := fmt.Sprintf("%s of %v on %v", spec.Quantity, spec.Model, spec.Lattice)
	if spec.Field != nil {
		name += fmt.Sprintf(" at H = %.40v", fmt.Sprint(spec.Field))
	} else if spec.Phi != nil {
		name += fmt.Sprintf(" at φ = %.40v", fmt.Sprint(spec.Phi))
	}
	name += fmt.Sprintf(" through order %d", spec.Order)
	return Correlations{name, must(renormalize.Correlate(ctx, spec.problem()))}, nil
}

func (c Correlations) checked() *renormalize.Correlations {
	if c.all == nil {
		check(errors.New("the zero Correlations holds none: use lrh.TwoPoint"))
	}
	return c.all
}

// oneList lets a list be given as such, or spread over the arguments.
func oneList(arguments []any) any {
	if len(arguments) == 1 {
		return arguments[0]
	}
	return arguments
}

// At returns G(x), with x as in a [Quantity]: At(1, 1), or At("0-1@1,0") between two sublattices.
func (c Correlations) At(x ...any) Series {
	return Series{must(c.checked().At(DefaultContext(), placeOf(oneList(x))))}
}

// StructureFactor returns S(q) = ΣG(x)·cos(π Σqᵢxᵢ), with x in primitive vectors. It is exact where
// G and the cosines are. Its Inverse is the two-point vertex Γ⁽²⁾(q).
func (c Correlations) StructureFactor(q ...any) Series {
	return Series{must(c.checked().StructureFactor(DefaultContext(), momentumOf(oneList(q))))}
}

// Displacements lists what [Correlations.At] takes, by the number of hops: one of each set that the
// lattice's symmetry makes alike, wherever G does not vanish at this order.
func (c Correlations) Displacements() []string {
	places, _ := c.checked().Table()
	return saved.Map(places, renormalize.Place.String)
}

func init() {
	savable("correlations",
		func(_ context.Context, c Correlations) saved.Correlations {
			return must(saved.FromCorrelations(c.name, c.checked()))
		},
		func(_ context.Context, s saved.Correlations) Correlations {
			return Correlations{s.Name, must(s.Load())}
		})
}
