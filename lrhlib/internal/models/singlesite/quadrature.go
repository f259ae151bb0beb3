package singlesite

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

const (
	// maxNodes bounds the work of one integral of a function.
	maxNodes = 300_000
	// firstTrustedLevel is the coarsest level of the rule whose result may be taken.
	firstTrustedLevel = 2
	// maxSplits bounds how often one panel is split in turn, beyond twice its bits.
	maxSplits = 100
)

// quadrature integrates the moments of a function's weight panel by panel,
// splitting any on which the tanh-sinh rule does not settle.
type quadrature struct {
	*landscape
	rule          *rule
	field, centre num.Num
	least         num.Num // the tilted action at the peak
	n             int
	bits          uint
	symmetric     bool
	totals        []num.Sum
	nodes         int
	task          *progress.Task
}

func newQuadrature(f *function, land *landscape, h num.Num, n int, bits uint) *quadrature {
	q := &quadrature{
		landscape: land, rule: ruleFor(bits), field: h, n: n, bits: bits,
		least: exactBall(land.peak.s, 0), symmetric: f.even && h.IsZero(), totals: make([]num.Sum, n+1),
	}
	if !q.symmetric {
		q.centre = exactBall(land.peak.x, 0)
	}
	return q
}

func exactBall(x float64, prec uint) num.Num { return num.Ball(x, 0).Approx(prec) }

func fromSize(size float64) num.Num {
	return num.Ball(1, 0).Scale(int(math.Max(math.Ceil(size/math.Ln2), -1<<24)))
}

func (q *quadrature) run(ctx context.Context) (tilted, error) {
	q.task = progress.Start(ctx, "integrating the action", 0)
	defer q.task.Finish()
	for _, panel := range q.panels() {
		var ends [2]num.Num
		for side, x := range panel {
			ends[side] = exactBall(x, 0).Exact()
			if typed, err := num.FromFloat64(x); err == nil && q.f.Precise != nil && slices.Contains(q.f.Points, x) {
				ends[side] = typed.Exact() // 0.3 is 3/10 in a function of Numbers
			}
			if end := q.f.ends()[side]; end != nil && x == q.samples[side*(len(q.samples)-1)].x {
				ends[side] = end.Exact()
			}
		}
		if err := q.integrate(ends[0], ends[1], 0); err != nil {
			return tilted{}, err
		}
	}
	moments := make([]num.Num, q.n+1)
	for k := range moments {
		if !q.symmetric || k%2 == 0 {
			moments[k] = q.totals[k].Value().Widen(fromSize(q.tails[k]))
		}
	}
	if moments[0].Digits() < 2 || moments[2].Digits() < 1 {
		return tilted{}, fmt.Errorf("the peak of the weight at χ = %.6g is too narrow or too singular for the precision of the action", q.peak.x)
	}
	return fromMoments(moments, q.centre.Exact(), q.least.Neg(), q.bits)
}

// integrate adds the moments over [from, to] to the totals.
func (q *quadrature) integrate(from, to num.Num, splits int) error {
	if q.nodes > maxNodes || splits > maxSplits+2*int(q.bits) {
		return fmt.Errorf("the integral of the action does not settle near χ = %s: name its kinks and jumps as Points, and make sure that it is smooth between them",
			from.Decimal(6))
	}
	p := panel{quadrature: q, from: from, to: to, length: to.Sub(from).Approx(q.rule.prec), sums: newMomentSums(q.n, q.symmetric)}
	moments, split, err := p.settle()
	if err != nil {
		return err
	}
	if moments == nil {
		if err := q.integrate(from, split, splits+1); err != nil {
			return err
		}
		return q.integrate(split, to, splits+1)
	}
	for k := range moments {
		q.totals[k].Add(moments[k])
	}
	return nil
}

// panel is the integral over one interval.
type panel struct {
	*quadrature
	from, to, length num.Num
	sums             *momentSums
	beyond           *momentSums // a bound on what lies outside the outermost nodes
	seen             []seenWeight
}

// settle halves the step until the moments stop changing, and puts their last
// change into their radii. If they go on changing it returns where to split.
func (p *panel) settle() (moments []num.Num, split num.Num, err error) {
	var before []num.Num
	lastExcess := math.Inf(1)
	for level := 0; level < bits.Len(p.bits)-1; level++ {
		if err := p.addLevel(level); err != nil {
			return nil, num.Num{}, err
		}
		moments = p.sums.times(p.length.Scale(-level - 1))
		for k, outside := range p.beyond.times(p.length.MulInt(tailFactor)) {
			moments[k] = moments[k].Widen(outside)
		}
		if level >= firstTrustedLevel {
			excess := p.excess(moments, before)
			if excess <= 0 {
				if x, found := p.unexplained(level); found {
					return nil, exactBall(x, 0).Exact(), nil
				}
				for k := range moments {
					moments[k] = moments[k].Widen(moments[k].Sub(before[k]).Mid().Scale(1))
				}
				return moments, num.Num{}, nil
			}
			if excess > lastExcess-6 { // too slow for a smooth weight
				break
			}
			lastExcess = excess
		}
		before = moments
	}
	return nil, p.from.Add(p.to).Scale(-1), nil
}

// excess returns by how many bits the greatest change that is not mere noise exceeds the tolerance.
func (p *panel) excess(moments, before []num.Num) float64 {
	excess := math.Inf(-1)
	for k := range moments {
		if change := moments[k].Sub(before[k]); change.Sign() != 0 {
			excess = max(excess, change.Log2()-p.sizes[k]/math.Ln2+float64(p.bits))
		}
	}
	return excess
}

func (p *panel) addLevel(level int) error {
	nodes, err := p.rule.level(level)
	if err != nil {
		return err
	}
	p.nodes += 2 * len(nodes)
	if level == 0 {
		p.beyond = newMomentSums(p.n, p.symmetric)
	}
	for j, n := range nodes {
		if err := p.task.Advance(1); err != nil {
			return err
		}
		u := math.Ldexp(float64(j*(1+min(level, 1))+min(level, 1)), -level-1)
		offset := n.distance.Mul(p.length).Mid()
		// Enough bits to keep the node apart from the end of the panel.
		prec := p.rule.prec + uint(max(0, p.from.Log2()-offset.Log2(), p.to.Log2()-offset.Log2()))
		for side, x := range []num.Num{p.from.Approx(prec).Add(offset), p.to.Approx(prec).Sub(offset)} {
			if u == 0 && side == 1 {
				continue
			}
			weight, err := p.weightAt(x.Mid())
			if err != nil {
				return err
			}
			fromCentre := x.Sub(p.centre).Approx(p.rule.prec)
			p.sums.add(weight.Mul(n.weight), fromCentre)
			p.seen = append(p.seen, see(u*float64(2*side-1), weight))
			if level == 0 && j == len(nodes)-1 {
				p.beyond.add(weight.Mul(n.distance), fromCentre.Abs())
			}
		}
	}
	return nil
}

// weightAt returns exp(−s(x) + hx), divided by its value at the peak.
func (q *quadrature) weightAt(x num.Num) (num.Num, error) {
	s, errorBound, ok := q.f.value(x, q.noise)
	if !ok {
		return num.Num{}, q.checkHole(x.Float64())
	}
	weight, err := q.field.Mul(x).Sub(s.Approx(max(s.Prec(), x.Prec()))).Add(q.least).Approx(q.bits + 16).Exp(0)
	if err != nil {
		return num.Num{}, fmt.Errorf("%w: near χ = %s, %w", ErrNotNormalisable, x.Decimal(6), err)
	}
	weight = weight.Approx(q.rule.prec)
	return weight.Widen(weight.Mul(num.Ball(errorBound, 0))), nil
}

// checkHole accepts a node without a finite action if the survey has bounded the
// weight there, or if it is a lone point such as the zero of a logarithm's argument.
func (q *quadrature) checkHole(x float64) error {
	i := sort.Search(len(q.samples)-1, func(i int) bool { return q.samples[i].x >= x })
	if !finite(q.samples[i].s) || !finite(q.samples[max(i-1, 0)].s) {
		return nil
	}
	step := math.Max(math.Abs(x)*0x1p-50, nearest)
	for _, near := range []float64{x - step, x + step} {
		if p := q.at(near); near > q.f.inner[0] && near < q.f.inner[1] && (!finite(p.s) || q.share(p, step, 0) > q.tails[0]) {
			return q.f.undefinedAt(x)
		}
	}
	return nil
}
