package lrh_test

import (
	"fmt"
	"math"
	"os"

	lrh "lrh/lrhlib"
)

func ExampleLongRange() {
	// The square lattice with one diagonal is the triangular lattice.
	l := lrh.LongRange(lrh.Bond{By: []int{1, 0}, J: 1}, lrh.Bond{By: []int{0, 1}, J: 1}, lrh.Bond{By: []int{1, 1}, J: 1})
	fmt.Println(lrh.Susceptibility(lrh.Ising(), l, 5).In("v").Coefficients())
	// Output: [1 6 30 138 606 2586]
}

func ExampleKernel() {
	kernel := lrh.Kernel{Box: []int{6}, J: func(p []float64, k float64) float64 { return k + 2*math.Cos(p[0]) }}
	fmt.Printf("%.6f\n", kernel.At(0).HoppingMatrix().At(0, 1).Float64())
	fmt.Println(lrh.Try(func() { kernel.At(3) }))
	// Output:
	// -1.000000
	// at k = 3 the kernel's mean over momenta is 3, which is a non-zero diagonal ℓₓₓ: move that term into the single-site action and set DropOnSite, or use WholeAt
}

func ExampleListing() {
	fmt.Println(lrh.Listing{Class: lrh.OneLI, Edges: 6}.Count())
	lrh.Listing{Class: lrh.OneVI, Edges: 4, Bipartite: true}.WriteMultig(os.Stdout)
	// Output:
	// 23
	// 2 1 2  0 1 4
	// 4 4 8  0 1 1 0 3 1 1 2 1 2 3 1
}
