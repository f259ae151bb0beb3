package graphfile

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

func readAll(text string, format *Format) ([]Graph, error) {
	graphs, _, err := readWarned(text, format)
	return graphs, err
}

func readWarned(text string, format *Format) (graphs []Graph, warnings string, err error) {
	ctx := progress.WithWarnings(context.Background(), func(message string) { warnings += message + "\n" })
	err = Scan(ctx, strings.NewReader(text), format, func(g Graph) error {
		graphs = append(graphs, g)
		return nil
	})
	return graphs, warnings, err
}

func parse(t testing.TB, text string) Graph {
	t.Helper()
	g, err := parseNotation(text)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func isomorphic(a, b Graph) bool { return a.Canonical(nil).Key == b.Canonical(nil).Key }

// forms lists, for a graph, files that hold it.
var forms = map[string][]string{
	"0-1 0-1 1-2 1-2": {
		"0 1\n0 1\n1 2\n1 2\n",
		"\ufeff# glasses\r\n1,2\r\n\r\n1,2 # again\r\n2,3\r\n2,3\r\n",
		"The pair of glasses\nsource;target;multiplicity\nleft;\"the nose\";2\n\"the nose\";right;2,0\n",
		"Glasses\nvertex_1\tvertex_2\na\tb\na\tb\nb\tc\nb\tc",
		"left right\n0 1\n0 1\n1 2\n1 2",
		",source,target\n0,1,2\n1,1,2\n2,2,3\n3,2,3\n",
		"multiplicity,target,source,note\n2,0,1,checked\n2,0,2,\n",
		"source,target,key\na,b,0\na,b,1\nb,c,0\nb,c,1\n",
		"Source,Target,Type,Id,Label,Weight\n0,1,Undirected,0,,2\n1,2,Undirected,1,,2\n",
		"a b multiplicity\n0 1 2\n1 2 2\n",
		"```csv\n0,1,2\n1,2,2\n```\n",
		"{{0, 2, 0}, {2, 0, 2}, {0, 2, 0}}", "[[0 2 0]\n [2 0 2]\n [0 2 0]]", "# glasses\n[(0, 1), (0, 1), (1, 2), (1, 2)]",
		"0 1 {}\n0 1 {}\n1 2 {}\n1 2 {}\n",
		"0.000e+00 1.000e+00 2.000e+00\n1 2 2\n",
		"0 2 0\n2 0 2\n0 2 0\n",
		",a,b,c\na,0,2,0\nb,2,0,2\nc,0,2,0\n",
		"3 2  0 2 2 1 2 2\n", "From multig -G\n3 2 2  0 2 2 1 2 2\n>Z 1 graphs read\n",
		":B_h\n", ">>sparse6<<:B_h",
		"11|22||", "1122|||", "11-22--",
		"graph {\n0 -- 1 [key=0, multiplicity=2];\n1 -- 2 [key=0, multiplicity=2];\n}", "strict graph { edge [multiplicity=2]; a -- b -- c -- b }",
		`graph "a" + "b" { "p" + "q", r -- c; subgraph s { pq } subgraph s { r } c -- subgraph s {} }`, "graph { <a> -- b -- c [key=1]; b -- a [key=1]; a:n -- b -- c }",
		"0 1 {'multiplicity': 2}\n1 2 {'multiplicity': 2, 'colour': 'red'}", ",0,1\n0,0,1\n1,0,1\n2,1,2\n3,1,2", "# multiplicity i j\n2 0 1\n2 1 2",
		"0: 1 1\n1: 0 0 2 2\n2: 1 1", "0: 1, 1\n1: 0, 0, 2, 2\n2: 1, 1", "Graph 1, order 3.\n  0 : 1 1;\n  1 : 0 0 2 2;\n  2 : 1 1;", "1 2 2\n2 1 1 3 3\n3 2 2", "#run.py\n# GMT today\n# \n0 1 1\n1 2 2\n2",
		"c glasses\np edge 3 4\ne 1 2\ne 1 2\ne 2 3\ne 2 3", ",5,2,9\n5,0.0,2.0,0.0\n2,2.0,0.0,2.0\n9,0.0,2.0,0.0",
		"(* glasses *)\n{0, 2, 0}\n{2, 0, 2}\n{0, 2, 0}", "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 2\n3 2 2",
		"0-1^2 1-2^2", "Glasses\n0-1\n0-1\n1−2\n1-2\n",
		"/* glasses */ graph G {\n node [shape=point]\n a -- b -- c; {a \"c\"} -- b [color=red] // both\n}",
		`{"edges": [[0, 1, 2], ["1", "2", 2]]}`, `[["a","b"],["a","b"],["b","c"],["b","c"]]`, `[[0,2,0],[2,0,2],[0,2,0]]`,
		`{"nodes": [{"id": [0, 0]}, {"id": 1}, {"id": 2}], "links": [{"source": [0, 0], "target": 1, "multiplicity": 2}, [1, 2], [2, 1]]}`,
	},
	"0-1-2-0":     {"3 3\n0 1\n1 2\n2 0\n", "Bw", "strict graph { a -- b -- c -- a -- b }", "u v\nv w\nw u", "0 1 1\n1 0 1\n1 1 0"},
	"0-1-2-3-4-0": {"0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n1 0 0 1 0", "1 0 1 0 0 1\n2 1 0 1 0 0\n3 0 1 0 1 0\n4 0 0 1 0 1\n5 1 0 0 1 0"},
	"0-1 (2)":     {`{"vertices": 3, "edges": [[0, 1]]}`, "3 1  0 1 1"},
}

func TestFormsOfAFileGiveTheSameGraph(t *testing.T) {
	for want, files := range forms {
		for _, file := range files {
			if got, warnings, err := readWarned(file, nil); err != nil || warnings != "" || len(got) != 1 || !isomorphic(got[0], parse(t, want)) {
				t.Errorf("%q: got %v, %q, %v; want %s", file, got, warnings, err, want)
			}
		}
	}
}

var unreadable = map[string]string{
	"0 1\n1 0\n":                            "line 1: this may be an edge list or an adjacency matrix",
	"0 1\n1 0\n1 2\n2 1\n":                  "listed in both directions",
	"3 3\n0 1\n1 2\n":                       "line 1: self-loop at vertex 3",
	"4 4\n2 4\n1 3\n2 4\n1 3\n":             "line 1: self-loop",
	"a b two\na c 1\n":                      `line 1: the multiplicity "two"`,
	"a\na b\nb c\n":                         "line 1: an edge is two vertices",
	"0 1 2 3\n1 2\n2\n3\n":                  "name the format: neighbours",
	"0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n":     "multiline adjacency list",
	"graph [\n  node [\n    id 0\n  ]\n]\n": "GML",
	"graph { a -- b [multiplicity=0.5] }":   `line 1: the multiplicity "0.5"`,
	"graph { a -> b }":                      "line 1: not valid DOT",
	"graph {\n a -- b\n":                    "line 2: not valid DOT",
	"3 2\n0 1\n1 2\n":                       "may count the vertices and edges",
	"3 2\n1 2\n2 3\n":                       "may count the vertices and edges",
	"atomA atomB\na b\nb c\n":               "line 1: the first line may be a heading",
	"source,target\n":                       "a heading with no edges",
	"source,target,J\na,b,2\n":              `the column "J" is not a multiplicity`,
	"n,source,target\n1,a,b\n2,b,c\n":       `the column "n" is not a multiplicity`,
	"weight,a,b\n2,0,1\n3,0,2\n":            "do not say which columns",
	"from to\n1 2 3\n2 3 4\n":               "line 2: 3 entries, but there are 2 headings",
	"source,target,type\na,b,Directed\n":    "directed",
	"(0, 1)\n(1, 2)\n":                      "do not look like two vertices",
	"0 -- 1\n1 -- 2\n":                      "do not look like two vertices",
	"0 1\n1 2 0.5\n":                        `line 2: the multiplicity "0.5"`,
	"0 1\n1\n1 2\n":                         "line 2: an edge is two vertices",
	"0 1 {'weight': 2}\n":                   "data=False",
	"0 1 0 0\n1 0 1 0\n0 2 0 1\n0 0 1 0":    "line 3: the matrix is not symmetric",
	"0,1,\n1,2,2\n":                         "line 1: the multiplicity is empty",
	"1 0 1\n":                               "name the format",
	"3 2  0 2 2 1 2 2\n3 2  0 2 2 1 2\n":    "line 2: a line of multig",
	"3 2  0 2 2 1 3 2\n":                    "line 1: edge 1-3 has an unknown vertex",
	"Bw\nC\nBw\n":                           "line 2: graph6 for 4 vertices",
	"&Bw":                                   "directed",
	":~~~~~~~~":                             "at most 1000 vertices",
	"e01|e|":                                "self-loop",
	"e11|e|:0_A_A|0|":                       "colours",
	"digraph { a -> b }":                    "directed",
	"graph {\n a -- b\n a -- -- c }":        "line 3: not valid DOT",
	"{\"edges\":\n [[0, 1],]}":              "line 2: not valid JSON",
	`{"nodes": [0, 1], "edges": [[0,2]]}`:   `edge 1: unknown vertex "2"`,
	"0-1 1-1":                               "self-loop at vertex 1",
}

func TestUnclearFilesAreRefusedWithTheCause(t *testing.T) {
	for file, want := range unreadable {
		if got, err := readAll(file, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", file, got, err, want)
		}
	}
}

func TestNamingTheFormatSettlesADoubt(t *testing.T) {
	for format, want := range map[*Format]string{edgesFormat: "0-1 0-1", matrixFormat: "0-1"} {
		if got, err := readAll("0 1\n1 0\n", format); err != nil || !isomorphic(got[0], parse(t, want)) {
			t.Errorf("%s: got %v, %v", format.Name, got, err)
		}
	}
}

func TestASecondLikelyReadingIsOfferedAsAFormat(t *testing.T) {
	for _, c := range []struct {
		file, asEdges string
		other         *Format
		asOther       string
	}{
		{"1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "1-2^7 2-3^4 1-4^3", neighboursFormat, "1-2-3-4-1"},
		{"5 2\n0 1\n1 2\n", "5-2 0-1-2", countedFormat, "0-1-2 (3) (4)"},
		{"4 2\n1 2 2\n2 3 2\n", "4-2 1-2^2 2-3^2", countedFormat, "1-2^2 2-3^2 (4)"},
	} {
		for format, want := range map[*Format]string{nil: c.asEdges, edgesFormat: c.asEdges, c.other: c.asOther} {
			got, warnings, err := readWarned(c.file, format)
			if err != nil || !isomorphic(got[0], parse(t, want)) || strings.Contains(warnings, c.other.Name) != (format == nil) {
				t.Errorf("%q as %v: got %v, %q, %v; want %s", c.file, format, got, warnings, err, want)
			}
		}
	}
}

func TestTheHeadingsOfPandasGiveAWarning(t *testing.T) {
	for _, file := range []string{"0,1\n0,1\n1,2\n2,3", "0,1\na,b\nb,c"} {
		if _, warnings, err := readWarned(file, nil); err != nil || !strings.Contains(warnings, `line 1: "0,1" is read as an edge`) {
			t.Errorf("%q: got %q, %v", file, warnings, err)
		}
	}
}

func TestAParameterDoesNotNameTheVertices(t *testing.T) {
	if got, err := readAll("H = 0\n0 1 1\n1 0 1\n1 1 0", nil); err != nil || got[0].Names != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestANumeralStaysAName(t *testing.T) {
	for _, names := range [][]string{{"7", "a", "b"}, {"a", "7", "0"}, {"2", "1", "7"}, {"1", "0", "2"}, {"0", "1", "2"}, {"a", "b", "0"}} {
		g := Graph{Named: graph.Named{Graph: parse(t, "0-1 1-2^2").Graph, Names: names}, Quoted: []bool{true, true, true}}
		for _, format := range []*Format{edgesFormat, neighboursFormat, matrixFormat, dotFormat, jsonFormat} {
			text, err := format.Encode(t.Context(), g)
			got, readErr := readAll(text, nil)
			if err != nil || readErr != nil || !slices.Equal(got[0].Names, names) || graph.Compare(got[0].Graph, g.Graph) != 0 ||
				format == jsonFormat && !slices.Equal(got[0].Quoted, g.Quoted) {
				t.Errorf("%s %q: got %v, %v, %v", format.Name, text, got, err, readErr)
			}
		}
	}
}

func randomGraph(r *rand.Rand, n, maxMult int) Graph {
	var pairs []graph.Pair
	for v := 1; v < n; v++ {
		for _, u := range r.Perm(v)[:min(v, 1+r.IntN(2))] {
			pairs = append(pairs, graph.Pair{U: u, V: v, Mult: 1 + r.IntN(maxMult)})
		}
	}
	return Graph{Named: graph.Named{Graph: graph.Build(n, pairs).Relabel(r.Perm(n))}}
}

func TestEachFormatIsRecognisedAndReadsBackWhatItWrote(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, format := range formats[1:] {
		for n := 3; n <= 70; n++ {
			g := randomGraph(r, n, 1+n%2)
			if format == nickelFormat && n > 36 || format == graph6Format && n%2 == 1 {
				continue
			}
			text, err := format.Encode(t.Context(), g)
			if err != nil {
				t.Fatalf("%s of %v: %v", format.Name, g, err)
			}
			var named *Format
			if format == countedFormat {
				named = format // since its first line is also an edge
			}
			if got, err := readAll(text, named); err != nil || len(got) != 1 || !isomorphic(got[0], g) {
				t.Fatalf("%s %q: got %v, %v", format.Name, text, got, err)
			}
		}
	}
}

func TestNamesAndRootsSurvive(t *testing.T) {
	g := parse(t, `"<b>&$x_1%"-"a \"b\" \\"-"#1, ω; &amp;"-"<b>&$x_1%" ["a \"b\" \\" "<b>&$x_1%" "a \"b\" \\"]`)
	for _, format := range []*Format{edgesFormat, neighboursFormat, matrixFormat, dotFormat, jsonFormat} {
		want := g
		if !format.hasRoots {
			if _, err := format.Encode(t.Context(), g); err == nil {
				t.Errorf("%s dropped the roots without a word", format.Name)
			}
			want.Roots = nil
		}
		text, err := format.Encode(t.Context(), want)
		got, readErr := readAll(text, nil)
		if err != nil || readErr != nil || fmt.Sprintf("%v %q %v", got[0].Graph, got[0].Names, got[0].Roots) != fmt.Sprintf("%v %q %v", want.Graph, want.Names, want.Roots) {
			t.Errorf("%s %q: got %v, %v, %v", format.Name, text, got, err, readErr)
		}
	}
}

// The φ⁴ diagrams of up to three loops, as the Graphine package's generator lists them.
var publishedNickel = strings.Fields(`e111|e| ee11|ee| ee11|22|ee| ee12|e22|e| e112|22|e| ee11|22|33|ee| ee11|23|e33|e|
	ee12|ee3|333|| ee12|e23|33|e| ee12|e33|e33|| ee12|223|3|ee| e112|e3|e33|e| e123|e23|e3|e|`)

func TestNickelIndexIsThePublishedOneForAnyNumbering(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, want := range publishedNickel {
		g, err := parseNickel(want)
		for range 10 {
			label := r.Perm(g.N)
			g.Graph = g.Relabel(label)
			for i, root := range g.Roots {
				g.Roots[i] = label[root]
			}
			if got, writeErr := writeNickel(t.Context(), g); got != want {
				t.Fatalf("got %s, %v, %v; want %s", got, err, writeErr, want)
			}
		}
	}
}

func TestNickelIndexIsTheLeastOfAllNumberings(t *testing.T) {
	rows := func(g graph.Graph) [][]int {
		rows := make([][]int, g.N)
		for _, p := range g.Pairs {
			rows[p.U] = append(rows[p.U], slices.Repeat([]int{p.V}, p.Mult)...)
		}
		return rows
	}
	r := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		g := randomGraph(r, 2+r.IntN(4), 2)
		index, _ := writeNickel(t.Context(), g)
		least, err := parseNickel(index)
		for range 500 {
			if other := g.Relabel(r.Perm(g.N)); err != nil || slices.CompareFunc(rows(other), rows(least.Graph), slices.Compare) < 0 {
				t.Fatalf("%v comes before %s (%v)", other, index, err)
			}
		}
	}
}

func TestNickelIndexOfSymmetricGraphsIsWithinTheLimit(t *testing.T) {
	var complete, spider strings.Builder
	for v := 1; v <= 17; v++ {
		fmt.Fprintf(&spider, "0-a%d-b%d ", v, v)
		for u := range v {
			fmt.Fprintf(&complete, "%d-%d ", u, v)
		}
	}
	for _, text := range []string{complete.String(), spider.String()} {
		if _, err := writeNickel(t.Context(), parse(t, text)); err != nil {
			t.Error(err)
		}
	}
}

// FuzzScan checks that nothing panics, and that what one format reads the others write faithfully.
func FuzzScan(f *testing.F) {
	for _, files := range forms {
		for _, file := range files {
			f.Add(file)
		}
	}
	for file := range unreadable {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, from := range append([]*Format{nil}, formats...) {
			graphs, _ := readAll(file, from)
			if len(graphs) == 0 || graphs[0].N > 12 || graphs[0].Edges() > 100 {
				continue
			}
			for _, to := range formats[1:] {
				text, err := to.Encode(t.Context(), graphs[0])
				if err != nil {
					continue
				}
				if got, err := readAll(text, to); err != nil || len(got) != 1 || !isomorphic(got[0], graphs[0]) {
					t.Fatalf("%v as %s %q: got %v, %v", graphs[0], to.Name, text, got, err)
				}
			}
		}
	})
}
