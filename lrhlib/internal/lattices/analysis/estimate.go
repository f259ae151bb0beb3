package analysis

import (
	"math"
	"slices"
)

// Estimate is a value with its uncertainty.
type Estimate struct{ Value, Uncertainty float64 }

func (e *Estimate) atLeast(uncertainty float64) { e.Uncertainty = max(e.Uncertainty, uncertainty) }

// excludes reports whether e and f are too far apart to be the same, by more than slack.
func (e Estimate) excludes(f Estimate, slack float64) bool {
	return math.Abs(e.Value-f.Value) > 3*(e.Uncertainty+f.Uncertainty)+slack
}

// reaching returns e, widened to the value of an independent estimate that it does not overlap.
func (e Estimate) reaching(other Estimate) Estimate {
	if gap := math.Abs(e.Value - other.Value); gap > e.Uncertainty+other.Uncertainty {
		e.atLeast(gap)
	}
	return e
}

// combine returns the median of values. Its uncertainty is twice their spread, plus
// their drift since the earlier ones times continuation. A drift of more than limit
// spreads shows fast convergence rather than a slow correction, and is not continued.
func combine(values, spoiled, earlier []float64, continuation, limit float64) Estimate {
	centre, spread := median(values), spread(values)
	if len(spoiled) >= outnumbered*len(values) {
		spread = max(spread, median(distances(spoiled, centre)))
	}
	drift := limit * spread
	if len(earlier) >= 3 {
		drift = min(drift, continuation*math.Abs(centre-median(earlier)))
	}
	return Estimate{centre, 2*spread + drift}
}

// spread returns the distance from their median that holds 80% of the values.
func spread(values []float64) float64 { return quantile(distances(values, median(values)), 0.8) }

func distances(values []float64, centre float64) []float64 {
	result := make([]float64, len(values))
	for i, x := range values {
		result[i] = math.Abs(x - centre)
	}
	return result
}

func median(values []float64) float64 { return quantile(values, 0.5) }

func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	below, between := math.Modf(share * float64(len(sorted)-1))
	i := int(below)
	return sorted[i] + between*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}

// medianSlope is the Theil–Sen slope of y against x, which outliers do not tilt.
func medianSlope(x, y []float64) float64 {
	var slopes []float64
	for i := range x {
		for j := range i {
			if x[i] != x[j] {
				slopes = append(slopes, (y[i]-y[j])/(x[i]-x[j]))
			}
		}
	}
	if slopes == nil {
		return 0
	}
	return median(slopes)
}
