//go:build ignore

// Complex numbers: a wave packet in a harmonic trap, by split steps and a recursive FFT.
package main

import (
	"fmt"
	"math"
	"math/cmplx"
)

func fft(x []complex128, sign float64) []complex128 {
	n := len(x)
	if n == 1 {
		return x
	}
	even, odd := make([]complex128, n/2), make([]complex128, n/2)
	for i := range n / 2 {
		even[i], odd[i] = x[2*i], x[2*i+1]
	}
	even, odd = fft(even, sign), fft(odd, sign)
	out := make([]complex128, n)
	for k := range n / 2 {
		t := cmplx.Rect(1, sign*2*math.Pi*float64(k)/float64(n)) * odd[k]
		out[k], out[k+n/2] = even[k]+t, even[k]-t
	}
	return out
}

func main() {
	const n, width, dt = 512, 20.0, 0.01
	position := func(i int) float64 { return width * (float64(i)/n - 0.5) }
	psi := make([]complex128, n)
	for i := range psi {
		psi[i] = complex(math.Exp(-(position(i)-1)*(position(i)-1)/2), 0)
	}
	for range 120 {
		for i := range psi {
			psi[i] *= cmplx.Exp(complex(0, -dt*position(i)*position(i)/2))
		}
		psi = fft(psi, -1)
		for i := range psi {
			k := 2 * math.Pi / width * float64((i+n/2)%n-n/2)
			psi[i] *= cmplx.Exp(complex(0, -dt*k*k/2)) / n
		}
		psi = fft(psi, 1)
	}
	norm, mean := 0.0, 0.0
	for i, z := range psi {
		density := real(z * cmplx.Conj(z))
		norm, mean = norm+density, mean+density*position(i)
	}
	fmt.Printf("%.6f\n", mean/norm)
}
