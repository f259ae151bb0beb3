package draw

import (
	"math"
	"math/cmplx"

	"lrh/lrhlib/internal/graphs/graph"
)

// spread returns the angle at which the outermost of mult parallel edges leave
// their chord when nothing is in the way.
func spread(mult int) float64 {
	return [...]float64{0, 0, 34, 46, 57, 66, 74, 80, 85}[min(mult, 8)] * degree
}

// bendEdges returns, for each pair, the angle to the left of the chord at which
// each of its edges leaves U.
func bendEdges(g graph.Graph, at []point) [][]float64 {
	neighbours := g.Neighbours()
	bends := make([][]float64, len(g.Pairs))
	for i, p := range g.Pairs {
		bends[i] = make([]float64, p.Mult)
		if p.Mult == 1 {
			continue
		}
		left, right := roomToBend(p, 1, g, neighbours, at), roomToBend(p, -1, g, neighbours, at)
		// A bundle stays symmetric unless one side would make it too thin to read.
		if narrow := math.Min(left, right); narrow >= 0.7*spread(p.Mult) {
			left, right = narrow, narrow
		}
		for e := range bends[i] {
			// The arcs are evenly spaced at their middles.
			share := float64(e) / float64(p.Mult-1)
			bends[i][e] = 2 * math.Atan(share*math.Tan(left/2)-(1-share)*math.Tan(right/2))
		}
	}
	return bends
}

// roomToBend returns how far the bundle p may bend to its left (side 1) or right
// (side −1) without meeting the edges at its ends or nearing another vertex.
func roomToBend(p graph.Pair, side float64, g graph.Graph, neighbours [][]graph.Neighbour, at []point) float64 {
	wanted := spread(p.Mult)
	room := wanted
	for _, end := range []struct {
		from, to int
		side     float64
	}{{p.U, p.V, side}, {p.V, p.U, -side}} {
		for _, other := range neighbours[end.from] {
			if other.Vertex != end.to {
				// Neighbouring bundles share the angle between their chords, less a margin, in
				// proportion to their wants.
				gap := turn(end.side * cmplx.Phase((at[other.Vertex]-at[end.from])/(at[end.to]-at[end.from])))
				free := gap - math.Min(16*degree, gap/3)
				room = math.Min(room, free*wanted/(wanted+spread(other.Mult)))
			}
		}
	}
	for v := range g.N {
		if v != p.U && v != p.V && side*cross(at[p.V]-at[p.U], at[v]-at[p.U]) > tolerance {
			// The arc through v bends by the supplement of the angle that it sees there.
			through := math.Pi - math.Abs(cmplx.Phase((at[p.U]-at[v])/(at[p.V]-at[v])))
			room = math.Min(room, 0.45*through)
		}
	}
	return room
}

// curve is a cubic Bézier curve.
type curve struct {
	points           [4]point
	straight, dashed bool
}

// arcBetween returns the circular arc that leaves u at the angle bend to the
// left of the chord. It stops at the rim of an open circle, whose inside then
// needs no colour and so suits any background.
func arcBetween(u, v placedVertex, bend float64) curve {
	chord := v.at - u.at
	straight := math.Abs(bend) < tolerance
	along := func(t float64) point {
		if straight {
			return u.at + scale(chord, t)
		}
		// The part t of the arc has a chord of sin(t·bend)/sin(bend) times the whole, turned
		// by (1−t)·bend.
		return u.at + chord*cmplx.Rect(math.Sin(t*bend)/math.Sin(bend), bend*(1-t))
	}
	trim := func(end placedVertex) float64 {
		if !end.Open {
			return 0
		}
		if straight {
			return math.Min(0.4, end.radius()/length(chord))
		}
		// The arc is bend/sin(bend) times as long as its chord.
		return math.Min(0.4, end.radius()*math.Sin(bend)/(bend*length(chord)))
	}
	from, to := trim(u), 1-trim(v)
	a, b := along(from), along(to)
	bend *= to - from
	// With handles of this length the Bézier curve meets the arc at its middle.
	handle := scale(b-a, 1/(3*math.Pow(math.Cos(bend/2), 2)))
	return curve{points: [4]point{a, a + handle*cmplx.Rect(1, bend), b - handle*cmplx.Rect(1, -bend), b}, straight: straight}
}

// samples returns the ends of steps even pieces of c.
func (c curve) samples(steps int) []point {
	points := make([]point, steps+1)
	for i := range points {
		t := float64(i) / float64(steps)
		s := 1 - t
		points[i] = scale(c.points[0], s*s*s) + scale(c.points[1], 3*s*s*t) + scale(c.points[2], 3*s*t*t) + scale(c.points[3], t*t*t)
	}
	return points
}
