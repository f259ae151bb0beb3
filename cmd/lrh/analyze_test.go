package main

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// knownCritical holds K_c, γ and ν of the Ising model. In two dimensions they are
// exact. The cubic lattices' K_c are those of numberdb.org/T154, and those of four
// to six dimensions are Monte Carlo values as simulation codes quote them. The
// exponents in three dimensions are from the conformal bootstrap, also second-hand.
var knownCritical = map[string]struct{ kc, gamma, nu float64 }{
	"square":       {math.Atanh(math.Sqrt2 - 1), 1.75, 1},
	"triangular":   {math.Atanh(2 - math.Sqrt(3)), 1.75, 1},
	"honeycomb":    {math.Atanh(1 / math.Sqrt(3)), 1.75, 1},
	"sc":           {0.221654626, 1.237075, 0.629971},
	"bcc":          {0.1573725, 1.237075, 0.629971},
	"fcc":          {0.102069, 1.237075, 0.629971},
	"diamond":      {0.3697398, 1.237075, 0.629971},
	"hypercubic:4": {0.149693785, 1, 0.5},
	"hypercubic:5": {0.11391498, 1, 0.5},
	"hypercubic:6": {0.0922982, 1, 0.5},
}

// coverage counts how often the uncertainties cover the known values.
type coverage struct {
	cases, refused, kc, exponent int
	worstKc, worstExponent       float64 // in units of the uncertainty
}

// add analyses each truncation of s from the given order on, in K and in v.
func (c *coverage) add(t *testing.T, s lrh.Series, from int, kc, exponent float64) {
	t.Helper()
	for _, variable := range []string{"K", "v"} {
		for order := from; order <= s.Order(); order++ {
			critical, err := lrh.CriticalPointContext(t.Context(), s.In(variable).Truncate(order))
			if err != nil {
				c.refused++
				continue
			}
			c.cases++
			tally := func(e lrh.Estimate, known float64, covered *int, worst *float64) {
				if e.Covers(known) {
					*covered++
				}
				*worst = max(*worst, math.Abs(e.Value-known)/e.Uncertainty)
			}
			tally(critical.Kc(), kc, &c.kc, &c.worstKc)
			tally(critical.Exponent(), exponent, &c.exponent, &c.worstExponent)
		}
	}
}

func TestUncertaintiesCoverKnownCriticalPoints(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	var c coverage
	for _, name := range []string{"square", "triangular", "sc", "bcc", "fcc", "diamond"} {
		known := knownCritical[name]
		c.add(t, lrh.Susceptibility(lrh.Ising(), lrh.ParseLattice(name), 13), 11, known.kc, known.gamma)
	}
	if c.refused > 0 || c.kc < c.cases || 10*c.exponent < 9*c.cases {
		t.Errorf("%+v", c)
	}
}

func TestAnalyzeReadsWhatSeriesWrites(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	for _, variable := range []string{"K", "v"} {
		series, err := execute(t, "", "series", "--lattice", "sc", "--order", "15", "--variable", variable, "--format", "json")
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), "chi.json")
		if err := os.WriteFile(path, []byte(series), 0o600); err != nil {
			t.Fatal(err)
		}
		// Fourteen terms, and fourteen orders.
		for _, order := range []int{13, 14} {
			out, err := execute(t, "", "analyze", path, "--variable", variable, "--order", strconv.Itoa(order), "--format", "json")
			var got struct {
				Order int
				Kc    struct {
					Value       float64 `json:",string"`
					Uncertainty float64 `json:",string"`
				}
			}
			if err == nil {
				err = json.Unmarshal([]byte(out), &got)
			}
			miss := math.Abs(got.Kc.Value - 0.2216546)
			if err != nil || got.Order != order || miss > 0.001*0.2216546 || miss > got.Kc.Uncertainty || got.Kc.Uncertainty > 0.001 {
				t.Errorf("order %d in %s: got %+v, %v", order, variable, got, err)
			}
		}
		out, err := execute(t, "", "analyze", path, "--ratios", "--approximants")
		for _, want := range []string{"K_c = 0.22", "order  ratio", "dlog [7/7]", "a second singularity", "were defective"} {
			if err != nil || !strings.Contains(out, want) {
				t.Errorf("got %q, %v; want %q", out, err, want)
			}
		}
		if _, err := execute(t, "", "analyze", path, "--order", "5"); err == nil || !strings.Contains(err.Error(), "too few terms") {
			t.Errorf("got %v", err)
		}
	}
}

// seriesFile returns the path of a file that holds what lrh series prints.
func seriesFile(t *testing.T, args string) string {
	t.Helper()
	series, err := execute(t, "", strings.Fields("series --format json "+args)...)
	path := filepath.Join(t.TempDir(), "series.json")
	if err = errors.Join(err, os.WriteFile(path, []byte(series), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

// analyzed runs lrh analyze, and returns the estimate under a key of its JSON.
func analyzed(t *testing.T, key string, args ...string) lrh.Estimate {
	t.Helper()
	out, err := execute(t, "", append([]string{"analyze", "--format", "json"}, args...)...)
	var keys map[string]json.RawMessage
	var e struct {
		Value       float64 `json:",string"`
		Uncertainty float64 `json:",string"`
	}
	if err = errors.Join(err, json.Unmarshal([]byte(out), &keys)); err == nil {
		err = json.Unmarshal(keys[key], &e)
	}
	if err != nil {
		t.Errorf("%v: %v", args, err)
	}
	return lrh.Estimate(e)
}

func TestAnalyzeTasks(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	chi, mu := seriesFile(t, "--lattice square --order 13"), seriesFile(t, "--lattice square --order 13 --quantity mu2")
	plot, kc := filepath.Join(t.TempDir(), "orders.svg"), knownCritical["square"].kc
	point := "--point " + strconv.FormatFloat(kc, 'f', -1, 64)
	for _, c := range []struct {
		key, args     string
		known, widest float64
	}{
		{"point", chi + " --exponent 7/4 --theta 1 --order 10 --plot " + plot, kc, 3e-3},
		{"exponent", chi + " --theta 1 " + point, 1.75, 0.05},
		{"point", chi + " " + mu + " --theta 1 --shared point", kc, 3e-3},
		{"difference", mu + " " + chi + " --theta 1 --difference", 2, 0.3},
		// Wu, McCoy, Tracy and Barouch give the amplitude.
		{"amplitude", chi + " --exponent 7/4 --theta 1 --amplitude " + point, 0.9625817, 0.003},
		{"value", chi + " --at 0.01", 1.0412356, 1e-6},
		{"coefficient", chi + " --order 10 --predict 11", lrh.Susceptibility(lrh.Ising(), lrh.Square(), 11).Coefficient(11).Float64(), 2000},
	} {
		e := analyzed(t, c.key, strings.Fields(c.args)...)
		if math.Abs(e.Value-c.known) > e.Uncertainty+1e-7 || e.Uncertainty > c.widest {
			t.Errorf("%s: got %v, want %v", c.args, e, c.known)
		}
	}
	if svg, err := os.ReadFile(plot); err != nil || !strings.Contains(string(svg), "order of the series") {
		t.Errorf("no plot: %v", err)
	}
	for args, want := range map[string]string{
		chi + " " + mu:                   "need one of",
		chi + " --shared both":           "point or exponent",
		chi + " --difference":            "two files",
		chi + " --predict 15 --theta 1":  "none of the others",
		chi + " --couplings 1,2":         "a coupling for each",
		chi + " --exponent seven-fourth": "the given exponent",
	} {
		if _, err := execute(t, "", strings.Fields("analyze "+args)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}
