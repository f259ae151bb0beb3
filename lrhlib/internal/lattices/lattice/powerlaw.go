package lattice

import "math"

// PowerLaw returns Σ cos(p·x)/|x|ˢ over the x ≠ 0 of ℤᴰ, for s = D + σ and each pᵢ in [−π, π].
//
// Writing 1/|x|ˢ = ∫dt t^(s/2−1)·exp(−t|x|²)/Γ(s/2) factors the sum into theta functions, one for each
// axis. In log t the integrand is analytic in a strip of half-width π/2, so the trapezoid rule
// converges geometrically. Towards t = 0 it is a sum of powers of t, whose tails are geometric series.
func PowerLaw(p []float64, sigma float64) float64 {
	const step = 1.0 / 6
	half, nearest := (float64(len(p))+sigma)/2, math.Pi
	for _, component := range p {
		if component != 0 {
			nearest = min(nearest, math.Abs(component))
		}
	}
	first := int(math.Floor(math.Log(nearest*nearest/400) / step))
	var sum, lost float64 // Kahan's summation
	add := func(x float64) {
		next := sum + (x - lost)
		sum, lost = next, (next-sum)-(x-lost)
	}
	tail := func(power float64) float64 { return math.Exp(power*float64(first)*step) / math.Expm1(power*step) }
	add(-tail(half))
	atOrigin := true
	for _, component := range p {
		atOrigin = atOrigin && component == 0
	}
	if atOrigin {
		add(math.Pow(math.Pi, float64(len(p))/2) * tail(sigma/2))
	}
	for i := first; math.Exp(float64(i)*step) < 50+4*half; i++ {
		t, product := math.Exp(float64(i)*step), 0.0 // Πθ − 1
		for _, component := range p {
			excess := thetaExcess(component, t)
			product += excess + product*excess
		}
		add(math.Pow(t, half) * product)
	}
	return sum * step / math.Gamma(half)
}

// thetaExcess returns Σ exp(−tn²)·cos(np) over n ≠ 0, for small t by Poisson's summation.
func thetaExcess(p, t float64) (sum float64) {
	if t >= 1 {
		for n := 1.0; t*(n*n-1) < 42; n++ {
			sum += 2 * math.Exp(-t*n*n) * math.Cos(n*p)
		}
		return sum
	}
	for m := -2.0; m <= 2; m++ {
		if exponent := (p + 2*math.Pi*m) * (p + 2*math.Pi*m) / (4 * t); exponent < 200 {
			sum += math.Exp(-exponent)
		}
	}
	return math.Sqrt(math.Pi/t)*sum - 1
}
