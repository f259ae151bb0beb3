package draw

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/typeset"
)

// Like the other colours, these stand out both on white and on near-black.
var (
	sublatticeColours = []string{inkColour, markColour, "#1a966a", "#c44fa8", "#a08410", "#8468e0", "#e03e4e", "#1496ae"}
	// The last style serves all weaker bonds.
	bondStyles = []struct{ colour, dashes string }{
		{textColour, "none"}, {"#e03e4e", "6 3"}, {"#1496ae", "2 3"}, {"#a08410", "9 3 2 3"}, {"#8468e0", "12 4"}, {"#c44fa8", "1 5"},
	}
)

const (
	latticeWidth, latticeHeight = 460, 330 // the most that the sites take up
	latticeMargin               = 22
	legendLine                  = 20
	faint                       = 0.55 // the opacity of what lies outside the home cell
)

// view projects space onto the page, with z upwards.
type view struct{ right, up, near lattice.Point }

func component(a, b lattice.Point) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func (v view) project(p lattice.Point) point {
	return complex(component(p, v.right), component(p, v.up))
}

// chooseView looks at a solid from a little above, from the side on which its sites hide each other least.
func chooseView(p lattice.Patch) view {
	best, widest := view{right: lattice.Point{1}, up: lattice.Point{0, 1}}, -1.0
	for degrees := 10.0; p.Dim == 3 && degrees < 50; degrees += 3 {
		for _, elevation := range []float64{0.22, 0.3, 0.38} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			rise, level := math.Sincos(elevation)
			v := view{lattice.Point{cos, sin}, lattice.Point{-sin * rise, cos * rise, level}, lattice.Point{sin * level, -cos * level, rise}}
			if gap := leastGap(p.Sites, v); gap > widest+1e-6 {
				best, widest = v, gap
			}
		}
	}
	return best
}

func leastGap(sites []lattice.PatchSite, v view) float64 {
	gap := math.Inf(1)
	for i, a := range sites {
		for _, b := range sites[:i] {
			gap = min(gap, cmplx.Abs(v.project(a.At)-v.project(b.At)))
		}
	}
	return gap
}

// latticePicture is a patch on the page.
type latticePicture struct {
	lattice.Patch
	view
	origin point
	scale  float64
	radius float64 // of a site of the home cell
	out    strings.Builder
}

func (p *latticePicture) place(at lattice.Point) point {
	return p.origin + cmplx.Conj(p.project(at))*complex(p.scale, 0)
}

func coordinates(at point) string { return number(real(at), 1) + " " + number(imag(at), 1) }

// Lattice draws a patch as an SVG image. Each sublattice has a colour and each kind of
// bond a style of line. The home cell's sites bear their numbers, and its bonds are bold.
func Lattice(patch lattice.Patch) string {
	p := &latticePicture{Patch: patch, view: chooseView(patch)}
	var left, right, low, high float64
	for _, at := range slices.Concat(p.Vectors, placesOf(p.Sites)) {
		x := p.project(at)
		left, right, low, high = min(left, real(x)), max(right, real(x)), min(low, imag(x)), max(high, imag(x))
	}
	p.scale = min(latticeWidth/(right-left), latticeHeight/(high-low))
	p.radius = min(8, max(3, 0.45*p.scale*leastGap(p.Sites, p.view)))
	if p.Dim == 3 {
		p.radius = max(p.radius, min(8, 400/float64(len(p.Sites))))
	}
	// A chain needs room above for its arcs, and below for its primitive vector.
	margin := float64(latticeMargin)
	if patch.Dim == 1 {
		margin *= 2.5
	}
	width, bottom := float64(latticeWidth+2*latticeMargin), p.scale*(high-low)+2*margin+legendLine/2
	p.origin = complex(width/2-p.scale*(left+right)/2, margin+p.scale*high)

	p.drawBonds()
	p.drawVectors()
	p.drawSites()
	bottom = p.drawLegend(width, bottom)
	caption := []rune(p.Caption)
	if len(caption) > 84 {
		caption = append(caption[:83], '…')
	}
	p.out.WriteString(svgText(width/2, bottom+legendLine/2, 12, "middle", string(caption)))
	return svgDocument(width, bottom+legendLine, p.out.String())
}

func placesOf(sites []lattice.PatchSite) (places []lattice.Point) {
	for _, site := range sites {
		places = append(places, site.At)
	}
	return places
}

func (p *latticePicture) stroke(path string, kind int, width, opacity float64) {
	style := bondStyles[min(kind, len(bondStyles)-1)]
	fmt.Fprintf(&p.out, `<path d="%s" fill="none" stroke="%s" stroke-dasharray="%s" stroke-width="%v" opacity="%v"/>`, path, style.colour, style.dashes, width, opacity)
}

func (p *latticePicture) drawBonds() {
	for _, home := range []bool{false, true} {
		paths := make([]string, len(bondStyles))
		for _, b := range p.Bonds {
			if (p.Sites[b.From].Home || p.Sites[b.To].Home) != home {
				continue
			}
			from, to := p.place(p.Sites[b.From].At), p.place(p.Sites[b.To].At)
			if real(to)-real(from)+0.01*(imag(to)-imag(from)) < 0 {
				from, to = to, from
			}
			path := "M" + coordinates(from) + "L"
			// A straight line through a third site would look like two bonds.
			if p.crossesSite(b) {
				bulge := min(0.3, 4*latticeMargin/cmplx.Abs(to-from))
				path = "M" + coordinates(from) + "Q" + coordinates(from+(to-from)*complex(0.5, -bulge)) + " "
			}
			paths[min(b.Kind, len(paths)-1)] += path + coordinates(to)
		}
		for kind, path := range paths {
			if path != "" && home {
				p.stroke(path, kind, 2.4, 1)
			} else if path != "" {
				p.stroke(path, kind, 1.2, faint)
			}
		}
	}
}

func (p *latticePicture) crossesSite(b lattice.PatchBond) bool {
	distance := func(a, b lattice.Point) float64 { return math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2]) }
	from, to := p.Sites[b.From].At, p.Sites[b.To].At
	for i, site := range p.Sites {
		if i != b.From && i != b.To && distance(from, site.At)+distance(site.At, to) < 1.001*distance(from, to) {
			return true
		}
	}
	return false
}

// drawVectors puts each primitive vector a little to the side, where it hides no bond.
func (p *latticePicture) drawVectors() {
	for i, v := range p.Vectors {
		from, to := p.origin, p.place(v)
		unit := (to - from) / complex(cmplx.Abs(to-from), 0)
		side := unit * 1i
		if i > 0 {
			side = -side
		}
		from, to = from+6*unit+11*side, to-6*unit+11*side
		fmt.Fprintf(&p.out, `<path d="M%sL%sM%sL%[2]sL%[4]s" fill="none" stroke="%s"/>`,
			coordinates(from), coordinates(to), coordinates(to-unit*(7+3i)), coordinates(to-unit*(7-3i)), textColour)
		label := to - 14*unit + 10*side
		p.out.WriteString(svgText(real(label), imag(label), 12, "middle", "a"+typeset.Subscript(i+1)))
	}
}

func (p *latticePicture) drawSites() {
	depth := func(s lattice.PatchSite) float64 { return math.Round(1e6 * component(s.At, p.near)) }
	for _, site := range slices.SortedStableFunc(slices.Values(p.Sites), func(a, b lattice.PatchSite) int { return cmp.Compare(depth(a), depth(b)) }) {
		at, radius := p.place(site.At), p.radius
		if !site.Home {
			// Nearer sites are larger.
			radius *= 0.6 + 0.2*math.Tanh(component(site.At, p.near)*p.scale/150)
		}
		x, y := number(real(at), 1), number(imag(at), 1)
		fmt.Fprintf(&p.out, `<circle cx="%s" cy="%s" r="%s" fill="%s"/>`, x, y, number(radius, 1), sublatticeColours[site.Sublattice%len(sublatticeColours)])
		if site.Home && radius >= 6 {
			fmt.Fprintf(&p.out, `<text x="%s" y="%s" dy="0.35em" font-family="sans-serif" font-size="%s" text-anchor="middle" fill="#fff">%s</text>`,
				x, y, number(1.35*radius, 1), strconv.Itoa(site.Sublattice))
		}
	}
}

// drawLegend names the kinds of bond in centred rows from the height top on, and returns where it ends.
func (p *latticePicture) drawLegend(width, top float64) float64 {
	const perRow, itemWidth = 3, 160
	names := slices.Clone(p.Couplings)
	for i := range names {
		names[i] = fmt.Sprintf("J = %.16s", names[i])
		if len([]rune(p.Couplings[i])) > 16 {
			names[i] += "…"
		}
	}
	if len(names) > len(bondStyles) {
		names = append(names[:len(bondStyles)-1], fmt.Sprint(len(names)-len(bondStyles)+1, " other values"))
	}
	kind := 0
	for row := range slices.Chunk(names, perRow) {
		for i, name := range row {
			at := complex(width/2+itemWidth*(float64(i)-float64(len(row))/2)+30, top+legendLine/2)
			p.stroke("M"+coordinates(at)+"L"+coordinates(at+30), kind, 2.4, 1)
			p.out.WriteString(svgText(real(at)+36, imag(at), 12, "start", name))
			kind++
		}
		top += legendLine
	}
	return top
}
