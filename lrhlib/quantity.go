package lrh

import (
	"regexp"

	"lrh/lrhlib/internal/lattices/renormalize"
)

// Quantity names what a series expands, as the command line does. The
// derivatives of W in the field are "chi1" to "chi16". Further words go with a name:
//
//	"correlation at 1,1"         the displacement, in steps along the primitive vectors, within a sublattice
//	"correlation at 0-1@1,0"     from sublattice 0 to sublattice 1 of the cell at 1,0
//	"structure-factor at 1,1/2"  the momentum q, for the phase π·Σqᵢxᵢ with x in primitive vectors
//	"magnetisation on 0,2"       averaged over these sublattices only; H still varies on all
//	"transverse chi2"            a two-point quantity of an O(N) model, across the field
//
// The constants below are per site. W is log Z, and G(x) the connected ⟨χ₀χₓ⟩. For an O(N)
// model χ is the component along the field, so G = ⟨s₀·sₓ⟩/N at H = 0, and W is the whole one.
type Quantity = string

// The quantities.
const (
	QuantityFreeEnergy    Quantity = "free-energy"   // W, without its value at K = 0
	QuantityEnergy        Quantity = "energy"        // −∂W/∂K, the mean of −Σ⟨xy⟩ J χₓχᵧ
	QuantitySpecificHeat  Quantity = "specific-heat" // K²·∂²W/∂K² at fixed H
	QuantityMagnetisation Quantity = "magnetisation" // ∂W/∂H
	QuantityChi2          Quantity = "chi2"          // ∂²W/∂H² = ΣG(x)
	QuantityChi4          Quantity = "chi4"          // ∂⁴W/∂H⁴

	QuantityCorrelation     Quantity = "correlation"      // G(x)
	QuantityStructureFactor Quantity = "structure-factor" // S(q) = ΣG(x)·cos q·x
	QuantityVertex2         Quantity = "vertex2"          // Γ⁽²⁾(q) = 1/S(q)
	QuantityMu2             Quantity = "mu2"              // Σ|x|²·G(x), with x along the D infinite directions
	QuantityXi2             Quantity = "xi2"              // ξ² = μ₂/(2D·χ₂)
	QuantityMass2           Quantity = "mass2"            // the renormalized m² = 1/ξ², which starts at 1/K

	// With U_n the n-th derivative of the full potential in φ, and v the volume of a site:

	QuantityG4 Quantity = "g4" // v·U₄/(U₂²·ξᴰ), which for an even measure is −v·χ₄/(χ₂²·ξᴰ); it starts at K^(−D/2)
	QuantityR6 Quantity = "r6" // U₆·U₂/U₄², which for an even measure is 10 − χ₆χ₂/χ₄²
	QuantityR8 Quantity = "r8" // U₈·U₂²/U₄³

	// These need SeriesSpec.Phi.

	QuantityPotential     Quantity = "potential"      // Γ(φ) as the graph rules give it, from order K² on
	QuantityFullPotential Quantity = "full-potential" // the Legendre transform of W: γ₀(φ) − Kφ²·ΣJ/2 + the potential
	QuantityField         Quantity = "field"          // H(φ), the derivative of the full potential
)

var quantityWords = regexp.MustCompile(`(?s)^(?:(vector|transverse) +)?(.*?)(?: +at +(.+?))?(?: +on +(.+))?$`)

// quantity is a Quantity, taken apart.
type quantity struct {
	renormalize.Quantity
	vector, transverse bool
	at, on             string
}

func parseQuantity(text Quantity) quantity {
	words := quantityWords.FindStringSubmatch(text)
	return quantity{must(renormalize.ParseQuantity(words[2])), words[1] == "vector", words[1] == "transverse", words[3], words[4]}
}
