package numfile

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

// content returns the file that a name ending in .npy names, and any other text itself.
func content(t testing.TB, text string) []byte {
	if !strings.HasSuffix(text, ".npy") {
		return []byte(text)
	}
	data, err := os.ReadFile("testdata/" + text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func matrix(data []byte) (any, error) { return Matrix(data) }
func vector(data []byte) (any, error) { return Vector(data) }
func series(data []byte) (any, error) {
	coefficients, _, err := Series(data, "")
	return coefficients, err
}

var readable = []struct {
	read  func([]byte) (any, error)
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
	{series, "[1 6 30]", []string{"0,1\n1,6\n2,30"}},
	{series, "[0 0 1 0 3/2 0 7]", []string{"2 1\n4 1.5\n6 7"}},
	{series, "[0 123456789012345678901234567890 1]", []string{"1 123456789012345678901234567890\n2 1"}},
}

func TestFormsOfAFileGiveTheSameNumbers(t *testing.T) {
	for _, c := range readable {
		for _, file := range c.files {
			if got, err := c.read(content(t, file)); err != nil || fmt.Sprint(got) != c.want {
				t.Errorf("%q: got %v, %v; want %s", file, got, err, c.want)
			}
		}
	}
}

var unreadable = []struct {
	read       func([]byte) (any, error)
	file, want string
}{
	{matrix, "# nothing\n", "no data"},
	{matrix, "0 1\n1 0 2\n", "line 2: 3 entries, but line 1 has 2"},
	{matrix, "0 1 2\n5 0 2\n", "line 2: the matrix ends here"},
	{matrix, "0 l\n1 0\n", `line 1: "l" is not a number`},
	{matrix, "0,,1\n1,0,1\n1,1,0", "line 1: an entry is empty"},
	{matrix, "0 1/0\n1 0\n", "line 1"},
	{matrix, "0;1.234\n1.234;0\n", `line 1: the mark in "1.234" may be decimal or may group thousands`},
	{matrix, "0\t1,234\n1,234\t0\n", `line 1: the mark in "1,234"`},
	{matrix, "0;0,5\n1.234;0\n", "use one decimal mark"},
	{matrix, ",a,b\nb,0,1\na,2,0", "not in the order of the column headings"},
	{matrix, "[[0, 1],\n [1, 0,]]", "line 2: not valid JSON"},
	{matrix, "[[0, null], [1, 0]]", "row 1: entry 2 is not a number"},
	{matrix, "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 2\n3 2 2\n", "Matrix Market"},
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
		if got, err := c.read(content(t, c.file)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, %v; want an error with %q", c.file, got, err, c.want)
		}
	}
}

func TestSeriesColumnIsChosenByHeading(t *testing.T) {
	got, _, err := Series([]byte("n chi2 chi4\n0 1 -2\n1 6 -48\n"), "chi2")
	if err != nil || fmt.Sprint(got) != "[1 6]" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRoundedFloat32KeepsOnlyItsDigits(t *testing.T) {
	x, err := fromFloat32(1.0 / 3)
	if err != nil || x.Cmp(num.Frac(1, 3)) != 0 || x.Digits() > 8 {
		t.Errorf("got %v with %d digits, %v", x, x.Digits(), err)
	}
}

func TestTooManyNumbersAreRefused(t *testing.T) {
	for _, file := range []string{strings.Repeat("0 ", 4_200_000), "[" + strings.Repeat("0,", 4_200_000) + "0]"} {
		if _, err := Vector([]byte(file)); err == nil || !strings.Contains(err.Error(), "past the limit") {
			t.Errorf("got %v", err)
		}
	}
}

// FuzzRead checks that nothing panics, and that what was read survives being written plainly.
func FuzzRead(f *testing.F) {
	for _, c := range readable {
		for _, file := range c.files {
			f.Add(content(f, file))
		}
	}
	for _, c := range unreadable {
		f.Add(content(f, c.file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = Vector(data)
		_, _, _ = Series(data, "")
		_, _, _ = Series(data, "chi2")
		rows, err := Matrix(data)
		if err != nil {
			return
		}
		var plain strings.Builder
		for _, row := range rows {
			for c, x := range row {
				row[c] = num.FromRat(x.Rat())
				fmt.Fprint(&plain, row[c], " ")
			}
			plain.WriteString("\n")
		}
		if again, err := Matrix([]byte(plain.String())); err != nil || fmt.Sprint(again) != fmt.Sprint(rows) {
			t.Errorf("read %v, and then %v, %v", rows, again, err)
		}
	})
}
