//go:build !purego

package skeleton

import "golang.org/x/sys/cpu"

// accumulate adds summands, for which p has room.
func (p *polynomial) accumulate(summands []summand, left, right []term) {
	if cpu.X86.HasAVX && cpu.X86.HasFMA {
		accumulateAVX(p, summands, left, right)
	} else {
		p.accumulatePortably(summands, left, right)
	}
}

//go:noescape
func accumulateAVX(p *polynomial, summands []summand, left, right []term)
