//go:build ignore

// Small structs by value: Verlet steps of a Lennard-Jones cluster.
package main

import "fmt"

type vector struct{ x, y, z float64 }

func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) minus(b vector) vector  { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) times(k float64) vector { return vector{a.x * k, a.y * k, a.z * k} }
func (a vector) dot(b vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }

type atom struct{ position, velocity vector }

func main() {
	const dt = 0.002
	var atoms []atom
	for i := range 27 {
		atoms = append(atoms, atom{position: vector{float64(i % 3), float64(i / 3 % 3), float64(i / 9)}.times(1.15)})
	}
	for range 800 {
		for i := range atoms {
			a := &atoms[i]
			for j := range i {
				b := &atoms[j]
				d := a.position.minus(b.position)
				r2 := 1 / d.dot(d)
				r6 := r2 * r2 * r2
				kick := d.times(dt * 24 * r2 * r6 * (2*r6 - 1))
				a.velocity, b.velocity = a.velocity.plus(kick), b.velocity.minus(kick)
			}
		}
		for i, a := range atoms {
			atoms[i].position = a.position.plus(a.velocity.times(dt))
		}
	}
	kinetic := 0.0
	for _, a := range atoms {
		kinetic += a.velocity.dot(a.velocity) / 2
	}
	fmt.Printf("%.5f\n", kinetic)
}
