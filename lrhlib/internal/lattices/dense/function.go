package dense

import "math"

// unit is the relative error of one operation in float64, with room for that of the bounds themselves.
const unit = 0x1p-53 * 1.01

// ball is a number with a bound on its error.
type ball struct{ value, err float64 }

func (a ball) times(b ball) ball {
	product := a.value * b.value
	return ball{product, math.Abs(a.value)*b.err + math.Abs(b.value)*a.err + a.err*b.err + unit*math.Abs(product)}
}

// total adds balls with Knuth's exact remainder of each sum, so that the error does not grow with their number.
type total struct{ sum, lost, size, err float64 }

func (t *total) add(x ball) {
	sum, lost := twoSum(t.sum, x.value)
	*t = total{sum, t.lost + lost, t.size + math.Abs(x.value), t.err + x.err}
}

func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	taken := sum - a
	return sum, (a - (sum - taken)) + (b - taken)
}

func (t *total) ball() ball { return ball{t.sum + t.lost, t.err + 3*unit*t.size} }

// function is a real function on the box, with bounds on its error in two norms.
// The 2-norm passes through a transform unchanged, and bounds the error at each site.
// The 1-norm bounds that of the sum.
type function struct {
	values     []float64
	norm, peak float64 // ‖values‖₂ and ‖values‖∞
	err2, err1 float64
}

// measure sets the norms.
func (f *function) measure() {
	var squares, peak float64
	for _, x := range f.values {
		if squares += x * x; math.Abs(x) > peak {
			peak = math.Abs(x)
		}
	}
	f.norm, f.peak = math.Sqrt(squares), peak
}

// setError takes a bound in the 2-norm, which gives one in the 1-norm by Cauchy and Schwarz.
func (f *function) setError(err2 float64) {
	f.err2, f.err1 = err2, err2*math.Sqrt(float64(len(f.values)))
}

// multiply makes f the product of f and g.
func (f *function) multiply(g *function) {
	values := f.values[:len(g.values)]
	for i, x := range g.values {
		values[i] *= x
	}
	err2 := f.peak*g.err2 + g.peak*f.err2 + f.err2*g.err2
	f.err1 = f.norm*g.err2 + g.norm*f.err2 + f.err2*g.err2 + unit*f.norm*g.norm
	f.measure()
	f.err2 = err2 + unit*f.norm
}

func (f *function) at(site int) ball { return ball{f.values[site], f.err2} }

func (f *function) sum() ball {
	var sum, lost, size float64
	for _, x := range f.values {
		next, rest := twoSum(sum, x)
		sum, lost, size = next, lost+rest, size+math.Abs(x)
	}
	return (&total{sum, lost, size, f.err1}).ball()
}
