//go:build long

package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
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

// specimen is a series whose singularity is known. The amplitude is 0 if it is not.
type specimen struct {
	row, name           string
	series              lrh.Series
	point               lrh.Estimate // 0 if unknown
	exponent, amplitude float64
	corrections         lrh.Analysis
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
			point := lrh.Estimate{Value: map[string]float64{"ising": knownCritical[words[0]].kc}[model]}
			point.Value += map[string]float64{"sc xy": 1 / 2.2018441, "sc vector:0": 1 / 4.684039931}[words[0]+" "+model]
			point.Uncertainty = 3e-6 * point.Value // some are known to six digits only
			for i, quantity := range []string{"chi2", "mu2", "chi4"} {
				s := specimen{row: family, name: words[0] + " " + model + " " + quantity, corrections: lrh.Analysis{Theta: c.theta}}
				s.exponent = []float64{c.gamma, c.gamma + 2*c.nu, 2*c.gamma + float64(min(d, 4))*c.nu}[i]
				if c.log != 0 {
					s.corrections = lrh.Analysis{Log: []float64{c.log, 2 * c.log, 4*c.log - 1}[i]}
				}
				s.series = lrh.SeriesSpec{Model: lrh.ParseModel(model), Lattice: lattice, Quantity: quantity, Order: order - 2*min(i, 1)}.Series()
				// Without a published point, that of the longest χ₂ with its exponent given stands in.
				if known := s.corrections; point.Value == 0 && i == 0 {
					known.Exponent = s.exponent
					_ = lrh.Try(func() { point = known.CriticalPoint(s.series).Point() }) // refused in a crossover
				}
				s.point = point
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
	power := func(exponent any, polynomial ...any) lrh.Series {
		return lrh.Polynomial("x", polynomial...).Truncate(20).Pow(lrh.Num(exponent).Neg())
	}
	gamma, theta, nearness, growth := between(0.8, 3), between(0.45, 1), lrh.Num(between(0.5, 0.83)), between(-0.5, 0.5)
	sum := power(gamma, 1, -1).
		Add(power(lrh.Num(gamma).Sub(theta), 1, -1).Mul(between(-0.5, 0.5))).
		Add(power(lrh.Num(gamma).Sub(theta).Sub(theta), 1, -1).Mul(between(-0.3, 0.3))).
		Add(power(-0.9, 1, 1).Mul(between(-0.5, 0.5))).
		Add(power(between(-1, 0.5), 1, nearness.Mul(between(-1, 1.7)), nearness.Mul(nearness)).Mul(between(-0.3, 0.3)))
	return specimen{
		"synthetic", fmt.Sprint("synthetic ", seed), sum.Mul(lrh.Polynomial("x", 0, growth).Truncate(20).Exp()),
		lrh.Estimate{Value: 1}, gamma, math.Exp(growth), lrh.Analysis{Theta: theta},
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

// try adds the estimates that analyse returns, in pairs with their known values.
func (s study) try(name string, rows []string, analyse func() [][2]lrh.Estimate) {
	var pairs [][2]lrh.Estimate
	err := lrh.Try(func() { pairs = analyse() })
	for i, row := range rows {
		c := cmp.Or(s.rows[row], new(tally))
		if s.rows[row] = c; err != nil {
			c.refused++
		}
		for _, pair := range pairs {
			if pair[1].Value == 0 {
				continue
			}
			miss := (math.Abs(pair[0].Value-pair[1].Value) - pair[1].Uncertainty) / pair[0].Uncertainty
			if c.estimates, c.worst = c.estimates+1, max(c.worst, miss); miss <= 1 {
				c.covered++
			} else if i == 0 {
				s.t.Logf("%s, %s: %v misses %v by %.1f", name, rows[len(rows)-1], pair[0], pair[1].Value, miss)
			}
		}
	}
	if err != nil {
		s.t.Logf("%s, %s: %.90v", name, rows[len(rows)-1], err)
	}
}

// add analyses every third truncation from order 11 on, with each kind of knowledge.
func (s study) add(p specimen) {
	exponent := lrh.Estimate{Value: p.exponent}
	for order := p.series.Order(); order >= 11; order -= 3 {
		name, series := fmt.Sprint(p.name, " ", order), p.series.Truncate(order)
		locate := func(a lrh.Analysis, rows ...string) {
			s.try(name, rows, func() (pairs [][2]lrh.Estimate) {
				c := a.CriticalPoint(series)
				if a.Point == nil {
					pairs = append(pairs, [2]lrh.Estimate{c.Point(), p.point})
				}
				if a.Exponent == nil && (a.Log != nil || p.corrections.Log == nil) {
					pairs = append(pairs, [2]lrh.Estimate{c.Exponent(), exponent})
				} else if a.Exponent == nil {
					s.try(name, []string{"~ 4D exponent, logarithm not given"}, func() [][2]lrh.Estimate { return [][2]lrh.Estimate{{c.Exponent(), exponent}} })
				}
				return pairs
			})
		}
		known := p.corrections
		locate(lrh.Analysis{}, p.row, "given nothing")
		locate(known, p.row, "given θ or q")
		known.Exponent = p.exponent
		locate(known, p.row, "given also the exponent")
		if known.Exponent = nil; p.point.Value != 0 {
			known.Point = p.point
			locate(known, p.row, "given also the point")
		}
		if order < p.series.Order() {
			s.try(name, []string{"predictions"}, func() [][2]lrh.Estimate {
				return [][2]lrh.Estimate{{series.Predict(order + 3).Estimate, p.series.Coefficient(order + 3).Estimate()}}
			})
		}
		if known.Exponent = p.exponent; p.amplitude != 0 {
			for _, a := range []lrh.Analysis{{}, known} {
				s.try(name, []string{"amplitudes"}, func() [][2]lrh.Estimate {
					return [][2]lrh.Estimate{{a.Resum(series).Amplitude().Estimate, {Value: p.amplitude}}}
				})
			}
		}
	}
}

// TestLongCoverage prints the table of docs/analysis.md. The rules for the uncertainties
// are fixed on the half "tuning" alone, and the manual reports the half "held-out".
func TestLongCoverage(t *testing.T) {
	t.Setenv("LRH_CACHE", cmp.Or(os.Getenv("LRH_CACHE"), t.TempDir()))
	for half, lines := range [][]string{{
		"square 20 ising phi4:0.001 phi4:0.1 phi4:1", "honeycomb 20 ising", "bcc 20 ising",
		"sc 20 ising phi4:0.0001 phi4:0.1 phi4:1.1 phi4:2.5", "sc 18 vector:0", "hypercubic:4 20 ising phi4:0.001 phi4:0.1 phi4:1",
	}, {
		"square 20 spin:1 phi4:0.01 phi4:0.25 phi4:10", "triangular 16 ising phi4:0.5", "fcc 16 ising", "diamond 20 ising",
		"sc 20 spin:1 phi4:0.001 phi4:0.03 phi4:0.4 phi4:10", "hypercubic:4 20 spin:1 phi4:0.01 phi4:0.5 phi4:10",
		"hypercubic:5 18 ising", "hypercubic:6 18 ising", "sc 18 xy heisenberg", "square 18 vector:0", "hypercubic:4 16 heisenberg",
	}} {
		t.Run([]string{"tuning", "held-out"}[half], func(t *testing.T) {
			s := study{t, map[string]*tally{}}
			for _, p := range latticeSpecimens(lines...) {
				s.add(p)
			}
			for seed := half; seed < 24; seed += 2 {
				s.add(synthetic(uint64(seed)))
			}
			for _, row := range slices.Sorted(maps.Keys(s.rows)) {
				c := s.rows[row]
				share := 100 * float64(c.covered) / float64(c.estimates)
				t.Logf("| %s | %d | %.0f%% | %.1f | %d |", row, c.estimates, share, c.worst, c.refused)
				if !strings.HasPrefix(row, "~") && (share < 95 || c.worst > 3) {
					t.Errorf("%s: the uncertainties are too small", row)
				}
			}
		})
	}
}
