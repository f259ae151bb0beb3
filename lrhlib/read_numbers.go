package lrh

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/files/numfile"
	"lrh/lrhlib/internal/progress"
)

// readFile hands the bytes at path, or of standard input for "-", to decode,
// and names the file in its error.
func readFile[T any](path string, decode func(data []byte) (T, error)) T {
	var data []byte
	var err error
	if path == "-" {
		data, err = textfile.ReadAllBytes(os.Stdin)
	} else {
		data, err = textfile.ReadBytes(path)
	}
	check(err)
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

// warningAbout returns the default context, set to name the file in each warning.
func warningAbout(path string) context.Context {
	ctx := DefaultContext()
	return WithWarnings(ctx, func(message string) { progress.Warn(ctx, "%s: %s", inputName(path), message) })
}

// ReadMatrix reads a square matrix from a CSV, TSV or whitespace table, a list of
// couplings "i j J", JSON, a Mathematica list, Matrix Market, NumPy's .npy, NumPy's
// or SciPy's .npz, or a file of [Save]. The path "-" is standard input.
//
// Fractions and typed decimals are exact. Floats printed in full, to 16 digits or
// more, count as they do in a .npy file or in [Num]. Only titles, headings and
// comments are passed over. A file with two likely readings is refused, or gives
// a warning.
func ReadMatrix(path string) Matrix { return readMatrix(path, false) }

// ReadHopping is [ReadMatrix] for a hopping matrix. They differ only on two or three
// rows "i j J" without headings, which ReadMatrix takes for a small matrix.
func ReadHopping(path string) Matrix { return readMatrix(path, true) }

func readMatrix(path string, hopping bool) Matrix {
	return readFile(path, orSaved(func(data []byte) (Matrix, error) {
		rows, err := numfile.Matrix(warningAbout(path), data, hopping)
		return Matrix{linalg.Matrix{N: len(rows), Entries: slices.Concat(rows...)}}, err
	}))
}

// ReadVector reads a list of numbers, such as a field, from the formats of
// [ReadMatrix]: one row, one column, or a column beside the sites' numbers or names.
func ReadVector(path string) []Number {
	return readFile(path, orSaved(func(data []byte) ([]Number, error) {
		values, err := numfile.Vector(warningAbout(path), data)
		return numbers(values), err
	}))
}

// ReadSeries reads a series from the formats of [ReadMatrix], an OEIS b-file, or
// the JSON of lrh series. The file holds the coefficients from order 0 on, or
// each beside its order or a label such as K^4; orders before the first are 0.
//
// If variable is "" it is the one that the file names, or else "x".
func ReadSeries(path, variable string) Series { return ReadSeriesColumn(path, variable, "") }

// ReadSeriesColumn is [ReadSeries] for the column with the given heading, which may
// stand in a # line. The orders are in the column headed order, n or l, or else in the first.
func ReadSeriesColumn(path, variable, heading string) Series {
	s := readFile(path, orSaved(func(data []byte) (Series, error) {
		// The JSON of lrh series is tried first, as it also holds symbols and error bounds.
		if text, err := textfile.Decode(data); err == nil && (heading == "" || heading == "coefficients") {
			if own, err := series.FromJSON([]byte(text)); !errors.Is(err, series.ErrForeign) {
				return Series{own}, err
			}
		}
		ctx := warningAbout(path)
		read, err := numfile.Series(ctx, data, heading)
		if err != nil {
			return Series{}, err
		}
		if read.Labelled != "" && variable != "" && read.Labelled != variable {
			progress.Warn(ctx, "the labels are powers of %s, but the series is read as one in %s", read.Labelled, variable)
		}
		s, err := series.FromNumbers(cmp.Or(read.Variable, variable, read.Labelled, "x"), read.Values)
		return Series{s}, err
	}))
	if variable != "" && s.Variable() != variable {
		failf("%s: the series is in %s, not in %s", inputName(path), s.Variable(), variable)
	}
	return s
}
