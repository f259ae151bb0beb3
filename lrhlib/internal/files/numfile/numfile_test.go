package numfile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// file returns the file that a name ending in .npy or .npz names, and any other text itself.
func file(t testing.TB, text string) []byte {
	if !strings.HasSuffix(text, ".npy") && !strings.HasSuffix(text, ".npz") {
		return []byte(text)
	}
	data, err := os.ReadFile("testdata/" + text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

type reader func(context.Context, []byte) (any, error)

func matrix(ctx context.Context, data []byte) (any, error)  { return Matrix(ctx, data, false) }
func hopping(ctx context.Context, data []byte) (any, error) { return Matrix(ctx, data, true) }
func vector(ctx context.Context, data []byte) (any, error)  { return Vector(ctx, data) }

var series = column("")

func column(heading string) reader {
	return func(ctx context.Context, data []byte) (any, error) {
		coefficients, err := Series(ctx, data, heading)
		return coefficients.Values, err
	}
}

// run returns what read makes of a file, and its warnings.
func (read reader) run(t testing.TB, text string) (got, warnings string, err error) {
	value, err := read(progress.WithWarnings(t.Context(), func(message string) { warnings += message + "\n" }), file(t, text))
	return fmt.Sprint(value), warnings, err
}

var readable = []struct {
	read  reader
	want  string
	files []string
}{
	{matrix, "[[0 -1/10] [5/2 3]]", []string{
		"0,-0.1\n2.5,3\n",
		"0, -1/10,\n\n5/2, 3,\n,,\n",
		"\ufeff0\t−0.1\r\n2.5\t3\r\n",
		"  0.0D0  -1.0D-1 # first site\n  25d-1\t 3\n",
		"0;-0,1\n2,5;3\n",
		"sep=;\n0;-0,1\n2,5;3\n",
		"0 -0,1\n2,5 3\n",
		`"0","-0,1"` + "\n" + `"2,5","3"`,
		"Hopping, 2 sites; run 7\n% made by Octave\n0 –0.1\n0.25*^1 3",
		"3D Ising couplings\na,b\n0,-0.1\n2.5,3",
		",a,b\na,0,-0.1\nb,2.5,3",
		",0,1\n0,0,-0.1\n1,2.5,3",
		"\t0\t1\n0\t0\t-0.1\n1\t2.5\t3",
		"0,1\n0,-0.1\n2.5,3",
		"site,1,2\n1,0,-0.1\n2,2.5,3",
		"Title\n,,0,-0.1\n,,2.5,3",
		`"V1" "V2"` + "\n" + `"1" 0 -0.1` + "\n" + `"2" 2.5 3`,
		`[[0, -0.1], ["5/2", 3e0]]`, "# hopping\n[[0, −0.1],\n // second site\n [2.5, 3]]",
		"{{0, -1/10},\n {0.25*^1, 3}}", "[[ 0.  -0.1]\n [ 2.5  3. ]]",
		`{"hopping": [["0", "-1/10"], ["5/2", "3"]], "sites": []}`,
		"float64.npy", "float32-by-columns.npy",
	}},
	{vector, "[1/2 -1/4 1]", []string{
		"0.5 -0.25 1", "0.5,-0.25,1", "phi\n0.5\n-0.25\n1", "0,5;\n-0,25;\n1;", "0,5\n-0,25\n1", "site,phi\n1,0.5\n2,-0.25\n3,1",
		"2 1\n0 0.5\n1 -0.25", "a 0.5\nb -0.25\nc 1", ",0\n0,0.5\n1,-0.25\n2,1", `{"phi": [0.5, "-1/4", 1]}`,
	}},
	{series, "[1 -6 300]", []string{
		"1, -6, 300", "# A000000\n0 1\n1 -6\n2 300\n\n", "n;a(n)\n0;1\n1;-6\n2;300", `{"coefficients": ["1", "-6", "300"]}`, "int16.npy",
		"coefficient,order\n1,0\n-6,1\n300,2", "{1, -6, 300}", "[(0, 1), (1, -6), (2, 300)]",
	}},
	{matrix, "[[0 -1/2] [-1/2 0]]", []string{
		"(* hopping (* of a pair *)\n in two lines *)\n{{0, -1/2}, {-1/2, 0}}\n", "{0, -1/2}\n{-1/2, 0}\n", "[0, -0.5],\n[-0.5, 0]",
		"ell = {{0, -0.5`}, {-5.`*^-1, 0}};\n", "{{0, -50\\\n00/\n 10000}, {-1/2, 0}}", "array([[ 0. , -0.5],\n       [-0.5,  0. ]])",
		"(* a table *)\n0 -1/2\n-1/2 0", "0.0Q+00 -0.5+000\n-5.0-001 0", "1 2 -0.5", "a b -1/2", "2 1\n1 2 -0.5",
		"%%MatrixMarket matrix array real symmetric\n2 2\n0\n-0.5\n0\n",
	}},
	{matrix, "[[0 1] [-1 0]]", []string{
		"%%MatrixMarket matrix array real general\n2 2\n0\n-1\n1\n0\n", "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 -1\n",
	}},
	{hopping, "[[0 -1 1/2] [-1 0 2] [1/2 2 0]]", []string{
		"1 2 -1\n2 3 2\n1 3 0.5", "0 1 -1\n1 2 2\n2 0 0.5", "[[1, 2, -1], [2, 3, 2], [1, 3, 0.5]]",
	}},
	{matrix, "[[0 -1 1/2] [-1 0 2] [1/2 2 0]]", []string{
		"i j J\n1 2 -1\n2 3 2\n1 3 0.5", "# i j J\n1 2 -1\n2 3 2\n1 3 0.5", "J,i,j\n-1,1,2\n2,2,3\n0.5,1,3", "i;j;J\n1;2;-1\n2;3;2\n1;3;0,5",
		"3 3\n1 2 -1\n2 3 2\n1 3 0.5", "A spin glass\n3\n1 2 -1\n2 3 2\n1 3 0.5", "3 3 3\n1 2 -1\n2 3 2\n1 3 0.5", "3 3\ni j J\n1 2 -1\n2 3 2\n1 3 0.5",
		",source,target,weight,note\n0,0,1,-1,x\n1,1,2,2,\n2,0,2,0.5,y", "a b -1\nb c 2\na c 0.5", "i,j,k\n0,-1,0.5\n-1,0,2\n0.5,2,0",
		"0 1 {'weight': -1}\n1 2 {'weight': np.float64(2.0), 'colour': 'red'}\n0 2 {'J': 0.5}",
		"1 2 -1\n2 1 -1\n2 3 2\n3 2 2\n1 3 0.5\n3 1 0.5\n1 1 0", "0,1,2\n0,1,-1\n1,2,2\n0,2,0.5\n2,2,0",
		",2,0,1\n2,0,0.5,2\n0,0.5,0,-1\n1,2,-1,0", `[{"i": 1, "j": 2, "J": -1}, {"i": 2, "j": 3, "J": 2}, {"i": 1, "j": 3, "J": 0.5}]`,
		"%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 3\n2 1 -1\n3 2 2\n3 1 5E-1\n", "sparse.npz",
	}},
	{matrix, "[[0 1 0] [1 0 0] [0 0 0]]", []string{"3 1\n0 1 1", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n"}},
	{matrix, "[[0 1 0 4] [1 0 2 0] [0 2 0 3] [4 0 3 0]]", []string{",0,1,2\n0,0,1,1\n1,1,2,2\n2,2,3,3\n3,0,3,4", "id,i,j,J\n1,0,1,1\n2,1,2,2\n3,2,3,3\n4,0,3,4"}},
	{matrix, "[[0 1] [1 0]]", []string{
		"H = 0\na 0 1\nb 1 0", "H = 0\na,0,1\nb,1,0", "3 sites less one\n0 1\n1 0", "x O Fe\nO 0 1\nFe 1 0", "u v\nu 0 1\nv 1 0", "J/K 1 2\n1 0 1\n2 1 0", "H = 0\na b 1",
	}},
	{matrix, "[[0 1 2] [1 0 3] [2 3 0]]", []string{"Ising couplings\n0 1 2\n1 0 3\n2 3 0"}},
	{vector, "[1 6]", []string{"# order 14\n1 6", "K^n chi/N\n0 1\n1 6", "2 sites only\nphi\n1\n6", "2D Ising, L = 4\na,1\nb,6", "site h(0)\nFe 1\nO 6"}},
	{hopping, "[[1 2 3] [4 5 6] [7 8 10]]", []string{"1 2 3\n4 5 6\n7 8 10"}},
	{hopping, "[[1 2 3] [2 0 1] [3 1 0]]", []string{"1 2 3\n2 0 1\n3 1 0"}},
	{vector, "[1/2 -1/4 1]", []string{
		"site,0\na,0.5\nb,-0.25\nc,1", ",site,phi\n0,2,-0.25\n1,1,0.5\n2,3,1", "\"x\"\n\"1\" 0.5\n\"2\" -0.25\n\"3\" 1", ",0,1,2\n0,0.5,-0.25,1",
		"[np.float64(0.5), np.float64(-0.25), np.int64(1)]", `{"1":-0.25,"0":0.5,"2":1.0}`, "a,b,c\n0.5,-0.25,1", "phi,0.5,-0.25,1",
	}},
	{series, "[1 6 30]", []string{
		"0,1\n1,6\n2,30", "0,1\n0,1\n1,6\n2,30", ",0,1\n0,0,1\n1,1,6\n2,2,30", ",0,1,2\n0,1,6,30", "0,1,2\n1,6,30", "order,0\n0,1\n1,6\n2,30",
		"a(n)\n1\n6\n30", "χ₂ (sc)\n1\n6\n30", "high-T\n1\n6\n30", "The phi^4 series, K = 1/2\n\n1\n\n6\n\n30\n", "1\n6\n\n# new\n30",
		"n,c,note\n0,1,\"by\n\"\"definition\"\"\"\n1,6,x\n2,30,y", "1 1\nK 6\nK² 30", "a(0) = 1\na(1) = 6\na(2) = 30", "order,c,source\n0,1,exact\n1,6,\n2,30,Sykes; 1972", "n c source\n0 1 by definition\n1 6 exact\n2 30 exact",
		"# c n\n30 2\n6 1\n1 0", "# Ising series\n0 1\n1 6\n2 30", `{"c":{"0":1,"1":6,"2":30}}`, "{0, 1}\n{1, 6}\n{2, 30}", "Ising series\n1 6 30",
	}},
	{series, "[0 0 3 0 22 0 187]", []string{
		"K^2 3\nK^4 22\nK^6 187", "term,c\nK**2,3\nK**4,22\nK**6,187", "K²;3\nK⁴;22\nK⁶;187", "3 K^2\n22 K^4\n187 K^6", "c_2 3\nc_4 22\nc_6 187", "W₂ 3\nW₄ 22\nW₆ 187",
		"K^2,K^4,K^6\n3,22,187", "# K^2 K^4 K^6\n3 22 187", ",2,4,6\n0,3,22,187", "n,2,4,6\nc,3,22,187", ",l,c\n0,2,3\n1,4,22\n2,6,187", ",0,1\n0,2,3\n1,4,22\n2,6,187",
		"   l    c\n0  2    3\n1  4   22\n2  6  187", "c,l\n3,2\n22,4\n187,6", `{"orders": [2, 4, 6], "coefficients": [3, 22, 187]}`,
		`[{"order": 2, "c": 3}, {"order": 4, "c": 22}, {"order": 6, "c": 187}]`, `{"l":{"0":2,"1":4,"2":6},"c":{"0":3,"1":22,"2":187}}`,
	}},
	{series, "[0 0 3]", []string{"K^2 3", "order,c\n2,3"}},
	{column("c"), "[0 0 1 6]", []string{
		"# run 7\n# n c d\n# -----\n2 1 -2\n3 6 -48", "# n,d,c\n2 NaN 1\n3 -48 6", "% columns: n c\n2,1\n3,6", ",l,c\n0,2,1\n1,3,6", "index,n,order,c\n0,1,2,1\n1,1,3,6",
		"source,l,c,d\nref1,2,1,\nref2,3,6,5", "n\td\tc\n2\t5\t1\n3\t\t6", "n,2,3\nb,7,8\nc,1,6", `{"n": [2, 3], "b": [7, 8], "c": [1, 6]}`,
	}},
	{column("chi/N"), "[1 6]", []string{"chi/N\n1\n6"}},
	{column("0"), "[1 6]", []string{"0\n1.0\n6.0"}},
	{series, "[0 0 1 0 3/2 0 7]", []string{"2 1\n4 1.5\n6 7"}},
	{series, "[0 123456789012345678901234567890 1]", []string{"1 123456789012345678901234567890\n2 1"}},
}

func TestFormsOfAFileGiveTheSameNumbers(t *testing.T) {
	for _, c := range readable {
		for _, file := range c.files {
			if got, warnings, err := c.read.run(t, file); err != nil || warnings != "" || got != c.want {
				t.Errorf("%q: got %v, %q, %v; want %s", file, got, warnings, err, c.want)
			}
		}
	}
}

func TestALikelySecondReadingGivesAWarning(t *testing.T) {
	for _, c := range []struct {
		read                reader
		file, want, warning string
	}{
		{series, "0\n1.0\n6.0", "[0 1 6]", `line 1: "0" is read as data`},
		{series, "0,1\n2,3.0\n4,22.0", "[1 0 3 0 22]", `line 1: "0,1" is read as data`},
		{series, "chi\n\n6\n30", "[6 30]", "line 2: this empty line"},
		{series, "about 1\n6\n30", "[6 30]", `line 1: "about 1" is taken for a heading`},
		{series, "chi\nomega2\n6\n30", "[6 30]", `line 2: "omega2" is taken for a heading`},
		{series, "E\n6\n30", "[6 30]", "not for a value"},
		{series, "omega2 omega4\n6\n30", "[6 30]", "not for a value"},
		{series, "x, 0, 3/2", "[0 3/2]", "the name of the row"},
		{series, "# second order\n0 1\n1 6\n2 30", "[1 6 30]", "line 1: this comment is not taken for headings"},
		{series, "\"\",\"x\"\n\"1\",1\n\"2\",6", "[0 1 6]", "R's row names"},
		{series, `{"0":1.0,"1":0.3333333333}`, "[1 3333333333/10000000000]", "rounds to 10 decimals"},
		{column("b"), "a,b\n1,-2\n6,-48\n30,-636", "[-2 -48 -636]", "no column holds orders"},
		{column("b"), "n,a,b\n0,1,-2\n1,6,-48\n2,30,", "[-2 -48]", "line 4: the column \"b\" is empty from here on"},
		{matrix, "1 2 -1\n2 3 2\n1 3 5", "[[1 2 -1] [2 3 2] [1 3 5]]", "ReadHopping"},
		{matrix, "1 3 -1", "[[0 0 -1] [0 0 0] [-1 0 0]]", "only 2 of them have couplings"},
		{matrix, "3 1\n1 2 -1", "[[0 -1 0] [-1 0 0] [0 0 0]]", "count from 1"},
		{matrix, "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 1\n2 1 2", "[[0 3] [3 0]]", "line 4: entries that are listed twice"},
	} {
		if got, warnings, err := c.read.run(t, c.file); err != nil || got != c.want || !strings.Contains(warnings, c.warning) {
			t.Errorf("%q: got %v, %q, %v; want %s and %q", c.file, got, warnings, err, c.want, c.warning)
		}
	}
}

// Wherever a value that is no number stands, in whatever layout, the file is refused.
func TestNoValueIsDropped(t *testing.T) {
	for _, bad := range []string{
		"log(2)", "Log[2]", "ln2", "ln 2", "pi", "Pi/4", "2 Pi", "-pi", "sqrt(3)/2", "√3", "zeta(3)", "omega2/2", "x + 1", "-x", "2*x", `\frac{1}{2}`,
		"********", "NaN", "-nan(ind)", "<NA>", "Indeterminate", "Missing[]", "#WERT!", "1 (exact)", `""`, "True", "½", "N[Pi]", "masked",
	} {
		for place := range 3 {
			v := []any{"1", "6", "30"}
			v[place] = bad
			for _, layout := range []string{
				"%s\n%s\n%s\n", "chi\n%s\n%s\n%s\n", "%s, %s, %s,7", "{%s, %s, %s}", "0,%s\n1,%s\n2,%s", "0 %s\n1 %s\n2 %s", "K^0 %s\nK^1 %s\nK^2 %s", "n,c\ns0,%s\ns1,%s\ns2,%s",
			} {
				text := fmt.Sprintf(layout, v...)
				for _, read := range []reader{series, vector} {
					if got, _, err := read.run(t, text); err == nil {
						t.Errorf("%q: got %v", text, got)
					}
				}
			}
			for _, layout := range []string{"1 2 %s\n2 3 %s\n3 4 %s\n4 5 1", "a,b,%s\nb,c,%s\nc,d,%s\nd,e,1"} {
				if got, _, err := reader(hopping).run(t, fmt.Sprintf(layout, v...)); err == nil {
					t.Errorf("%q: got %v", fmt.Sprintf(layout, v...), got)
				}
			}
		}
	}
}

var unreadable = []struct {
	read       reader
	file, want string
}{
	{matrix, "# nothing\n", "no data"},
	{matrix, "0 1\n1 0 2\n", "line 2: 3 entries, but line 1 has 2"},
	{matrix, "0 1 2 3\n5 0 2 3\n", "line 2: the matrix ends here"},
	{matrix, "0 l\n1 0\n", `line 1: "l" is not a number`},
	{matrix, "0,,1\n1,0,1\n1,1,0", "line 1: an entry is empty"},
	{matrix, "0 1/0\n1 0\n", "line 1"},
	{matrix, "0;1.234\n1.234;0\n", `line 1: the mark in "1.234" may be decimal or may group thousands`},
	{matrix, "0\t1,234\n1,234\t0\n", `line 1: the mark in "1,234"`},
	{matrix, "0;0,5\n1.234;0\n", "use one decimal mark"},
	{matrix, ",a,b\nb,0,1\na,2,0", "not in the order of the column headings"},
	{matrix, "[[0, 1],\n [1, 0,]]", "line 2: not valid JSON"},
	{matrix, "[[0, null], [1, 0]]", "row 1: entry 2 is not a number"},
	{matrix, "%%MatrixMarket matrix coordinate complex general\n3 3 1\n2 1 2 1\n", "only real matrices"},
	{matrix, "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 2\n", "line 2: 2 entries are announced, but 1 follow"},
	{matrix, "%%MatrixMarket matrix coordinate real general\n3 3 1\n0 1 2\n", "line 3: (0, 1) lies outside"},
	{matrix, "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2\n1 2 2\n", "line 4: a symmetric matrix lists one triangle"},
	{matrix, "%%MatrixMarket matrix coordinate real general\n99999 99999 0\n", "past the limit"},
	{matrix, "i j J\n1 2 1\n2 3 1\n1 2 1", "line 4: these sites are also coupled on line 2"},
	{matrix, "i j J\n1 2 1\n2 1 1\n2 3 1", "listed in both directions, but that on line 4 in one"},
	{matrix, "i j J\n1 2 1\n2 1 3", "line 3: these sites have another coupling on line 2"},
	{matrix, "i j J\n1 2 1\n2 2 0.5", "line 3: the site 2 is coupled to itself"},
	{matrix, "i j J\n1 2 1\n2.5 3 1", `line 3: "2.5" is not the number of a site`},
	{matrix, "i j a b\n1 2 1 1", "which column holds the couplings"},
	{matrix, "4 3\n1 2 1\n2 3 1", "announces 3 couplings, but 2 follow"},
	{matrix, "2 2\n1 2 1\n2 3 1", "announces 2 sites"},
	{matrix, "a 0 1\nb 1 0 2\nc 1 2 0", "line 2: 4 entries, but line 1 has 3"},
	{vector, "a,\nb,1\nc,2", "line 1: the last entry is empty"},
	{vector, "site,phi\nleft,\nmiddle,1\nright,2", "line 2: the last entry is empty"},
	{series, "1\t\t3\t4", "line 1: an entry is empty"},
	{series, "chi\nabout 1\n6", "line 2"},
	{matrix, "3,2,\n1,2,1\n2,3,1", "line 1: the last entry is empty"},
	{series, "log(2)\n0\n3/2", `line 1: "log(2)" is not a number`},
	{series, "chi\n1.0\n4.0\n\"\"\n36.0", "line 4: an entry is empty"},
	{series, "1\n4\n\n36\n100", "line 3: this empty line may be a missing value"},
	{series, "0 1 leading order\n1 6\n2 30", "line 1: this may be a title, or a value with a remark"},
	{series, "first 1\nsecond 6", `line 1: the label "first" does not give an order`},
	{series, "K^-2 1\nK^0 6", `line 1: the label "K^-2"`},
	{series, "K^2 1\nv^3 6", "does not give an order"},
	{series, "K^2 1\nK^3 6\nK^5 6", "line 3: order 5 follows order 3"},
	{series, "order,coefficient\n-1,1\n0,6", "line 2: the first column must number the rows"},
	{series, "order,chi2,chi4\n0,1,-2", "name one of"},
	{series, `{"offset": 2, "coefficients": [1, 6]}`, "may shift the orders"},
	{column("c"), ",step,c\n0,2,1\n1,3,6", `the column "step" may number the rows`},
	{column("c"), "l,n,c\n2,0,1\n3,1,6", "both the first column and the column \"n\""},
	{column("c"), "step,c\n0,1\n1,6\n3,150", "line 4: order 3 follows order 1"},
	{column("c"), "n,c\n0,1\n1,6\n2,", "line 4: "},
	{series, "{1, 2 3}", `"2 3" is not a number`},
	{series, "{2 3}", `"2 3" is not a number`},
	{series, "[1 2 ... 8 9]", "not valid JSON"},
	{matrix, "complex.npy", "'<c16'"},
	{matrix, "int16.npy", "must be square"},
	{matrix, "\x93NUMPY\x01\x00\x46\x00{'descr': '<f8', 'fortran_order': False, 'shape': (999999, 999999), } ", "past the limit"},
	{vector, "0,5\n1,5\n", "line 1: a comma here may be a decimal comma"},
	{vector, "1\n0,5\n", "line 2: a comma here may be a decimal comma"},
	{vector, "NaN\n1\n", `line 1: "NaN" is not a number`},
	{vector, "1\n#DIV/0!\n2\n", `line 2: "#DIV/0!" is not a number`},
	{vector, "1 0.5\n3 0.5\n", "line 2: the first column must number the 2 rows"},
	{series, "0 1\n1 6\n3 150\n", "line 3: order 3 follows order 1"},
	{series, "0 1\n1 6\n1 6\n", "line 3: the first column must number the rows, but it holds 1 twice"},
	{series, "n chi2 chi4\n0 1 -2\n1 6 -48\n", `name one of ["n" "chi2" "chi4"]`},
	{series, "k,a\n0,\n1,\n", `line 2: the column "a" is empty`},
	{series, "order\n0\n1\n", "the values are missing"},
	{series, "0,\n1,6\n", "line 1: the last entry is empty"},
	{series, "k,a\n,1\n1,6\n", "line 2: an entry is empty"},
	{series, "1\n6\nTotal\n", `line 3: "Total" is not a number`},
	{series, "999999999 1\n1000000000 1", "past the limit"},
}

func TestUnclearFilesAreRefusedWithTheCause(t *testing.T) {
	for _, c := range unreadable {
		if got, _, err := c.read.run(t, c.file); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, %v; want an error with %q", c.file, got, err, c.want)
		}
	}
}

func same(a, b num.Num) bool {
	return a.IsExact() == b.IsExact() && a.Rat().Cmp(b.Rat()) == 0 && a.Radius().Rat().Cmp(b.Radius().Rat()) == 0
}

func TestFloatsPrintedInFullAreThoseOfABinaryFile(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		floats := []float64{1, 0.1, -2.5e-7}
		for range 8 {
			floats = append(floats, r.NormFloat64()*math.Pow(10, float64(r.IntN(60)-30)))
		}
		for _, format := range []string{"%.18e\n", "%v\n", "%.16E\n", "%.30e\n"} {
			var text []byte
			for _, f := range floats {
				text = fmt.Appendf(text, format, f)
			}
			got, err := Vector(t.Context(), text)
			for i, f := range floats {
				if want, _ := num.FromFloat64(f); err != nil || !same(got[i], want) {
					t.Fatalf("%s: entry %d: got %v, %v", text, i, got, err)
				}
			}
		}
	}
}

func TestTypedDecimalsStayExact(t *testing.T) {
	powers := ""
	for n := range 25 {
		powers += num.Frac(11, 10).Pow(uint(n)).Rat().FloatString(n) + "\n"
	}
	for _, text := range []string{
		powers, "0.123456789012345 0.5 1", "0.3183098861837906715377675 1 1", "0.00000095367431640625 0.00000011920928955078125 1",
		"31830988618379070 1 1", `["0.3183098861837907", 1]`, "0.3183098861837907/1 1 1",
	} {
		if got, err := Vector(t.Context(), []byte(text)); err != nil || slices.ContainsFunc(got, func(x num.Num) bool { return !x.IsExact() }) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestRoundedNumbersKeepOnlyTheirDigits(t *testing.T) {
	for text, digits := range map[string]int{
		"0.3333333333333333": 15, "3.333333432674407959e-01": 7, "3.333333333333333e-01 1.000000000000000e+00 0": 14,
		"{0.3333333333333333`}": 15, "{0.333333333333333333333333333333`20.}": 19, "{3.33333333`5*^-1}": 4, "{0.33333333``6}": 5,
		`{"coefficients": ["0.333333333333333333333333333333", "1.50000000000000000000000000000e+3"]}`: 28,
	} {
		got, err := Series(t.Context(), []byte(text), "")
		if err != nil || got.Values[0].Cmp(num.Frac(1, 3)) != 0 || got.Values[0].Digits() < digits-1 || got.Values[0].Digits() > digits {
			t.Errorf("%q: got %v, %v; want 1/3 to %d digits", text, got, err, digits)
		}
	}
}

func TestTooManyNumbersAreRefused(t *testing.T) {
	for _, file := range []string{strings.Repeat("0 ", 4_200_002), "[" + strings.Repeat("0,", 4_200_002) + "0]"} {
		if _, err := Vector(t.Context(), []byte(file)); !errors.Is(err, fault.ErrLimit) {
			t.Errorf("got %v", err)
		}
	}
}

// FuzzRead checks that nothing panics, and that what was read survives being written plainly.
func FuzzRead(f *testing.F) {
	for _, c := range readable {
		for _, text := range c.files {
			f.Add(file(f, text))
		}
	}
	for _, c := range unreadable {
		f.Add(file(f, c.file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx := progress.WithWarnings(t.Context(), func(string) {})
		for _, read := range []reader{vector, series, column("c"), hopping} {
			_, _ = read(ctx, data)
		}
		rows, err := Matrix(ctx, data, false)
		if err != nil || len(rows) > 50 {
			return
		}
		var plain strings.Builder
		for _, row := range rows {
			for c, x := range row {
				row[c] = x.Exact()
				fmt.Fprint(&plain, row[c], " ")
			}
			plain.WriteString("\n")
		}
		if again, err := Matrix(ctx, []byte(plain.String()), false); err != nil || fmt.Sprint(again) != fmt.Sprint(rows) {
			t.Errorf("read %v, and then %v, %v", rows, again, err)
		}
	})
}
