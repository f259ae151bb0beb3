// Package newton finds a stationary point of a free energy in many fields, to
// any number of digits.
//
// A damped Newton's method goes downhill in float64, with the Hessian shifted
// until it is positive. Near the solution the float64 Hessian is inverted once
// and the residuals alone are computed precisely, as in iterative refinement.
// The last residual then gives the fields a radius, after Kantorovich's theorem.
// That radius is an estimate, since the change of the Hessian is observed and not
// bounded. Where it cannot be trusted, as at a critical point, the search fails.
package newton

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

// ErrNoConvergence is in the errors of a search for a stationary point that failed.
var ErrNoConvergence = errors.New("no convergence")

const (
	// DefaultSteps is the most steps that a search takes unless told otherwise.
	DefaultSteps = 200
	// FloatWork are the working digits that stand for float64 arithmetic.
	FloatWork = 16
	// fastDigits are the digits that a search first tries to get in float64 alone.
	fastDigits = 10
	// nearBits is how small, in bits, the residual must be for Newton's method to take over.
	nearBits = 24
	// maxRenewals bounds how often the Jacobian is computed again near the solution.
	maxRenewals = 30
	// maxCondition is the condition number up to which a float64 Jacobian can be trusted.
	maxCondition = 1e11
)

// A Function is evaluated in the fields x, at the working digits.
type Function func(ctx context.Context, x []num.Num, work int) (Point, error)

// Point is a function at one place.
type Point struct {
	Value     num.Num
	Gradient  []num.Num
	Variances []num.Num // the scale of the Hessian's diagonal
	Results   []num.Num // what the caller wants of the stationary point
	// Hessian returns the Jacobian of the gradient, row by row. It need be right only
	// at the stationary point, and if rough it may be a cheap approximation.
	Hessian func(rough bool) ([]num.Num, error)
}

// jacobian is a matrix M with a bound on the error of its entries.
type jacobian struct {
	*mat.SymDense
	errorBound float64
}

// scaledPoint is a point whose equations and unknowns are scaled so that the Jacobian
// is a symmetric M near 1: Newton's step is −stretch·M⁻¹·residual.
type scaledPoint struct {
	Point
	x, residual, stretch []num.Num
}

func (f Function) at(ctx context.Context, x []num.Num, work int) (scaledPoint, error) {
	point, err := f(ctx, x, work)
	p := scaledPoint{Point: point, x: x}
	for i := 0; i < len(x) && err == nil; i++ {
		// The Hessian's diagonal is about the variance, so 1/√variance on both sides makes it
		// about 1.
		var stretch num.Num
		if stretch, err = point.Variances[i].Approx(0).Mid().Sqrt(0); err == nil {
			stretch, err = stretch.Mid().Inv()
		}
		p.stretch, p.residual = append(p.stretch, stretch), append(p.residual, point.Gradient[i].Mul(stretch))
	}
	return p, err
}

// size returns log₂ of the largest residual, or of the change in the field that it asks for.
func (p scaledPoint) size() float64 {
	size := math.Inf(-1)
	for i, r := range p.residual {
		size = max(size, r.Log2()+max(0, p.stretch[i].Log2()))
	}
	return size
}

// stationary reports whether every residual is zero within its error.
func (p scaledPoint) stationary() bool {
	for _, r := range p.residual {
		if r.Mid().Abs().Cmp(r.Radius().Scale(1)) > 0 {
			return false
		}
	}
	return true
}

// moved returns x − stretch·inverse·residual/2^halvings, as exact numbers.
func (p scaledPoint) moved(inverse mat.Matrix, halvings int, bits uint) []num.Num {
	x := make([]num.Num, len(p.x))
	for i := range x {
		var step num.Sum
		for j, r := range p.residual {
			step.AddMul(num.Ball(inverse.At(i, j), 0), r.Mid())
		}
		x[i] = p.x[i].Approx(bits).Sub(step.Value().Mul(p.stretch[i]).Scale(-halvings)).Approx(bits).Exact()
	}
	return x
}

// search finds a stationary point, first downhill in float64 and then by
// Newton's method with precise residuals.
type search struct {
	Function
	x        []num.Num
	units    []float64 // log₂ of the change in each field that matters at the start
	inverse  mat.Dense // of M near the solution
	stable   bool      // whether M is positive there
	steps    int
	maxSteps int
}

func (s *search) fail(p scaledPoint, reason string) error {
	return fmt.Errorf("%w after %d steps, at a residual of %.1e: %s", ErrNoConvergence, s.steps, math.Exp2(p.size()), reason)
}

// descend goes downhill until Newton's method can take over.
func (s *search) descend(ctx context.Context) error {
	task := progress.Start(ctx, "seeking the stationary point", 0)
	defer task.Finish()
	p, err := s.at(ctx, s.x, FloatWork)
	for _, stretch := range p.stretch {
		s.units = append(s.units, stretch.Log2())
	}
	for rough := true; err == nil && p.size() > -nearBits && !p.stationary(); s.steps++ {
		if s.steps >= s.maxSteps {
			return s.fail(p, "that is the most steps allowed")
		}
		before := p.size()
		if p, err = s.stepDown(ctx, p, rough); err == nil {
			err = task.Advance(1)
		}
		// Give up the cheap Hessian for good once it no longer halves the residual.
		rough = rough && (s.steps < 8 || p.size() < before-1)
	}
	if err != nil {
		return err
	}
	s.x = p.x
	return s.invertAt(ctx, p)
}

// stepDown takes Newton's step, with M shifted until it is positive, and
// shortens it until it leads downhill.
func (s *search) stepDown(ctx context.Context, p scaledPoint, rough bool) (scaledPoint, error) {
	m, err := s.jacobianAt(p, rough)
	if err != nil {
		return p, err
	}
	var inverse mat.SymDense
	err = unlessCancelled(ctx, func() {
		// This is Levenberg's damping: a Cholesky factor exists just if M is positive, and
		// then the step leads downhill.
		var factors mat.Cholesky
		for shift := 0x1p-20; ctx.Err() == nil && (!factors.Factorize(m.SymDense) || factors.InverseTo(&inverse) != nil); shift *= 4 {
			for i := range p.x {
				m.SetSym(i, i, m.At(i, i)+shift)
			}
		}
	})
	if err != nil {
		return p, err
	}
	first := 0 // so that no field moves by much more than its size, or than its scale
	for i, x := range p.moved(&inverse, 0, 64) {
		reach := max(p.x[i].Log2(), s.units[i]) + 1
		first = max(first, int(math.Ceil(max(0, x.Sub(p.x[i]).Log2()-reach))))
	}
	for halvings := first; halvings < first+40; halvings++ {
		next, err := s.at(ctx, p.moved(&inverse, halvings, 64), FloatWork)
		if ctx.Err() != nil {
			return p, ctx.Err()
		}
		if err != nil {
			continue // a field too strong for the model
		}
		// Near the minimum the values are equal within their errors, and the residual decides.
		if change := next.Value.Cmp(p.Value); change < 0 || change == 0 && next.size() < p.size() {
			return next, nil
		}
	}
	return p, s.fail(p, "no step leads downhill")
}

// jacobianAt returns the matrix M of a scaledPoint in float64.
func (s *search) jacobianAt(p scaledPoint, rough bool) (jacobian, error) {
	hessian, err := p.Hessian(rough)
	if err != nil {
		return jacobian{}, err
	}
	m := jacobian{SymDense: mat.NewSymDense(len(p.x), nil)}
	for x := range p.x {
		for y := range x + 1 {
			value := hessian[x*len(p.x)+y].Mul(p.stretch[x]).Mul(p.stretch[y])
			m.SetSym(x, y, value.Float64())
			m.errorBound = max(m.errorBound, value.Radius().Float64())
		}
	}
	// Written so that a NaN fails too.
	if !(m.errorBound < 1 && mat.Norm(m, 1) < 1e100) {
		return m, s.fail(p, "the Hessian is lost to rounding, as when a mean is pinned to the end of its range")
	}
	return m, nil
}

func (s *search) invertAt(ctx context.Context, p scaledPoint) error {
	m, err := s.jacobianAt(p, false)
	if err != nil {
		return err
	}
	var singular bool
	err = unlessCancelled(ctx, func() {
		s.stable = new(mat.Cholesky).Factorize(m.SymDense)
		singular = s.inverse.Inverse(m.SymDense) != nil
	})
	if err != nil {
		return err
	}
	// The least eigenvalue must stand clear of both rounding and the errors of the entries.
	noise := max(max(1, mat.Norm(m, 1))/maxCondition, 8*float64(len(p.x))*m.errorBound)
	if singular || s.inverseNorm()*noise > 1 {
		return s.fail(p, "the Hessian is singular there, as at a critical point")
	}
	return nil
}

// unlessCancelled waits for work that cannot be stopped, such as gonum's, only as
// long as ctx lasts. After an error, what work writes to must not be used.
func unlessCancelled(ctx context.Context, work func()) error {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	return ctx.Err()
}

func (s *search) inverseNorm() float64 { return mat.Norm(&s.inverse, 1) }

// refine returns the fields of the stationary point as balls, to the working digits.
// It insists that each step shrinks the residual many times over, which shows
// that M is close to the true Jacobian and so can bound the error.
func (s *search) refine(ctx context.Context, work int) ([]num.Num, error) {
	bits := num.Bits(work)
	before, renewals := math.Inf(1), 0
	for {
		p, err := s.at(ctx, s.x, work)
		if err != nil {
			return nil, err
		}
		if p.stationary() || p.size() < -float64(bits)+16 {
			return s.enclose(p, bits)
		}
		// The old inverse serves as long as a step gains 12 bits.
		if p.size() > before-12 {
			if renewals++; renewals > maxRenewals {
				return nil, s.fail(p, "Newton's method is slow there, as at a critical point")
			}
			if err := s.invertAt(ctx, p); err != nil {
				return nil, err
			}
		}
		s.x, before = p.moved(&s.inverse, 0, bits+32), p.size()
		s.steps++
	}
}

// enclose widens the fields by twice the longest step that the residuals
// allow. As in Kantorovich's theorem, that holds only if M hardly changes over such a step.
func (s *search) enclose(p scaledPoint, bits uint) ([]num.Num, error) {
	// Kantorovich's condition is ‖M⁻¹‖²·‖residual‖·L ≤ ½ for a Lipschitz constant L of M. In
	// scaled variables L is of order 1, and 2⁷ is allowed for it.
	amplification := 2 * math.Log2(s.inverseNorm())
	for _, r := range p.residual {
		if max(r.Log2(), r.Radius().Log2())+amplification > -8 {
			return nil, s.fail(p, "the data are too rough to place a solution so close to a critical point")
		}
	}
	x := make([]num.Num, len(p.x))
	for i := range x {
		var reach num.Sum
		for j, r := range p.residual {
			reach.AddMul(num.Ball(math.Abs(s.inverse.At(i, j)), 0), r.Abs())
		}
		x[i] = p.x[i].Approx(bits + 32).Widen(reach.Value().Mul(p.stretch[i]).Scale(1))
	}
	return x, nil
}

// Solve goes downhill from the start, and returns the Results at the stationary
// point to the digits, and whether that point is a local minimum.
func Solve(ctx context.Context, f Function, start []num.Num, digits, maxSteps int) (results []num.Num, stable bool, err error) {
	s := &search{Function: f, x: start, maxSteps: maxSteps}
	if err := s.descend(ctx); err != nil {
		return nil, false, err
	}
	results, err = num.Refine(digits, func(work int) ([]num.Num, error) {
		// Only the first round of Refine asks for so little; a later one leaves float64.
		if digits <= fastDigits && work <= digits+FloatWork {
			work = FloatWork
		}
		x, err := s.refine(ctx, work)
		if err != nil {
			return nil, err
		}
		// The fields are balls now, so the results inherit the error of the solution.
		p, err := f(ctx, x, work)
		return p.Results, err
	})
	return results, s.stable, err
}
