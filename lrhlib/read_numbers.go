package lrh

import (
	"cmp"
	"os"
	"slices"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/files/numfile"
	"lrh/lrhlib/internal/models/finite"
)

// readFile hands the bytes at path, or of standard input for "-", to decode,
// and names the file in its error.
func readFile[T any](path string, decode func(data []byte) (T, error)) T {
	var data []byte
	if path == "-" {
		data = must(textfile.ReadAllBytes(os.Stdin))
	} else {
		data = must(textfile.ReadBytes(path))
	}
	value, err := decode(data)
	if err != nil {
		failf("%s: %w", inputName(path), err)
	}
	return value
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// ReadMatrix reads a square matrix, such as a hopping matrix, from a CSV, TSV or
// whitespace table, a NumPy .npy file, JSON or a file of [Save]. Fractions and
// decimals are read exactly. Titles, headings and comments are passed over, and
// a file with two readings is refused. The path "-" is standard input.
func ReadMatrix(path string) Matrix {
	return readFile(path, orSaved(func(data []byte) (Matrix, error) {
		rows, err := numfile.Matrix(data)
		return Matrix{finite.Matrix{N: len(rows), Entries: slices.Concat(rows...)}}, err
	}))
}

// ReadVector reads a list of numbers, such as a field, from the formats of
// [ReadMatrix]: one row, one column, or a column beside the sites' numbers or names.
func ReadVector(path string) []Number {
	return readFile(path, orSaved(func(data []byte) ([]Number, error) {
		values, err := numfile.Vector(data)
		return numbers(values), err
	}))
}

// ReadSeries reads a series from the formats of [ReadMatrix] or an OEIS b-file.
// The file holds the coefficients from order 0 on, or pairs of
// an order and its coefficient; orders before the first pair are 0.
//
// If variable is "" it is the one that the file names, or else "x".
func ReadSeries(path, variable string) Series { return ReadSeriesColumn(path, variable, "") }

// ReadSeriesColumn is [ReadSeries] for the column with the given heading, in a
// table whose first column holds the orders.
func ReadSeriesColumn(path, variable, heading string) Series {
	s := readFile(path, orSaved(func(data []byte) (Series, error) {
		values, named, err := numfile.Series(data, heading)
		if err != nil {
			return Series{}, err
		}
		s, err := series.FromNumbers(cmp.Or(named, variable, "x"), values)
		return Series{s}, err
	}))
	if variable != "" && s.Variable() != variable {
		failf("%s: the series is in %s, not in %s", inputName(path), s.Variable(), variable)
	}
	return s
}
