//go:build long

package analysis_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

// class is a universality class. The values in three dimensions are those of the
// conformal bootstrap for the Ising model (Chang et al., arXiv:2411.15300; Simmons-Duffin,
// arXiv:1612.08471), and of simulations for the others (Clisby and Dünweg; Hasenbusch,
// arXiv:1910.05916 and 2005.04448). For walks θ is only said to be near 1/2.
type class struct{ gamma, nu, theta, log float64 }

func classOf(model string, dimension int) class {
	components := cmp.Or(map[string]int{"vector:0": -1, "xy": 2, "heisenberg": 3}[model], 1)
	switch n := float64(max(components, 0)); {
	case dimension > 4:
		return class{1, 0.5, float64(dimension-4) / 2, 0}
	case dimension == 4:
		return class{1, 0.5, 0, (n + 2) / (n + 8)}
	case dimension == 2 && n == 0:
		return class{43.0 / 32, 0.75, 1, 0}
	case dimension == 2:
		return class{1.75, 1, 1, 0}
	default:
		return []class{
			{1.156953, 0.587597, 0.5, 0}, {1.2370755, 0.629971, 0.5227, 0},
			{0.67169 * (2 - 0.0381), 0.67169, 0.789 * 0.67169, 0}, {0.71164 * (2 - 0.03784), 0.71164, 0.759 * 0.71164, 0},
		}[int(n)]
	}
}

// knownPoints are exact in two dimensions. The others are from simulations: Ferrenberg et al.,
// arXiv:1806.03558; Xu et al., arXiv:1908.10990; Clisby, arXiv:1302.2106; numberdb.org/T154; and
// in four to six dimensions as simulation codes quote them. That of φ⁴ is from one loop.
var knownPoints = map[string]float64{
	"square ising": math.Atanh(math.Sqrt2 - 1), "triangular ising": math.Atanh(2 - math.Sqrt(3)), "honeycomb ising": math.Atanh(1 / math.Sqrt(3)),
	"sc ising": 0.221654626, "bcc ising": 0.1573725, "fcc ising": 0.102069, "diamond ising": 0.3697398,
	"hypercubic:4 ising": 0.149693785, "hypercubic:5 ising": 0.11391498, "hypercubic:6 ising": 0.0922982,
	"sc blume-capel:0.655": 0.387721735, // from the public repository spyder73/Blume-Capel-3D
	"sc xy":                1 / 2.2018441, "sc vector:0": 1 / 4.684039931, "sc phi4:0.0001": 0.333418,
}

// specimen is a series whose singularity is known. The last three are 0 if they are not.
type specimen struct {
	row, name            string
	series               lrh.Series
	point                lrh.Estimate // 0 if unknown
	exponent, theta, log float64
	amplitude, value     float64 // the latter at 0.95
	staggered            float64 // the exponent at −x_c
}

// latticeSpecimens returns χ₂, μ₂ and χ₄ for each "lattice order model…".
func latticeSpecimens(lines ...string) (all []specimen) {
	for _, line := range lines {
		words := strings.Fields(line)
		lattice, order := lrh.ParseLattice(words[0]), int(lrh.Num(words[1]).Float64())
		for _, model := range words[2:] {
			d := lattice.Dimension()
			c, family := classOf(model, d), "O(N)"
			if strings.HasPrefix(model, "phi4") {
				family = fmt.Sprintf("φ⁴, %dD", d)
			} else if !slices.Contains([]string{"vector:0", "xy", "heisenberg"}, model) {
				family = fmt.Sprintf("Ising, %s", map[int]string{2: "2D", 3: "3D", 4: "4D", 5: "5D and 6D", 6: "5D and 6D"}[d])
			}
			point := lrh.Estimate{Value: knownPoints[words[0]+" "+model]}
			point.Uncertainty = 3e-6 * point.Value // some are known to six digits only
			for i, quantity := range []string{"chi2", "mu2", "chi4"} {
				if family == "O(N)" && quantity == "chi4" {
					continue // its table costs more than all the rest
				}
				s := specimen{row: family, name: words[0] + " " + model + " " + quantity, theta: c.theta}
				s.exponent = []float64{c.gamma, c.gamma + 2*c.nu, 2*c.gamma + float64(min(d, 4))*c.nu}[i]
				known := lrh.Analysis{Exponent: s.exponent, Theta: s.theta}
				if c.log != 0 {
					s.log = []float64{c.log, 2 * c.log, 4*c.log - 1}[i]
					known = lrh.Analysis{Exponent: s.exponent, Log: s.log}
				}
				s.series = lrh.SeriesSpec{Model: lrh.ParseModel(model), Lattice: lattice, Quantity: quantity, Order: order - 2*min(i, 1)}.Series()
				// Without a published point, that of the longest χ₂ with its exponent given stands in.
				if point.Value == 0 && i == 0 {
					_ = lrh.Try(func() { point = known.CriticalPoint(s.series).Point() }) // refused in a crossover
				}
				if s.point = point; i == 0 && d <= 3 && words[0] != "triangular" && words[0] != "fcc" {
					s.staggered = 1 - float64(d)*c.nu // α − 1, as for the energy
				}
				all = append(all, s)
			}
		}
	}
	return all
}

// synthetic returns a power with two confluent corrections, an antiferromagnetic
// singularity, a complex pair further out and a smooth factor, all of random sizes.
func synthetic(seed uint64) specimen {
	random := rand.New(rand.NewPCG(seed, 17))
	between := func(low, high float64) float64 { return math.Round(1000*(low+(high-low)*random.Float64())) / 1000 }
	gamma, theta, nearness, growth := between(0.8, 3), between(0.45, 1), between(0.5, 0.83), between(-0.5, 0.5)
	const x = 0.95
	sum, value := lrh.Polynomial("x", 0), 0.0
	add := func(size, exponent, linear, quadratic float64) {
		typed := func(x float64) string { return fmt.Sprintf("%.6f", x) }
		sum = sum.Add(lrh.Polynomial("x", 1, typed(linear), typed(quadratic)).Truncate(20).Pow(typed(-exponent)).Mul(size))
		value += size * math.Pow(1+linear*x+quadratic*x*x, -exponent)
	}
	add(1, gamma, -1, 0)
	add(between(-0.5, 0.5), gamma-theta, -1, 0)
	add(between(-0.3, 0.3), gamma-2*theta, -1, 0)
	add(between(-0.5, 0.5), -0.9, 1, 0)
	add(between(-0.3, 0.3), between(-1, 0.5), nearness*between(-1, 1.7), nearness*nearness)
	return specimen{
		row: "synthetic", name: fmt.Sprint("synthetic ", seed), series: sum.Mul(lrh.Polynomial("x", 0, growth).Truncate(20).Exp()),
		point: lrh.Estimate{Value: 1}, exponent: gamma, theta: theta, staggered: -0.9, amplitude: math.Exp(growth), value: value * math.Exp(growth*x),
	}
}

// tally counts how often uncertainties hold the known values.
type tally struct {
	estimates, covered, refused int
	worst                       float64 // the largest miss, in uncertainties
}

type study struct {
	t    *testing.T
	rows map[string]*tally
}

// record adds an estimate to some rows, unless its true value is unknown, or else a refusal.
func (s study) record(name string, e analysis.Estimate, err error, known lrh.Estimate, rows ...string) {
	miss := (math.Abs(e.Value-known.Value) - known.Uncertainty) / e.Uncertainty
	if known.Value == 0 {
		return
	}
	if err != nil || !(miss <= 1) {
		s.t.Logf("%s, %s: %v misses %v by %.1f; %.80v", name, rows[len(rows)-1], lrh.Estimate(e), known.Value, miss, err)
	}
	for _, row := range rows {
		c := cmp.Or(s.rows[row], new(tally))
		if s.rows[row] = c; err != nil {
			c.refused++
		} else if c.estimates, c.worst = c.estimates+1, max(c.worst, miss); miss <= 1 {
			c.covered++
		}
	}
}

// add analyses every third truncation from order 11 on, with each kind of knowledge.
func (s study) add(p specimen) {
	ctx, exponent := s.t.Context(), lrh.Estimate{Value: p.exponent}
	data, err := json.Marshal(p.series)
	whole, readErr := series.FromJSON(data)
	if err != nil || readErr != nil {
		s.t.Fatal(err, readErr)
	}
	corrections := analysis.Assumptions{Theta: &analysis.Estimate{Value: p.theta}}
	if p.log != 0 {
		corrections = analysis.Assumptions{Log: p.log}
	}
	withExponent, withPoint := corrections, corrections
	withExponent.Exponent, withPoint.Point = new(analysis.Estimate(exponent)), new(analysis.Estimate(p.point))

	for order := whole.Order(); order >= 11; order -= 3 {
		name, part := fmt.Sprint(p.name, " ", order), whole.Truncate(order)
		locate, err := analysis.Locator(ctx, part)
		if err != nil {
			s.t.Fatal(err)
		}
		for i, a := range []analysis.Assumptions{{}, corrections, withExponent, withPoint} {
			if a.Point != nil && a.Point.Value == 0 {
				continue
			}
			rows := []string{p.row, "given " + []string{"nothing", "θ or q", "that and the exponent", "that and the point"}[i]}
			c, err := locate(a)
			if a.Point == nil {
				s.record(name, c.Point, err, p.point, rows...)
			}
			if a.Log != p.log {
				rows = []string{blind}
			}
			if a.Exponent == nil {
				s.record(name, c.Exponent, err, exponent, rows...)
			}
		}
		if p.improved() {
			c, err := locate(analysis.Assumptions{Improved: true})
			s.record(name, c.Point, err, p.point, "improved models")
			s.record(name, c.Exponent, err, exponent, "improved models")
		}
		if order == whole.Order()-6 {
			e, err := analysis.Predict(ctx, part, order+4)
			s.record(name, e, err, p.series.Coefficient(order+4).Estimate(), "predicted coefficients")
		}
		if p.staggered != 0 && order == whole.Order() {
			c, err := analysis.Locate(ctx, part, analysis.Assumptions{Mirrored: true})
			s.record(name, c.Point, err, p.point.Mul(-1), "antiferromagnet")
			s.record(name, c.Exponent, err, lrh.Estimate{Value: p.staggered}, "antiferromagnet")
		}
		if p.amplitude != 0 && order%2 == 0 {
			both := withExponent
			both.Point = withPoint.Point
			for _, a := range []analysis.Assumptions{{}, both} {
				sum, err := analysis.Resum(ctx, part, a)
				amplitude, amplitudeErr := sum.Amplitude(ctx)
				s.record(name, amplitude, cmp.Or(err, amplitudeErr), lrh.Estimate{Value: p.amplitude}, "amplitudes and values")
				value, valueErr := sum.At(0.95)
				s.record(name+" at 0.95", value, cmp.Or(err, valueErr), lrh.Estimate{Value: p.value}, "amplitudes and values")
			}
		}
	}
}

// addDifference renormalizes μ₂ by χ₂.
func (s study) addDifference(mu, chi specimen) {
	a := lrh.Analysis{Theta: mu.theta, Improved: mu.improved()}
	if mu.log != 0 {
		a = lrh.Analysis{Log: mu.log - chi.log}
	}
	var e lrh.Estimate
	err := lrh.Try(func() { e = a.ExponentDifference(mu.series, chi.series).Estimate })
	s.record(mu.name, analysis.Estimate(e), err, lrh.Estimate{Value: mu.exponent - chi.exponent}, "differences of exponents")
}

func (p specimen) improved() bool {
	return strings.HasPrefix(p.name, "sc phi4:1.1 ") || strings.HasPrefix(p.name, "sc blume-capel:0.655 ")
}

// blind is the one row that fails: no series tells a logarithm from a small power.
const blind = "4D exponents without q"

// TestLongCoverage prints the table of docs/analysis.md. The rules for the uncertainties
// are fixed on the half "tuning" alone, and the manual reports the half "held-out".
func TestLongCoverage(t *testing.T) {
	t.Setenv("LRH_CACHE", cmp.Or(os.Getenv("LRH_CACHE"), t.TempDir()))
	for half, lines := range [][]string{{
		"square 20 ising phi4:0.001 phi4:0.1 phi4:1", "honeycomb 20 ising", "bcc 20 ising",
		"sc 20 ising phi4:0.0001 phi4:0.1 phi4:1.1 phi4:2.5", "sc 18 vector:0", "hypercubic:4 20 ising phi4:0.001 phi4:0.1 phi4:1",
	}, {
		"square 20 spin:1 phi4:0.01 phi4:0.25 phi4:10", "triangular 16 ising phi4:0.5", "fcc 16 ising", "diamond 20 ising",
		"sc 20 spin:1 blume-capel:0.655 phi4:0.001 phi4:0.03 phi4:0.4 phi4:10", "hypercubic:4 20 spin:1 phi4:0.01 phi4:0.5 phi4:10",
		"hypercubic:5 18 ising", "hypercubic:6 18 ising", "sc 18 xy heisenberg", "square 18 vector:0", "hypercubic:4 16 heisenberg",
	}} {
		t.Run([]string{"tuning", "held-out"}[half], func(t *testing.T) {
			s := study{t, map[string]*tally{}}
			specimens := latticeSpecimens(lines...)
			for i, p := range specimens {
				if s.add(p); strings.HasSuffix(p.name, "mu2") {
					s.addDifference(p, specimens[i-1])
				}
			}
			for seed := half; seed < 24; seed += 2 {
				s.add(synthetic(uint64(seed)))
			}
			for _, row := range slices.Sorted(maps.Keys(s.rows)) {
				c := s.rows[row]
				share := 100 * float64(c.covered) / float64(c.estimates)
				t.Logf("| %s | %d | %.0f%% | %.1f | %d |", row, c.estimates, share, c.worst, c.refused)
				// The rules were not fitted to the second half, whose bounds only keep it from getting worse.
				if row != blind && (share < []float64{95, 91}[half] || c.worst > []float64{3, 4.5}[half]) {
					t.Errorf("%s: the uncertainties are too small", row)
				}
			}
		})
	}
}
