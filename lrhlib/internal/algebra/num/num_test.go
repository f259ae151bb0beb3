package num

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func parse(t testing.TB, text string) Num {
	t.Helper()
	x, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// holds reports, in exact arithmetic, whether value lies in the ball x.
func holds(x Num, value *big.Rat) bool {
	gap := new(big.Rat).Sub(x.Rat(), value)
	return gap.Abs(gap).Cmp(x.Radius().Rat()) <= 0
}

// printedError returns how many units of its last digit text is from value.
func printedError(t *testing.T, text string, value *big.Rat) float64 {
	mantissa, exponent, _ := strings.Cut(text, "e")
	_, fraction, _ := strings.Cut(mantissa, ".")
	unit := powerOfTen(-len(fraction))
	if exponent != "" {
		unit.Mul(unit, parse(t, "1e"+exponent).Rat())
	}
	gap := new(big.Rat).Sub(parse(t, text).Rat(), value)
	units, _ := gap.Quo(gap.Abs(gap), unit).Float64()
	return units
}

func TestBallsHoldTheExactResultAndPrintOnlyTrueDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var exact, ball Num
		for range 25 {
			y := Frac(random.Int64N(2001)-1000, random.Int64N(999)+1).Scale(random.IntN(300) - 150)
			operand := y.Approx(64 + random.UintN(60))
			switch random.IntN(5) {
			case 0:
				exact, ball = exact.Add(y), ball.Add(operand)
			case 1:
				exact, ball = exact.Mul(y), ball.Mul(operand)
			case 2:
				exact, ball = exact.Add(y).Sub(y), ball.Add(operand).Sub(y)
			case 3:
				exact, ball = exact.Add(y.Mul(y)), Dot([]Num{ball, operand}, []Num{Int(1), y})
			default:
				if quotient, err := operand.Quo(ball); err == nil {
					ball = quotient
					exact, _ = y.Quo(exact)
				}
			}
			if !holds(ball, exact.Rat()) {
				t.Fatalf("%v ± %v does not hold %v", ball, ball.Radius(), exact.Decimal(50))
			}
			if !ball.IsExact() && printedError(t, ball.String(), exact.Rat()) > 1 {
				t.Fatalf("printed %v for %v", ball, exact.Decimal(50))
			}
		}
	}
}

func TestSumOfRationals(t *testing.T) {
	var sum Sum
	for n := int64(1); n <= 50; n++ {
		sum.AddMul(Frac(1, n), Frac(1, n+1))
	}
	if got := sum.Value().String(); got != "50/51" {
		t.Errorf("telescoping sum = %s", got)
	}
}

// The expected digits are from mpmath 1.3.0.
func TestElementaryFunctions(t *testing.T) {
	functions := map[string]func(Num, uint) (Num, error){
		"exp": Num.Exp, "log": Num.Log, "sqrt": Num.Sqrt, "tanh": Num.Tanh, "atanh": Num.Atanh,
		"sin": Num.Sin, "cos": Num.Cos, "sinh": Num.Sinh, "cosh": Num.Cosh,
	}
	for _, c := range [][3]string{
		{"exp", "1", "2.718281828459045235360287471352662497757"},
		{"exp", "-1000", "5.075958897549456765291809479574336919306e-435"},
		{"log", "2", "0.6931471805599453094172321214581765680755"},
		{"log", "1e-300", "-690.7755278982137052053974364053092622803"},
		{"log", "1.000000000000000000000000000000000000000000000000000000000003", "3.000000000000000000000000000000000000000e-60"},
		{"sqrt", "2", "1.414213562373095048801688724209698078570"},
		{"tanh", "0.3", "0.2913126124515909058182212728237659281536"},
		{"tanh", "-1e-7", "-9.999999999999966666666666666800000000000e-8"},
		{"tanh", "20", "0.9999999999999999915032914894168220454386"},
		{"atanh", "0.01", "0.01000033335333476201588210755140422388710"},
		{"atanh", "-0.99999999999999999999999999999999999999999999999999", "-57.91120091513111475515840242783819347407"},
		{"sin", "1", "0.8414709848078965066525023216302989996226"},
		{"sin", "-2", "-0.9092974268256816953960198659117448427023"},
		{"sin", "3", "0.1411200080598672221007448028081102798469"},
		{"sin", "1e-30", "1.000000000000000000000000000000000000000e-30"},
		{"sin", "1e60", "0.8303897652193426646640617854213287566412"},
		{"cos", "0.5", "0.8775825618903727161162815826038296519916"},
		{"cos", "-5", "0.2836621854632262644666391715135573083344"},
		{"cos", "11", "0.004425697988050785748355024723941573225727"},
		{"sinh", "1e-25", "1.000000000000000000000000000000000000000e-25"},
		{"sinh", "-3", "-10.01787492740990189897459361946582806018"},
		{"cosh", "-700", "5.071160273675022547276647976156338076023e+303"},
		{"sin", "0", "0"}, {"cos", "0", "1"}, {"sinh", "0", "0"}, {"cosh", "0", "1"},
		{"exp", "0", "1"}, {"log", "1", "0"}, {"sqrt", "9/4", "3/2"}, {"tanh", "0", "0"}, {"atanh", "0", "0"},
	} {
		got, err := functions[c[0]](parse(t, c[1]), Bits(40))
		if err != nil || got.Show(40).String() != c[2] {
			t.Errorf("%s(%s) = %v, %v; want %s", c[0], c[1], got.Show(40), err, c[2])
		}
	}
	for name, argument := range map[string]string{"exp": "1e30", "log": "0", "sqrt": "-1", "atanh": "1"} {
		if got, err := functions[name](parse(t, argument), 64); err == nil {
			t.Errorf("%s(%s) = %v, want an error", name, argument, got)
		}
	}
	for name, f := range functions {
		wide, _ := f(Ball(0.5, 0.01), 100)
		for _, edge := range []Num{Frac(49, 100), Frac(51, 100)} {
			if y, _ := f(edge, 100); !holds(wide, y.Rat()) {
				t.Errorf("%s(0.5 ± 0.01) does not hold its value at %v", name, edge)
			}
		}
	}
}

func TestElementaryFunctionsHoldTheirFinerValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 400 {
		x := Frac(random.Int64N(2e9)-1e9, 1e9+1)
		large := x.Scale(random.IntN(30) - 20)
		for i, f := range []func(uint) (Num, error){
			large.Exp, large.Tanh, large.Abs().Log, large.Abs().Sqrt, x.Atanh, large.Sin, large.Cos, large.Sinh, large.Cosh,
		} {
			coarse, err := f(64 + random.UintN(100))
			fine, _ := f(400)
			if err != nil || coarse.Cmp(fine) != 0 || coarse.Digits() < 17 {
				t.Fatalf("function %d at %v or %v: %v, %v does not hold %v", i, x, large, coarse, err, fine)
			}
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-3/4": "-3/4", " 1.10 ": "11/10", "−2.5e-1": "-1/4", "1.0D-3": "1/1000", "010/08": "5/4", ".5": "1/2", "+3.": "3",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("Parse(%q) = %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "NaN", "Inf", "1/0", "0x10", "1_0", "1e999999999", "1/2/3", "--1", "1.2.3", "1e", "1 2"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", text, got)
		}
	}
}

func TestFloat64IsTypedOrRounded(t *testing.T) {
	for f, want := range map[float64]string{1.1: "11/10", 0: "0", -1e-3: "-1/1000", math.Pi: "3.141592653589793"} {
		if got, err := FromFloat64(f); err != nil || got.String() != want {
			t.Errorf("FromFloat64(%v) = %v, %v; want %s", f, got, err, want)
		}
	}
	if _, err := FromFloat64(math.NaN()); err == nil {
		t.Error("NaN was accepted")
	}
}

func TestPrinting(t *testing.T) {
	for _, c := range []struct {
		x           Num
		text, latex string
	}{
		{Frac(-3, 4), "-3/4", `-\frac{3}{4}`},
		{Ball(1.23456, 0.004), "1.23", "1.23"},
		{Ball(123456, 40), "1.235e+5", `1.235 \times 10^{5}`},
		{Ball(-1e-42, 3e-41), "0e-40", `(0 \pm 10^{-40})`},
		{Ball(0.99999, 0).Show(3), "1.00", "1.00"},
	} {
		if c.x.String() != c.text || c.x.Latex() != c.latex {
			t.Errorf("got %s and %s, want %s and %s", c.x, c.x.Latex(), c.text, c.latex)
		}
	}
}

func TestPrintfOfARationalIsRightToItsLastDigit(t *testing.T) {
	if got := Frac(1, 3).Printf("%.1500f"); got != "0."+strings.Repeat("3", 1500) {
		t.Errorf("1/3 ends in %s", got[1490:])
	}
	if got := parse(t, "1e1200").QuoInt(3).Printf("%.1f"); got != strings.Repeat("3", 1200)+".3" {
		t.Errorf("10¹²⁰⁰/3 ends in %s", got[1190:])
	}
}

func TestDivisionByPossibleZero(t *testing.T) {
	if _, err := Int(1).Quo(Ball(1, 2)); !errors.Is(err, ErrLostDivisor) {
		t.Errorf("got %v", err)
	}
}
