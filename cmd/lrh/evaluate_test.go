package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestEvaluateMatchesReference(t *testing.T) {
	data, err := os.ReadFile("../../lrhlib/internal/models/finite/testdata/systems.json")
	if err != nil {
		t.Fatal(err)
	}
	type entry struct {
		System   json.RawMessage
		Order    int
		W, Gamma map[string]string
	}
	var file struct{ Entries []entry }
	if err := json.Unmarshal(data, &file); err != nil || len(file.Entries) == 0 {
		t.Fatalf("%d entries, %v", len(file.Entries), err)
	}
	for _, want := range file.Entries {
		out, err := execute(t, "\ufeff"+string(want.System), "evaluate", "-", "--order", strconv.Itoa(want.Order), "--format", "json")
		var got entry
		if err == nil {
			err = json.Unmarshal([]byte(out), &got)
		}
		if err != nil || !maps.Equal(got.W, want.W) || !maps.Equal(got.Gamma, want.Gamma) {
			t.Errorf("got %s, %v; want %v and %v", out, err, want.W, want.Gamma)
		}
	}
}

func TestEvaluateFromTables(t *testing.T) {
	dir := t.TempDir()
	hopping, means := filepath.Join(dir, "ell.csv"), filepath.Join(dir, "phi.txt")
	for path, text := range map[string]string{hopping: "0;-0,5\r\n-0,5;0\r\n", means: "# means\n1/2\n0\n"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// Γ₂ = −ℓ²(1−φ₀²)(1−φ₁²)/2 for two Ising spins.
	for flags, want := range map[string]string{
		"--quantity gamma":                           "Γ_2 = -3/32\n",
		"--quantity gamma --digits 5":                "Γ_2 = -0.093750\n",
		"--quantity hessian --kappa 2 --format json": `{"hessian":[["7/3","0"],["0","7/4"]]}` + "\n",
	} {
		args := append([]string{"evaluate", "--hopping", hopping, "--model", "ising", "--phi", means, "--order", "2"}, strings.Fields(flags)...)
		if out, err := execute(t, "", args...); err != nil || out != want {
			t.Errorf("%s: got %q, %v; want %q", flags, out, err, want)
		}
	}
}

func TestEvaluateNamesTheCauseOfBadInput(t *testing.T) {
	const pair = `{"hopping": [[0, 1], [1, 0]], "model": "ising"}`
	for flags, cause := range map[string]string{
		"-":                        "order",
		"- --order -1":             "negative",
		"- --order 99":             "limit",
		"--order 2":                "SYSTEM.json",
		"missing.json --order 2":   "missing.json",
		"- --order 2 --phi 1":      "outside the range",
		"- --order 2 --phi 1/0":    "not a number",
		"- --order 2 --kappa 2":    "--kappa",
		"- --order 2 --digits 0":   "digits",
		"- --order 2 --format x":   "unknown format",
		"- --order 2 --quantity x": "unknown quantity",
	} {
		out, err := execute(t, pair, append([]string{"evaluate"}, strings.Fields(flags)...)...)
		if err == nil || out != "" || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %q, %v; want an error about %q", flags, out, err, cause)
		}
	}
}
