//go:build long

package lrh_test

import (
	"testing"

	lrh "lrh/lrhlib"
)

func TestLongVectorSeriesMatchExplicitComponents(t *testing.T) { checkExplicitComponents(t, 6) }

func TestLongLimitsInN(t *testing.T) {
	checkOneComponentIsScalar(t, 10)
	checkMinusTwoIsGaussian(t, 16)
	checkSphericalLimit(t, 16)
}

func TestLongTransverseSusceptibilityIsPhiOverH(t *testing.T) {
	checkWardIdentity(t, 12, lrh.Heisenberg(), lrh.Vector(1), lrh.Phi4(1).WithComponents(4))
}

func TestLongVectorCriticalPoints(t *testing.T) { checkVectorCriticalPoints(t, 18) }

func TestLongVectorGraphsGiveThePotential(t *testing.T) {
	checkVectorGamma(t, 10, lrh.Vector("7/2"))
	checkVectorGamma(t, 6, lrh.Phi4(1).WithComponents("7/2"))
}

// The far well carries the mean, but only from terms in h that follow a long lull.
func TestLongFarWellIsRefused(t *testing.T) {
	wantSeriesErrors(t, map[string]func(){
		"too narrow or too far out": func() { lrh.PolynomialAction(0, 0, 1, 0, "-3.6e-4", 0, "3.6e-8").WithComponents(1).Omega(1, "7.5") },
	})
}
