//go:build ignore

// Goroutines and channels: a pool of workers follows orbits of the logistic map.
package main

import (
	"fmt"
	"math"
	"sync"
)

type result struct {
	job      int
	exponent float64
}

func lyapunov(r float64) float64 {
	x, sum := 0.3, 0.0
	for range 40 {
		x = r * x * (1 - x)
		sum += math.Log(math.Abs(r*(1-2*x)) + 1e-9)
	}
	return sum / 40
}

func main() {
	const count = 40000
	jobs, results := make(chan int, 64), make(chan result, 64)
	var group sync.WaitGroup
	var mutex sync.Mutex
	done := 0
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			for job := range jobs {
				results <- result{job, lyapunov(3 + float64(job)/count)}
				mutex.Lock()
				done++
				mutex.Unlock()
			}
		}()
	}
	go func() {
		for job := range count {
			jobs <- job
		}
		close(jobs)
		group.Wait()
		close(results)
	}()
	chaotic := 0
	for r := range results {
		if r.exponent > 0 {
			chaotic++
		}
	}
	fmt.Println(done, chaotic)
}
