package renormalize

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/models/singlesite"
)

// sampled returns the Ising model's G at K = 1/100. At first order its S(q) is a sum over the neighbours.
func sampled(t *testing.T, name, box string, order int) (*Correlations, *Sample) {
	t.Setenv("LRH_CACHE", t.TempDir())
	l, err := lattice.Named(name)
	if err == nil && box != "" {
		l, err = l.ParseBox(box)
	}
	if err != nil {
		t.Fatal(err)
	}
	c, err := Correlate(t.Context(), Problem{Order: order, Variable: "K", Digits: 10, Lattice: l, Sites: []Site{{Model: singlesite.Ising()}}, Tables: new(Tables)})
	if err != nil {
		t.Fatal(err)
	}
	s, _ := c.Sample(t.Context(), num.Frac(1, 100))
	return c, s
}

func TestPlaneHasTrueAngles(t *testing.T) {
	c, s := sampled(t, "kagome", "", 1)
	plane, _ := c.Plane(nil)
	values, _ := s.StructureFactors(t.Context(), plane.Momenta)
	for i, got := range values {
		x := math.Pi * plane.Reach[0] * (float64(2*(i%plane.Columns)+1)/float64(plane.Columns) - 1)
		y := math.Pi * plane.Reach[1] * (float64(2*(i/plane.Columns)+1)/float64(len(values)/plane.Columns) - 1)
		if want := 1 + 0.04/3*(math.Cos(x)+2*math.Cos(x/2)*math.Cos(y*math.Sqrt(3)/2)); math.Abs(got-want) > 1e-12 {
			t.Fatalf("S(%v, %v) is %v, want %v", x, y, got, want)
		}
	}
}

func TestPathHasTrueLengths(t *testing.T) {
	c, _ := sampled(t, "triangular", "", 1)
	// Γ, M and K of the hexagonal zone.
	path, _ := c.Path([][]*big.Rat{{new(big.Rat), new(big.Rat)}, {big.NewRat(1, 1), new(big.Rat)}, {big.NewRat(4, 3), big.NewRat(2, 3)}})
	if toM := 2 / math.Sqrt(3); math.Abs(path.Corners[1]-toM)+math.Abs(path.Corners[2]-toM-2.0/3) > 1e-12 || path.Discrete {
		t.Errorf("the corners lie at %v", path.Corners)
	}
}

func TestBoxShowsOnlyItsMomenta(t *testing.T) {
	c, _ := sampled(t, "square", "6,5", 1)
	path, _ := c.Path(c.Corners())
	plane, _ := c.Plane(nil)
	if !path.Discrete || len(path.Momenta) != 1+3+2+1 || len(plane.Momenta) != 7*5 {
		t.Errorf("the path has %d momenta and the plane %d", len(path.Momenta), len(plane.Momenta))
	}
	for _, q := range slices.Concat(path.Momenta, plane.Momenta) {
		if math.Abs(math.Remainder(3*q[0], 1))+math.Abs(math.Remainder(2.5*q[1], 1)) > 1e-12 {
			t.Errorf("%v does not fit", q)
		}
	}
}

func TestDistancesAreThoseThatHaveSettled(t *testing.T) {
	_, s := sampled(t, "chain", "", 5)
	if distances, values := s.ByDistance(); !slices.Equal(distances, []float64{0, 1, 2, 3}) || math.Abs(values[3]-math.Pow(math.Tanh(0.01), 3)) > 1e-13 {
		t.Errorf("got %v at the distances %v", values, distances)
	}
	_, s = sampled(t, "triangular", "2,2", 4)
	if distances, _ := s.ByDistance(); !slices.Equal(distances, []float64{0, 1}) {
		t.Errorf("got the distances %v, want those to the nearest image", distances)
	}
}
