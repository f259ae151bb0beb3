package display

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"lrh/kernel/internal/frontend"
)

// sweeper is a frontend that moves the first control through all its positions.
type sweeper struct {
	frontend.Frontend
	shown []string
}

func (s *sweeper) Show(value any, _ string) { s.shown = append(s.shown, Text(value)) }

func (s *sweeper) Interact(controls []frontend.Control, draw func([]int) error) {
	for position := controls[0].Position; position <= controls[0].Last; position++ {
		_ = draw([]int{position})
	}
}

func same[T any](x T) T { return x }

func TestControlsGiveTheirValuesOrRefuse(t *testing.T) {
	type spin int8
	for want, call := range map[string]func(){
		"-0.1 0 0.1 0.2 0.3": func() { Interact(same[float64], Slider("x", -0.1, 0.35, 0.1)) },
		"-1/3 0 1/3 2/3 1":   func() { Interact(same[*big.Rat], Slider("x", -1.0/3, 1, 1.0/3)) },
		"1e-12 2e-12":        func() { Interact(same[float64], Slider("x", 1e-12, 2e-12, 1e-12)) },
		"3.14": func() {
			Interact(func(x float64) any { return math.Round(100*x) / 100 }, Slider("x", 0, math.Pi, math.Pi/7).WithValue(math.Pi))
		},
		"4 6":   func() { Interact(same[spin], Slider("n", 2, 7, 2).WithValue(4)) },
		"1 2.5": func() { Interact(same[float64], Menu("m", 1, 2.5)) },
		"b c":   func() { Interact(same[string], Menu("m", []string{"a", "b", "c"}).WithValue("b")) },
		"true":  func() { Interact(same[bool], Checkbox("b").WithValue(true)) },

		"… offers 0.5 to a parameter of type int":    func() { Interact(same[int], Slider("n", 0, 2, 0.5)) },
		"… offers 200 to a parameter":                func() { Interact(same[spin], Slider("n", 0, 200, 1)) },
		"… offers -1 to a parameter":                 func() { Interact(same[uint], Slider("n", -1, 2, 1)) },
		"… offers the int 65 to a parameter":         func() { Interact(same[string], Menu("m", 65)) },
		"… one control for each parameter":           func() { Interact(same[int]) },
		"… needs a function":                         func() { Interact(nil) },
		"… must come from":                           func() { Interact(same[int], Control{}) },
		"… has 0, NaN and 1":                         func() { Slider("x", 0, math.NaN(), 1) },
		"… has 0 steps":                              func() { Slider("x", 0, 1, 2) },
		"… has no options":                           func() { Menu("m", []int{}) },
		"… 0.25 is not among the values of the cont": func() { Slider("x", 0, 1, 0.1).WithValue(0.25) },
	} {
		s := &sweeper{}
		restore := frontend.Use(s)
		refusal := func() (refusal any) {
			defer func() { refusal = recover() }()
			call()
			return nil
		}()
		restore()
		if part, refuses := strings.CutPrefix(want, "… "); refuses && !strings.Contains(fmt.Sprint(refusal), part) ||
			!refuses && (refusal != nil || strings.Join(s.shown, " ") != want) {
			t.Errorf("got %q and %v, want %s", s.shown, refusal, want)
		}
	}
}

func ExampleInteract() {
	// Outside a notebook, the first result is all there is.
	Interact(math.Pow, Slider("x", 2, 3, 0.1), Slider("y", 1, 10, 1).WithValue(5))
	// Output: 32
}

func TestJSONIsSentUnpacked(t *testing.T) {
	const text, vega = `{"a":[1]}`, "application/vnd.vegalite.v5+json"
	for _, d := range []Data{MakeData(vega, text), MakeData(vega, []byte(text)), MakeData3(vega, "", text), MakeData(vega, map[string]any{"a": []int{1}})} {
		if sent, err := json.Marshal(d.Data[vega]); string(sent) != text {
			t.Errorf("sent %s, %v", sent, err)
		}
	}
}

func TestGonumMatrices(t *testing.T) {
	m := mat.NewDense(2, 2, []float64{1.0 / 3, -2e-9, math.Inf(1), 10})
	if got, want := Text(*m), "0.3333333333333333  -2e-09\n              +Inf      10"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := Auto(m.T()).Data[MIMETypeLatex].(string); !strings.Contains(got, `0.333333 & +\infty  \\`+"\n"+`-2{\cdot}10^{-9} & 10`) {
		t.Errorf("the transpose is %s", got)
	}
	if got := Auto(mat.NewDiagDense(1e5, nil)).String(); !strings.HasSuffix(got, "the first 12×8 entries of 100000×100000") {
		t.Errorf("a large one is %s", got)
	}
	if got := Auto(mat.Dense{}).String(); got != "[]" {
		t.Errorf("an empty one is %s", got)
	}
}
