//go:build ignore

// Loops over arrays: Gauss-Seidel sweeps for a lattice propagator, and a sieve.
package main

import "fmt"

func main() {
	const side, mass2, limit = 48, 0.1, 1000000
	field := make([][]float64, side)
	for i := range field {
		field[i] = make([]float64, side)
	}
	for range 600 {
		for i := 1; i < side-1; i++ {
			for j := 1; j < side-1; j++ {
				sum := field[i-1][j] + field[i+1][j] + field[i][j-1] + field[i][j+1]
				if i == side/2 && j == side/2 {
					sum++
				}
				field[i][j] = sum / (4 + mass2)
			}
		}
	}
	composite, primes := make([]bool, limit), 0
	for p := 2; p < limit; p++ {
		if !composite[p] {
			primes++
			for multiple := p * p; multiple < limit; multiple += p {
				composite[multiple] = true
			}
		}
	}
	fmt.Printf("%.8f %d\n", field[side/2][side/2], primes)
}
