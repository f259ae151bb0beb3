//go:build !amd64 || purego

package skeleton

func (p *polynomial) accumulate(summands []summand, left, right []term) {
	p.accumulatePortably(summands, left, right)
}
