//go:build long

package finite

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/contract"
	"lrh/lrhlib/internal/models/newton"
	"lrh/lrhlib/internal/models/singlesite"
)

// awkwardSystem has couplings of many sizes, and means close to 0 and to the
// ends of their range. It is returned with exact data, and with them rounded.
func awkwardSystem(random *rand.Rand) (exact, rough *System) {
	n, spread := 2+random.IntN(3), []int{1, 10, 200}[random.IntN(3)]
	models, means, rows := make([]*singlesite.Model, n), make([]num.Num, n), make([][]num.Num, n)
	for x := range n {
		models[x] = must(singlesite.Parse([]string{"ising", "spin:1", "blume-capel:3", "blume-capel:-20"}[random.IntN(4)]))
		small := longDecimal(random).Abs().Scale(-random.IntN(40))
		means[x] = []num.Num{longDecimal(random), small, num.Int(1).Sub(small)}[random.IntN(3)]
		rows[x] = make([]num.Num, n)
		for y := range x {
			rows[x][y] = longDecimal(random).Scale(-random.IntN(spread))
			rows[y][x] = rows[x][y]
		}
	}
	exact = must(must(New(must(NewHopping(context.Background(), rows)), models, 30)).WithMeans(means))
	round := func(values []num.Num) {
		for i, x := range values {
			if !x.IsZero() {
				values[i] = num.Ball(x.Float64(), x.Float64()*0x1p-52)
			}
		}
	}
	for _, row := range rows {
		round(row)
	}
	round(means)
	return exact, must(must(New(must(NewHopping(context.Background(), rows)), models, 30)).WithMeans(means))
}

// Whatever the arithmetic, a result must hold the one computed to 80 digits.
func TestLongAwkwardSystemsGiveNoWrongDigit(t *testing.T) {
	const trials = 100
	inFields := func(s *System) *System { return must(s.WithFields(s.Values())) }
	quantities := map[string]func(context.Context, *System) ([]num.Num, error){
		"W": func(ctx context.Context, s *System) ([]num.Num, error) { return s.Coefficients(ctx, W, 0, 4) },
		"Γ": func(ctx context.Context, s *System) ([]num.Num, error) {
			return s.Coefficients(ctx, Gamma, 0, 6)
		},
		"Hessian": func(ctx context.Context, s *System) ([]num.Num, error) { return s.Derivative(ctx, 4, 2) },
		"solution": func(ctx context.Context, s *System) ([]num.Num, error) {
			solution, err := inFields(s).Solve(ctx, 3, nil, newton.DefaultSteps)
			return solution.flatten(), err
		},
		"sum over states": func(ctx context.Context, s *System) ([]num.Num, error) {
			e, err := s.SumOverStates(ctx)
			return append(e.flatten(), e.Correlations...), err
		},
	}
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range trials {
		exact, rough := awkwardSystem(random)
		for name, compute := range quantities {
			want, wantErr := compute(t.Context(), exact.Floating(80))
			for i, s := range []*System{exact, exact.Floating(6), rough} {
				what := fmt.Sprintf("trial %d, arithmetic %d: %s", trial, i, name)
				got, err := compute(t.Context(), s)
				if err != nil || wantErr != nil {
					refused++
					t.Logf("%s: %v; to 80 digits: %v", what, err, wantErr)
					continue
				}
				agree(t, what, got, want, []int{30, 0, 0}[i])
			}
		}
	}
	if refused > trials/2 {
		t.Errorf("%d results were refused", refused)
	}
}

// A forecast above the true work would refuse sums that are within the limit.
func TestLongWorkGrowsAsForecast(t *testing.T) {
	for _, c := range []struct {
		f                   Functional
		highest, derivative int
	}{{W, 12, 0}, {Gamma, 13, 0}, {Gamma, 11, 1}, {Gamma, 10, 2}} {
		for _, size := range []contract.Size{{Sites: 60, Neighbours: 59}, {Sites: 200, Neighbours: 199}, {Sites: 500, Neighbours: 2}, {Sites: 2048, Neighbours: 6}} {
			s, forecast, graphs := &System{hopping: &Hopping{size: size}}, []float64{}, 0
			for l := firstForecast; l <= c.highest; l++ {
				work, count, err := s.workOf(t.Context(), c.f, l, c.derivative)
				for i, earlier := range forecast {
					if ahead := l - firstForecast - i; err != nil || ahead >= 2 && earlier*math.Pow(c.f.growth, float64(ahead)) > work {
						t.Errorf("%s, derivative %d, %+v: order %d takes %.2g and order %d %.2g: %v", c.f.name, c.derivative, size, l-ahead, earlier, l, work, err)
					}
				}
				if graphs < forecastGraphs {
					forecast, graphs = append(forecast, work), count
				}
			}
		}
	}
}
