package draw

import (
	"math"
	"math/cmplx"
	"slices"
)

// labelCorner estimates the corner of a label's box as seen from its centre.
func labelCorner(label Label) point {
	width := 0.0
	for _, r := range label.Text {
		switch {
		case r >= '₀' && r <= '₉' || r == ',' || r == ' ' || r == '′':
			width += 0.4
		case r >= 'A' && r <= 'Z' || r == 'm' || r == 'w' || r == '&' || r == '%' || r == '@':
			width += 0.9
		case r >= 0x2e80:
			width += 1.1
		default:
			width += 0.64
		}
	}
	return complex(width*fontSize/2, fontSize/2)
}

// placeLabels puts each label on the side of its vertex that has most room.
func (p *Picture) placeLabels() {
	var obstacles []box
	var places []point
	for _, v := range p.vertices {
		r := complex(v.radius(), v.radius())
		obstacles, places = append(obstacles, box{v.at - r, v.at + r}), append(places, v.at)
	}
	centre := boxAround(places).centre()
	for _, c := range p.curves {
		for _, at := range c.samples(max(8, min(64, int(length(c.points[3]-c.points[0])/3)))) {
			obstacles = append(obstacles, box{at, at})
		}
	}
	for i, v := range p.vertices {
		if v.Label.Text == "" {
			continue
		}
		corner := labelCorner(v.Label)
		near := slices.DeleteFunc(slices.Clone(obstacles), func(o box) bool {
			return o.gap(box{v.at, v.at}) > 2*length(corner)+30 || length(o.centre()-v.at) < v.radius()+3
		})
		at := v.labelPlace(corner, near, unit(v.at-centre))
		p.vertices[i].labelAt, obstacles = at, append(obstacles, box{at - corner, at + corner})
	}
}

// labelPlace returns the best centre for a label. Among roomy places it prefers
// one that is close, level or upright, and on the outward side.
func (v placedVertex) labelPlace(corner point, obstacles []box, outward point) (best point) {
	const directions, enoughRoom = 24, 7.0
	bestScore := math.Inf(-1)
	for _, distance := range []float64{2.5, 6, 10} {
		for d := range directions {
			way := cmplx.Rect(1, math.Pi/2+2*math.Pi*float64(d)/directions)
			// How far the label's own box extends from its centre along this direction.
			reach := math.Min(real(corner)/math.Abs(real(way)), imag(corner)/math.Abs(imag(way)))
			at, room := v.at+scale(way, v.radius()+distance+reach), enoughRoom
			for _, o := range obstacles {
				room = math.Min(room, box{at - corner, at + corner}.gap(o))
			}
			// Touching a line costs four times what mere nearness does.
			score := room + 3*math.Min(room-1, 0) - distance + 0.4*imag(way) + 0.8*dot(way, outward)
			if d%(directions/4) == 0 {
				score += 0.8
			}
			if score > bestScore+tolerance {
				best, bestScore = at, score
			}
		}
	}
	return best
}
