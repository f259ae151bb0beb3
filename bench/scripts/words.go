//go:build ignore

// Strings: the factors of a Fibonacci chain, and a log that is written and parsed.
package main

import (
	"fmt"
	"strconv"
	"strings"
)

func inflate(chain string) string {
	var next strings.Builder
	for _, tile := range chain {
		if tile == 'L' {
			next.WriteString("LS")
		} else {
			next.WriteByte('L')
		}
	}
	return next.String()
}

func main() {
	chain := "L"
	for range 27 {
		chain = inflate(chain)
	}
	factors := map[string]int{}
	for i := 0; i+12 <= len(chain); i++ {
		factors[chain[i:i+12]]++
	}
	var lines []string
	for i := range 100000 {
		lines = append(lines, "site="+strconv.Itoa(i)+" tiles="+strings.ToLower(chain[i:i+5])+fmt.Sprintf(" spin=%d", i%3-1))
	}
	total := 0
	for _, line := range strings.Split(strings.Join(lines, "\n"), "\n") {
		for _, field := range strings.Fields(line) {
			key, value, _ := strings.Cut(field, "=")
			if key == "tiles" {
				total += strings.Count(value, "l")
			} else if n, err := strconv.Atoi(value); err == nil {
				total += n
			}
		}
	}
	fmt.Println(len(chain), len(factors), total)
}
