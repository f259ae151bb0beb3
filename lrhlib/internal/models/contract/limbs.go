package contract

import "math/big"

// Large exact matrix products split each integer into signed limbs of three
// bytes. Whole rows of limbs then multiply and add in int64, without carries.
// With math/big alone, finite's BenchmarkOrder6On200Sites/exact is several times slower.
const (
	limbBytes = 3
	limbBits  = 8 * limbBytes

	// maxLimbPairs is where math/big becomes faster. It also keeps the sums in
	// range: each has at most √maxLimbPairs·MaxSites < 2¹⁵ products below 2⁴⁸.
	maxLimbPairs = 200
	// minLimbSize is the size below which splitting costs more than it saves.
	minLimbSize = 12
	// carryLimbs hold what the top sum carries.
	carryLimbs = 3
)

// limbMultiplier is integers.Multiplier by limbs, or nil where that does not pay.
func limbMultiplier(a, b tensor[*big.Int]) func(out, row []*big.Int, first int) {
	if min(a.rows, a.cols, b.cols) < minLimbSize {
		return nil
	}
	limbsA, limbsB := widest(a)/limbBits+1, widest(b)/limbBits+1
	if limbsA*limbsB > maxLimbPairs {
		return nil
	}
	planesB := splitLimbs(b.entries, limbsB)
	return func(out, row []*big.Int, first int) {
		sums := newPlanes(limbsA+limbsB-1, len(out))
		for i, factors := range splitLimbs(row, limbsA) {
			for k, plane := range planesB {
				// As in long multiplication, the places i and k meet at place i + k.
				addRows(sums[i+k], factors, plane, first)
			}
		}
		buffer := make([]byte, limbBytes*(len(sums)+carryLimbs))
		for j := first; j < len(out); j++ {
			out[j] = joinLimbs(sums, j, buffer)
		}
	}
}

func newPlanes(count, size int) [][]int64 {
	all, planes := make([]int64, count*size), make([][]int64, count)
	for k := range planes {
		planes[k] = all[k*size : (k+1)*size]
	}
	return planes
}

// splitLimbs returns the limbs of the entries, one plane for each place, the lowest first.
func splitLimbs(entries []*big.Int, limbs int) [][]int64 {
	planes, buffer := newPlanes(limbs, len(entries)), make([]byte, limbBytes*limbs)
	for i, x := range entries {
		if x == nil {
			continue
		}
		x.FillBytes(buffer)
		sign := int64(x.Sign())
		for k, plane := range planes {
			b := buffer[len(buffer)-limbBytes*(k+1):]
			plane[i] = sign * (int64(b[0])<<16 | int64(b[1])<<8 | int64(b[2]))
		}
	}
	return planes
}

// joinLimbs carries the sums of column j into one integer.
func joinLimbs(sums [][]int64, j int, buffer []byte) *big.Int {
	carried := func(sign int64) bool {
		var carry int64
		for k := range len(buffer) / limbBytes {
			if k < len(sums) {
				carry += sign * sums[k][j]
			}
			b := buffer[len(buffer)-limbBytes*(k+1):]
			b[0], b[1], b[2] = byte(carry>>16), byte(carry>>8), byte(carry)
			carry >>= limbBits
		}
		return carry == 0
	}
	x := new(big.Int)
	// A negative total leaves a carry of −1 at the top. Then the negated sums give its size.
	if carried(1) {
		return nonZero(x.SetBytes(buffer))
	}
	carried(-1)
	return x.Neg(x.SetBytes(buffer))
}
