package draw

import (
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// point is a place in the plane; multiplying by one turns and scales.
type point = complex128

// tolerance keeps rounding errors from deciding between equally good layouts.
const tolerance = 1e-6

const degree = math.Pi / 180

func scale(p point, by float64) point { return p * complex(by, 0) }
func dot(p, q point) float64          { return real(p)*real(q) + imag(p)*imag(q) }
func cross(p, q point) float64        { return real(p)*imag(q) - imag(p)*real(q) }
func length(p point) float64          { return math.Sqrt(dot(p, p)) }

func unit(p point) point {
	if length(p) < tolerance {
		return 0
	}
	return scale(p, 1/length(p))
}

// turn returns the angle in [0, 2π) that differs from angle by whole turns.
func turn(angle float64) float64 { return angle - 2*math.Pi*math.Floor(angle/(2*math.Pi)) }

// distanceToSegment returns how far p is from the segment between a and b.
func distanceToSegment(p, a, b point) float64 {
	along := dot(p-a, b-a) / math.Max(dot(b-a, b-a), tolerance)
	return length(p - a - scale(b-a, math.Max(0, math.Min(1, along))))
}

// segmentsCross reports whether ab and cd cross in their interiors.
func segmentsCross(a, b, c, d point) bool {
	const touching = 1e-12
	// Each segment has the ends of the other on opposite sides.
	return cross(b-a, c-a)*cross(b-a, d-a) < -touching && cross(d-c, a-c)*cross(d-c, b-c) < -touching
}

func crossings(g graph.Graph, at []point) int {
	count := 0
	for i, p := range g.Pairs {
		for _, q := range g.Pairs[:i] {
			if segmentsCross(at[p.U], at[p.V], at[q.U], at[q.V]) {
				count++
			}
		}
	}
	return count
}

// clearance returns the least distance from a vertex to an edge that does not
// end in it, or 1 if that is less.
func clearance(g graph.Graph, at []point) float64 {
	least := 1.0
	for _, p := range g.Pairs {
		for v, place := range at {
			if v != p.U && v != p.V {
				least = math.Min(least, distanceToSegment(place, at[p.U], at[p.V]))
			}
		}
	}
	return least
}

// wedge is a range of directions, anticlockwise from start, between two chords.
type wedge struct {
	start, width float64
	bulge        float64 // the greater spread of the parallel edges on those chords
}

func (w wedge) middle() float64 { return w.start + w.width/2 }

// widestGap returns the widest wedge at v that holds none of its edges.
func widestGap(v int, around []graph.Neighbour, at []point) wedge {
	direction := func(n graph.Neighbour) float64 { return cmplx.Phase(at[n.Vertex] - at[v]) }
	around = slices.Clone(around)
	slices.SortStableFunc(around, func(a, b graph.Neighbour) int { return compareFloats(direction(a), direction(b)) })
	var widest wedge
	for i, from := range around {
		to := around[(i+1)%len(around)]
		width := turn(direction(to) - direction(from))
		if len(around) == 1 {
			width = 2 * math.Pi
		}
		if width > widest.width+tolerance {
			widest = wedge{direction(from), width, spread(max(from.Mult, to.Mult))}
		}
	}
	return widest
}

func compareFloats(a, b float64) int {
	switch {
	case a < b-tolerance:
		return -1
	case a > b+tolerance:
		return 1
	}
	return 0
}

// box is an upright rectangle.
type box struct{ low, high point }

func boxAround(points []point) box {
	if len(points) == 0 {
		return box{}
	}
	b := box{points[0], points[0]}
	for _, p := range points {
		b.low = complex(math.Min(real(b.low), real(p)), math.Min(imag(b.low), imag(p)))
		b.high = complex(math.Max(real(b.high), real(p)), math.Max(imag(b.high), imag(p)))
	}
	return b
}

func (b box) width() float64  { return real(b.high - b.low) }
func (b box) height() float64 { return imag(b.high - b.low) }
func (b box) centre() point   { return (b.low + b.high) / 2 }

// gap returns the distance between two boxes, which is negative if they overlap.
func (b box) gap(c box) float64 {
	x := math.Max(real(b.low-c.high), real(c.low-b.high))
	y := math.Max(imag(b.low-c.high), imag(c.low-b.high))
	if x > 0 && y > 0 {
		return math.Hypot(x, y)
	}
	return math.Max(x, y)
}
