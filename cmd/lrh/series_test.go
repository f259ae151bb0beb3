package main

import (
	"encoding/json"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// referenceSeries is an entry of testdata/series.json, which names its source.
// Those from the OEIS are published. The φ⁴ entry is second-hand, and is not.
type referenceSeries struct {
	Args         string
	Coefficients []string
}

func readReferenceSeries(t *testing.T) (all []referenceSeries) {
	t.Helper()
	data, err := os.ReadFile("testdata/series.json")
	if err == nil {
		err = json.Unmarshal(data, &all)
	}
	if err != nil || len(all) == 0 {
		t.Fatalf("no reference series: %v", err)
	}
	return all
}

// check runs lrh series through the order, or as far as the reference series goes.
func (p referenceSeries) check(t *testing.T, order int) {
	t.Helper()
	order = min(order, len(p.Coefficients)-1)
	args := append(strings.Fields("series --format json "+p.Args), "--order", strconv.Itoa(order))
	out, err := execute(t, "", args...)
	var got referenceSeries
	if err == nil {
		err = json.Unmarshal([]byte(out), &got)
	}
	if err != nil || len(got.Coefficients) != order+1 {
		t.Fatalf("%s: got %q, %v", p.Args, out, err)
	}
	for n, c := range got.Coefficients {
		if want := p.Coefficients[n]; c != want && !agreeToDigits(c, want, 18) {
			t.Errorf("%s: order %d is %s, want %s", p.Args, n, c, want)
		}
	}
}

// agreeToDigits compares two decimals. Exact numbers must be equal as text.
func agreeToDigits(a, b string, digits int64) bool {
	x, xOK := new(big.Rat).SetString(a)
	y, yOK := new(big.Rat).SetString(b)
	if !xOK || !yOK || !strings.Contains(a, ".") || !strings.Contains(b, ".") {
		return false
	}
	scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil))
	return x.Abs(x.Sub(x, y)).Mul(x, scale).Cmp(y.Abs(y)) < 0
}

func TestSeriesMatchTheReferences(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	for _, p := range readReferenceSeries(t) {
		order := 14
		if strings.Contains(p.Args, "triangular") {
			order = 12
		}
		p.check(t, order)
	}
}

func TestSeriesCommandFormats(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	for args, want := range map[string]string{
		"--lattice sc --order 3":                                            "1 + 6 K + 30 K² + 148 K³ + O(K⁴)",
		"--lattice square --order 2 --variable v --format latex":            `1 + 4\,v + 12\,v^{2} + O(v^{3})`,
		"--lattice chain --order 0 --format json":                           `{"variable":"K","coefficients":["1"],"exact":true}`,
		"--lattice sc --order 1 --model phi4:1.1 --digits 5":                "0.53084 + 1.6908 K + O(K²)",
		"--lattice hypercubic:D --order 1 --model symbolic-even":            "ω₂ + 2Dω₂² K + O(K²)",
		"--lattice chain --order 2 --quantity potential --phi phi":          "(−1/2 + φ² − (1/2)φ⁴) K² + O(K³)",
		"--lattice sc --order 1 --model gaussian --quantity chi1 --field 3": "3/2 + (9/2) K + O(K²)",
	} {
		if got, err := execute(t, "", strings.Fields("series "+args)...); err != nil || got != want+"\n" {
			t.Errorf("%s: got %q, %v; want %q", args, got, err, want)
		}
	}
}

func TestSeriesCommandNamesBadInput(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	for args, want := range map[string]string{
		"--model potts":                       "potts",
		"--lattice penrose":                   "penrose",
		"--quantity chi":                      "unknown quantity",
		"--quantity chi99":                    "out of range",
		"--variable T":                        "unknown variable",
		"--format xml":                        "unknown format",
		"--order -1":                          "negative",
		"--order 1000000000":                  "limit",
		"--digits 0":                          "digits",
		"--field x":                           "the field",
		"--phi 1/2 --quantity free-energy":    "take no φ",
		"--quantity potential":                "needs a value of φ",
		"--quantity potential --phi 1":        "range",
		"--quantity field --phi 0 --field 1":  "takes no field",
		"--quantity potential --phi 1e-3000":  "bits",
		"--model symbolic --field 1":          "take no value",
		"--model symbolic --order 20":         "limit for symbolic",
		"--quantity field --phi phi":          "only in the potential of the Ising model",
		"--quantity mu2 --phi 0 --field 1":    "takes no φ",
		"--field 0,5":                         "decimal comma",
		"--field 1/2,1/3":                     "1 sublattices",
		"--sublattice 1":                      "no sublattice 1",
		"--transverse":                        "one component",
		"--at 1,0,0":                          "only with that",
		"--quantity correlation":              "displacement",
		"--quantity correlation --at 1,0":     "2 components",
		"--quantity correlation --at 1/2,0,0": "whole numbers",
		"--quantity vertex2 --momentum 1":     "1 components",
		"--quantity r6 --model symbolic-even": "no polynomials",
	} {
		out, err := execute(t, "", strings.Fields("series --lattice sc --order 4 "+args)...)
		if out != "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %q, %v; want an error with %q", args, out, err, want)
		}
	}
}

func TestSeriesUseMergedShards(t *testing.T) {
	for args, tables := range map[string][]string{
		"--quantity free-energy":                  {"--quantity free-energy"},
		"--quantity chi6 --model phi4:1":          {"--quantity chi6"},
		"--quantity chi2 --field 1/2":             {"--quantity chi2 --any-field"},
		"--quantity potential --phi 1/3":          {"--quantity potential"},
		"--quantity mu2 --model symbolic-even":    {"--quantity mu2", "--quantity chi2"},
		"--quantity mu2 --model spin:1 --field 1": {"--quantity mu2 --any-field", "--any-field"},
	} {
		run := func(command string, more ...string) string {
			out, err := execute(t, "", append(strings.Fields(command), more...)...)
			if err != nil {
				t.Fatalf("%s: %v", command, err)
			}
			return out
		}
		const problem = " --lattice bcc --order 10 "
		t.Setenv("LRH_CACHE", t.TempDir())
		want := run("series" + problem + args)

		cache, shards := t.TempDir(), []string{filepath.Join(t.TempDir(), "0"), filepath.Join(t.TempDir(), "1")}
		t.Setenv("LRH_CACHE", cache)
		for _, table := range tables {
			for i, shard := range shards {
				run("table"+problem+table, "--shard", strconv.Itoa(i)+"/2", "--output", shard)
			}
			run("merge", shards...)
		}
		got := run("series" + problem + args)
		if files, err := os.ReadDir(cache); got != want || err != nil || len(files) != len(tables) {
			t.Errorf("%s: got %q, want %q; the cache holds %v, %v", args, got, want, files, err)
		}
	}
}
