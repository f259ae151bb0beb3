package poly

import (
	"errors"
	"strconv"
	"strings"
	"testing"
)

func TestLargePowersAreRefusedBeforeAnyWork(t *testing.T) {
	var symbols []string
	for n := range 200 {
		symbols = append(symbols, "omega"+strconv.Itoa(n))
	}
	for text, n := range map[string]int{
		strings.Join(symbols, " + "):                 3,
		"(1 + omega3) * (1 + omega4) * (1 + omega5)": 200,
	} {
		p, err := Parse(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		if err := p.checkPower(n); !errors.Is(err, ErrTooLarge) {
			t.Errorf("the power %d of %.40s: got %v, want %v", n, text, err, ErrTooLarge)
		}
	}
}
