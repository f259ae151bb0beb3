package lrh

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"lrh/lrhlib/internal/files/saved"
)

// savedSamples has the values of the files in testdata/saved/v1, which must never change.
func savedSamples() map[string]any {
	coin := Discrete([]int{0, 1}, []string{"1/3", "2/3"})
	pair := NewSystem([][]string{{"0", "-1/2"}, {"-1/2", "0"}}, Ising(), coin).AtField([]string{"1/5", "0"})
	return map[string]any{
		"trees":      BlockTrees([]int{2, 3}, "b", "<b>&$x_1%"),
		"pade":       NewSeries("K", 1, 1, 2, 3, 5).Pade(0, 2),
		"model":      Phi4("1.1").WithDigits(40),
		"system":     pair,
		"solution":   pair.Approx(10).Solve(2, 1),
		"state-sum":  pair.Approx(10).Exact(1),
		"slice":      []Series{NewSeries("K", 1, 2), NewSeries("v", "1/2")},
		"number":     Num(2).Sqrt(),
		"vector":     []Number{Num("-3/4"), Num(0), Num(math.Pi)},
		"matrix":     NewMatrix([][]string{{"0", "1/2"}, {"1/2", "0"}}),
		"polynomial": Weight(2, 2, 3),
		"graph":      ParseGraph(`7-"<b>&$x_1%"^2 7-3 (c) [3 7 3]`),
		"graphs":     GraphList{ParseGraph("0-1-2-0"), {}},
		"series":     NewSeries("v", 1, Num(2).Log(), 0, Weight(2, 2)),
		"expansion":  Gamma(4),
	}
}

func encodeSaved(value any) []byte {
	return must(saved.Encode(context.Background(), savedKinds, value))
}

func TestFilesOfVersion1StillLoad(t *testing.T) {
	for kind, want := range savedSamples() {
		got := Load(filepath.Join("testdata", "saved", "v1", kind+".json"))
		if reflect.TypeOf(got) != reflect.TypeOf(want) || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", kind, got, want)
		}
	}
}

// The estimates are not compared with new ones, which a better method may change.
func TestCriticalPointOfVersion1StillLoads(t *testing.T) {
	c := Load("testdata/saved/v1/critical.json").(Critical)
	if !c.Point().Covers(0.25) || !c.Exponent().Covers(0.5) || c.Point().Uncertainty > 1e-3 || len(c.Approximants()) == 0 {
		t.Errorf("got %v, want the singularity of (1 − 4v)^−1/2", c)
	}
}

func TestEachSavedTypeHasASample(t *testing.T) {
	for _, kind := range savedKinds {
		if _, err := os.Stat(filepath.Join("testdata", "saved", "v1", kind.Name+".json")); err != nil {
			t.Error(err)
		}
	}
}

func TestLoadedSystemComputesAsBefore(t *testing.T) {
	hopping := [][]any{{0, math.Pi / 10}, {math.Pi / 10, 0}}
	for _, want := range []System{
		NewSystem(hopping, Spin(1), BlumeCapel(Num(2).Log())).AtMean("1/3"),
		NewSystem([][]int{{0, 1}, {1, 0}}, Cumulants(0, 1, 2, 3), Gaussian()).Approx(12),
	} {
		got := must(decodeSaved(t.Context(), encodeSaved(want))).(System)
		if got.GammaSeries(3).String() != want.GammaSeries(3).String() {
			t.Errorf("%v: got %v, want %v", want, got.GammaSeries(3), want.GammaSeries(3))
		}
	}
}

func TestLoadGivesBackWhatWasSaved(t *testing.T) {
	samples := savedSamples()
	samples["rooted"], samples["zero"], samples["long"] = W(3).Derivative(2), Expansion{}, Num(7).Pow(150_000)
	samples["lost in its error"] = Num(math.Pi).Sub(math.Pi)
	samples["critical"] = CriticalPoint(NewSeries("v", 1, 6, 30, 150, 726, 3510, 16710, 79494, 375174, 1769686, 8306862, 38975286))
	samples["some trees"] = IntegerTrees(2, 2, 3).Filter(func(row TreeRow) bool { return row.Sign() < 0 })
	samples["more trees"] = []TreeTable{GammaTrees(5), OmegaTrees(4), VertexFunction(4).Trees()}
	samples["ragged"] = [][]Number{{Num(1)}, {}}
	path := filepath.Join(t.TempDir(), "result.json")
	for name, want := range samples {
		Save(path, want)
		if got := Load(path); reflect.TypeOf(got) != reflect.TypeOf(want) || fmt.Sprint(got) != fmt.Sprint(want) || string(encodeSaved(got)) != string(encodeSaved(want)) {
			t.Errorf("%s: got %.200v, want %.200v", name, got, want)
		}
	}
}

func TestSavedBallKeepsItsGuardDigitsAndRadius(t *testing.T) {
	path := filepath.Join(t.TempDir(), "root.json")
	x := Num(2).Sqrt()
	Save(path, x)
	y := Load(path).(Number)
	if y.value.Rat().Cmp(x.value.Rat()) != 0 || y.value.Radius().Rat().Cmp(x.value.Radius().Rat()) != 0 {
		t.Errorf("got %v ± %v, want %v ± %v", y, y.Radius(), x, x.Radius())
	}
}

func TestReadersTakeSavedFiles(t *testing.T) {
	const folder = "testdata/saved/v1/"
	for kind, got := range map[string]any{
		"series": ReadSeries(folder+"series.json", ""),
		"matrix": ReadMatrix(folder + "matrix.json"),
		"vector": ReadVector(folder + "vector.json"),
		"graph":  ReadGraph(folder + "graph.json"),
		"graphs": ReadGraphs(folder+"graphs.json", ""),
	} {
		if want := Load(folder + kind + ".json"); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", kind, got, want)
		}
	}
	if err := Try(func() { ReadMatrix(folder + "series.json") }); err == nil || !strings.Contains(err.Error(), "a lrh.Series, not a lrh.Matrix") {
		t.Errorf("got %v", err)
	}
	if err := Try(func() { ReadSeries("testdata/saved/v1/series.json", "K") }); err == nil || !strings.Contains(err.Error(), "in v, not in K") {
		t.Errorf("got %v", err)
	}
}

func TestDamagedSavedFilesAreRefused(t *testing.T) {
	const head = `{"format":"lrh","version":1,`
	for file, want := range map[string]string{
		`{"format":"lrh","version":3,"type":"number","value":"1"}`:                                                "update lrh",
		`{"coefficients":["1"]}`:                                                                                  "not a file of lrh.Save",
		head + `"type":"number","value":"1`:                                                                       "ends too soon",
		head + `"type":"matrix","value":[["1","2"]]}`:                                                             "not square",
		head + `"type":"model","value":{"kind":"spin","parameters":[["1/3"]]}}`:                                   "the spin must be",
		head + `"type":"trees","value":{"kind":"gamma","integers":[3],"rows":[{"tree":"·"}]}}`:                    "row 1 is not a row",
		head + `"type":"number"}`:                                                                                 "no value",
		head + `"type":"vector","value":[null]}`:                                                                  "a number must be",
		head + `"type":"number","value":"1/0"}`:                                                                   "not an integer or a fraction",
		head + `"type":"number","value":{"decimal":"2.500","midpoint":"0x1.8p+00","radius":"0x1p-60","bits":64}}`: "not the value of its midpoint",
		head + `"type":"graph","value":{"vertices":[0,1],"edges":[[0,2,1]]}}`:                                     "unknown vertex 2",
		head + `"type":"expansion","value":{"field":"H","terms":[{"coefficient":"1","graph":{"vertices":[0],"edges":[]},"weights":[0]}]}}`: "no weight 0",
	} {
		if _, err := decodeSaved(t.Context(), []byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", file, err, want)
		}
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graphs")
	WriteGraphs(path, "sparse6", ParseGraph("0-1 0-1"), ParseGraph("0-1-2"))
	for _, write := range []func(){
		func() { Save(path, "text") },
		func() { WriteGraphs(path, "graph6", ParseGraph("0-1"), ParseGraph("0-1 0-1")) },
		func() { WriteGraphs(path, "edges", ParseGraph("0-1"), ParseGraph("0-1")) },
	} {
		if err := Try(write); err == nil || fmt.Sprint([]Graph(ReadGraphs(path, ""))) != "[0-1 0-1 0-1 1-2]" {
			t.Errorf("got %v, and the file holds %v", err, ReadGraphs(path, ""))
		}
	}
}

func FuzzLoad(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/saved/*/*.json")) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		value, err := decodeSaved(t.Context(), data)
		if err != nil {
			return
		}
		if again, err := decodeSaved(t.Context(), encodeSaved(value)); err != nil || fmt.Sprint(again) != fmt.Sprint(value) {
			t.Errorf("loaded %v, and then %v, %v", value, again, err)
		}
	})
}

// The first release passes over keys that it does not know, and would read 1/K as 1.
func TestKeysThatChangeTheMeaningRaiseTheVersion(t *testing.T) {
	plain, chi := NewSeries("K", 0, 1, 2), Susceptibility(Ising(), Square(), 12)
	for version, values := range map[string][]any{
		`"version":1`: {plain, []Series{plain}, CriticalPoint(chi)},
		`"version":2`: {plain.Inverse(), []Series{plain, Polynomial("K", 1, 2)}, Analysis{Exponent: 1.75}.CriticalPoint(chi)},
	} {
		for _, value := range values {
			path := filepath.Join(t.TempDir(), "saved.json")
			Save(path, value)
			if data, err := os.ReadFile(path); err != nil || !strings.Contains(string(data), version) || fmt.Sprint(Load(path)) != fmt.Sprint(value) {
				t.Errorf("%v needs %s, and comes back from %.80s as %v: %v", value, version, data, Load(path), err)
			}
		}
	}
}
