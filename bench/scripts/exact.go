//go:build ignore

// Big numbers: the logarithm of a series in rationals, and a count of partitions.
package main

import (
	"fmt"
	"math/big"
)

func main() {
	const order, n = 160, 1800
	moments, cumulants := []*big.Rat{big.NewRat(1, 1)}, []*big.Rat{new(big.Rat)}
	for k := int64(1); k <= order; k++ {
		moments = append(moments, new(big.Rat).Quo(moments[k-1], big.NewRat(k+1, 1)))
		sum := new(big.Rat)
		for j := int64(1); j < k; j++ {
			term := new(big.Rat).Mul(cumulants[j], moments[k-j])
			sum.Add(sum, term.Mul(term, big.NewRat(j, k)))
		}
		cumulants = append(cumulants, sum.Sub(moments[k], sum))
	}
	ways := make([]big.Int, n+1)
	ways[0].SetInt64(1)
	for part := 1; part <= n; part++ {
		for total := part; total <= n; total++ {
			ways[total].Add(&ways[total], &ways[total-part])
		}
	}
	fmt.Println(cumulants[order].Denom().BitLen(), &ways[n])
}
