package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestWeightJSONMatchesReference(t *testing.T) {
	type term struct {
		Coefficient string
		Powers      map[string]int
	}
	sorted := func(terms []term) (lines []string) {
		for _, term := range terms {
			lines = append(lines, fmt.Sprint(term))
		}
		slices.Sort(lines)
		return lines
	}
	data, err := os.ReadFile("../../lrhlib/internal/rules/weight/testdata/weights.json")
	if err != nil {
		t.Fatal(err)
	}
	var entries []struct {
		Degrees      []int
		Mixed, Omega []term
	}
	if err := json.Unmarshal(data, &entries); err != nil || len(entries) == 0 {
		t.Fatalf("%d entries, %v", len(entries), err)
	}
	for _, entry := range entries {
		degrees := strings.ReplaceAll(strings.Trim(fmt.Sprint(entry.Degrees), "[]"), " ", ",")
		for basis, want := range map[string][]term{"mixed": entry.Mixed, "omega": entry.Omega} {
			out, err := execute(t, "", "weight", degrees, "--basis", basis, "--format", "json")
			var got []term
			if err == nil {
				err = json.Unmarshal([]byte(out), &got)
			}
			if err != nil || !slices.Equal(sorted(got), sorted(want)) {
				t.Errorf("%s in the %s basis: got %s, %v", degrees, basis, out, err)
			}
		}
	}
}

func TestWeightArguments(t *testing.T) {
	for args, want := range map[string]string{
		"2 2":                      "ω₄ − γ₂ω₃²\n",
		"{2, 2} --basis gamma":     "−γ₂⁻⁴γ₄ + 2γ₂⁻⁵γ₃²\n",
		"2,2 --format latex":       `\omega_4 - \gamma_2 \omega_3^2` + "\n",
		"2,2 --format sympy":       "omega4 - gamma2*omega3**2\n",
		"2,2 --format mathematica": "omega[4] - gamma[2]*omega[3]^2\n",
		"3 --format form":          "Symbols omega3;\nLocal mu =\n  + omega3;\n.sort\n",
	} {
		if got, err := execute(t, "", strings.Fields("weight "+args)...); err != nil || got != want {
			t.Errorf("%s: got %q, %v, want %q", args, got, err, want)
		}
	}
	for args, want := range map[string]string{
		"":               "give the degrees",
		"2,1":            "degree 1 is below 2",
		"1":              "degree 1 is below 2",
		"2,,3":           "missing next to a comma",
		"2,x":            `"x" is not a whole number`,
		"2 --basis w":    `unknown basis "w"`,
		"2 --format xml": `unknown format "xml"`,
	} {
		if _, err := execute(t, "", strings.Fields("weight "+args)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}
