package lrh

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"lrh/lrhlib/internal/lattices/renormalize"
	"lrh/lrhlib/internal/render/chart"
)

// PlotPath draws S(q) at each of the couplings along straight lines between momenta, which
// may have names: "Γ=0,0; X=1,0; M=1,1; Γ=0,0". The path "" is that one, in any dimension.
// On a box it shows the momenta that fit. All three plots sum the series as they stand,
// and warn if the last order still matters.
func (c Correlations) PlotPath(corners string, couplings ...float64) Plot {
	names, momenta := momentaOf(corners)
	if momenta == nil {
		momenta = c.checked().Corners()
		names = make([]string, len(momenta))
	}
	path, plot := must(c.checked().Path(momenta)), NewPlot("q/π", "S(q)")
	for i, at := range path.Corners {
		if i > 0 && i < len(momenta)-1 {
			plot = plot.VLine("", at)
		}
		plot.chart.X.Marks = append(plot.chart.X.Marks, chart.Mark{At: at, Label: cmp.Or(names[i], momentumText(momenta[i]))})
	}
	add := Plot.Line
	if path.Discrete {
		add = Plot.Points
	} else {
		plot = plot.XRange(0, path.Lengths[len(path.Lengths)-1])
	}
	c.eachSample(couplings, func(name string, s *renormalize.Sample) {
		plot = add(plot, name, path.Lengths, must(s.StructureFactors(DefaultContext(), path.Momenta)))
	})
	return plot
}

// PlotZone draws S(q) at one coupling as a heat map, with true angles. The plane "" is that of the first two
// primitive vectors. Any other is two momenta, to ± which the map reaches, and perhaps a third
// for its centre: "1,1,0; 0,0,1". On a box each point shows the nearest momentum that fits.
func (c Correlations) PlotZone(plane string, coupling float64) Plot {
	_, momenta := momentaOf(plane)
	grid, plot := must(c.checked().Plane(momenta)), NewPlot("q_x/π", "q_y/π").Size(440, 420)
	if momenta != nil {
		plot = plot.Labels("q/π along "+momentumText(momenta[0]), "q/π across, towards "+momentumText(momenta[1]))
	}
	c.eachSample([]float64{coupling}, func(name string, s *renormalize.Sample) {
		plot.chart.Heat = &chart.Heat{
			Values: must(s.StructureFactors(DefaultContext(), grid.Momenta)), Columns: grid.Columns,
			Left: -grid.Reach[0], Right: grid.Reach[0], Bottom: -grid.Reach[1], Top: grid.Reach[1],
		}
		if len(momenta) == 3 {
			name += ", around " + momentumText(momenta[2])
		}
		plot = plot.Title("S(q) at " + name)
	})
	return plot
}

// PlotDistance draws G(x) against |x| at each of the couplings, as far out as the last two orders
// add less than a tenth. If G is positive throughout, the axis is logarithmic.
func (c Correlations) PlotDistance(couplings ...float64) Plot {
	plot := NewPlot("|x|", "G(x)")
	c.eachSample(couplings, func(name string, s *renormalize.Sample) {
		distances, values := s.ByDistance()
		if len(values) == 0 {
			failf("at %s the series has settled at no distance: raise the order, or lower the coupling", name)
		}
		plot = plot.Points(name, distances, values)
	})
	logarithmic := plot
	if logarithmic.chart.Y.Log = true; logarithmic.chart.Check() == nil {
		return logarithmic
	}
	return plot
}

func (c Correlations) eachSample(couplings []float64, visit func(name string, s *renormalize.Sample)) {
	if len(couplings) == 0 {
		failf("a plot of the correlations needs a coupling or more")
	}
	for _, k := range couplings {
		name := strings.Replace(fmt.Sprintf("%s = %.4g", c.checked().Variable(), k), " -", " −", 1)
		visit(name, must(c.all.Sample(DefaultContext(), Num(k).value)))
	}
}

// momentaOf reads "Γ=0,0; 1,1/2".
func momentaOf(text string) (names []string, momenta [][]*big.Rat) {
	for word := range strings.SplitSeq(text, ";") {
		name, q, named := strings.Cut(word, "=")
		if !named {
			name, q = "", word
		}
		if strings.TrimSpace(word) != "" {
			names, momenta = append(names, strings.TrimSpace(name)), append(momenta, momentumOf(strings.TrimSpace(q)))
		}
	}
	return names, momenta
}

func momentumText(q []*big.Rat) string {
	words := make([]string, len(q))
	for i, x := range q {
		words[i] = strings.Replace(x.RatString(), "-", "−", 1)
	}
	return "(" + strings.Join(words, ",") + ")"
}
