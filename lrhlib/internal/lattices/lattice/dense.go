package lattice

import (
	"encoding/binary"
	"math"

	"lrh/lrhlib/internal/algebra/num"
)

// Dense holds the couplings of a kernel as they came from its transform, before they were rounded to hops.
type Dense struct {
	J []float64 // by displacement, the last coordinate running fastest
	// Error bounds the 2-norm of the error in J. By Parseval's theorem the largest error of the kernel does.
	Error  float64
	OnSite num.Num // J[0] with its error, or zero
}

// Dense returns the couplings of a lattice that is to be summed by Fourier transforms, and else nil.
func (l *Lattice) Dense() *Dense { return l.dense }

// OnSite returns J_xx, which only a kernel can have.
func (l *Lattice) OnSite() num.Num {
	if l.dense == nil {
		return num.Num{}
	}
	return l.dense.OnSite
}

// Rounded returns the same lattice with nothing but its hops, or nil if that is l itself or would lose its on-site term.
func (l *Lattice) Rounded() *Lattice {
	if l.dense == nil || !l.dense.OnSite.IsZero() {
		return nil
	}
	rounded := &Lattice{structure: l.structure}
	rounded.dense = nil
	return rounded
}

func (d *Dense) appendTo(fingerprint []byte) []byte {
	if d != nil {
		for _, x := range append([]float64{d.Error}, d.J...) {
			fingerprint = binary.LittleEndian.AppendUint64(fingerprint, math.Float64bits(x))
		}
	}
	return fingerprint
}
