package numfile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
)

const zipMagic = "PK\x03\x04"

var errDamagedNPZ = errors.New("the .npz file is damaged or cut short")

// archive is the arrays of a .npz file by name. It keeps its first error.
type archive struct {
	files map[string]*zip.File
	err   error
}

// readNPZ reads a sparse matrix of scipy.sparse.save_npz, or of numpy.savez the
// only array or the first that keys name.
func readNPZ(data []byte, keys []string) (content, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return content{}, errDamagedNPZ
	}
	a := archive{files: map[string]*zip.File{}}
	for _, file := range reader.File {
		name, ok := strings.CutSuffix(file.Name, ".npy")
		if !ok {
			return content{}, errors.New("this is a zip archive, such as .xlsx, and no .npz; save it as CSV")
		}
		a.files[name] = file
	}
	if a.files["format"] != nil && a.files["shape"] != nil {
		return a.sparseMatrix()
	}
	names := slices.Sorted(maps.Keys(a.files))
	if i := slices.IndexFunc(names, numbersRows); i >= 0 && len(names) > 1 && !slices.Contains(keys, "matrix") {
		return a.indexed(names[i], names, keys)
	}
	name, err := chooseArray(names, keys)
	if err != nil {
		return content{}, err
	}
	data = a.bytes(name)
	if a.err != nil {
		return content{}, a.err
	}
	return readNPY(data)
}

func chooseArray(names, keys []string) (string, error) {
	if i := slices.IndexFunc(keys, func(key string) bool { return slices.Contains(names, key) }); i >= 0 {
		return keys[i], nil
	}
	if len(names) != 1 {
		return "", fmt.Errorf("the archive holds the arrays %.20q, and none is named %q", names, keys[0])
	}
	return names[0], nil
}

// indexed returns an array of values beside the one that numbers them.
func (a *archive) indexed(index string, names, keys []string) (content, error) {
	name, err := chooseArray(slices.DeleteFunc(names, func(name string) bool { return name == index }), keys)
	if err != nil {
		return content{}, err
	}
	_, indices := a.numbers(index)
	shape, values := a.numbers(name)
	if a.err != nil || len(shape) != 1 || len(indices) != len(values) || len(values) < 2 {
		return content{}, errors.Join(a.err, fmt.Errorf("the array %.20q may number the entries of %.20q, but they are not two lists of one length", index, name))
	}
	var c content
	for i, value := range values {
		c.values = append(c.values, []num.Num{indices[i], value})
	}
	return c, nil
}

func (a *archive) bytes(name string) (data []byte) {
	if a.err != nil {
		return nil
	}
	// The archive counts as damaged until the array has been read.
	if a.err = errDamagedNPZ; a.files[name] == nil {
		return nil
	}
	file, err := a.files[name].Open()
	if err == nil {
		data, err = textfile.ReadAllBytes(file)
		err = errors.Join(err, file.Close())
	}
	if err == nil || errors.Is(err, textfile.ErrTooLarge) {
		a.err = err
	}
	return data
}

// numbers returns the shape of an array, and its entries with the last axis running fastest.
func (a *archive) numbers(name string) (shape []int, values []num.Num) {
	if data := a.bytes(name); a.err == nil {
		shape, values, a.err = decodeNPY(data)
	}
	return shape, values
}

func (a *archive) integers(name string) []int {
	_, values := a.numbers(name)
	integers := make([]int, len(values))
	for i, value := range values {
		if f := value.Float64(); value.IsExact() && f == float64(int32(f)) {
			integers[i] = int(f)
		} else {
			a.err = errDamagedNPZ
		}
	}
	return integers
}

// sparseMatrix expands each of SciPy's five layouts. Entries at one place add up, as they do there.
func (a *archive) sparseMatrix() (content, error) {
	// The format is an array of one string, in bytes or in UTF-32; dropping the zero bytes
	// reads both.
	_, layout, _ := splitNPY(a.bytes("format"))
	size := a.integers("shape")
	shape, data := a.numbers("data")
	if a.err != nil {
		return content{}, a.err
	}
	if len(size) != 2 || len(shape) == 0 {
		return content{}, fmt.Errorf("the sparse array has the shape %v, but it must have two axes", size)
	}
	rows, err := zeros(size[0], size[1])
	if err != nil {
		return content{}, err
	}
	put := func(x, y, entry int) {
		if x < 0 || x >= size[0] || y < 0 || y >= size[1] || entry >= len(data) {
			a.err = errDamagedNPZ
		} else {
			rows[x][y] = rows[x][y].Add(data[entry])
		}
	}
	switch name := strings.ReplaceAll(string(layout), "\x00", ""); {
	case name == "csr":
		a.compressed(len(data), put)
	case name == "csc":
		a.compressed(len(data), func(y, x, entry int) { put(x, y, entry) })
	case name == "bsr" && len(shape) == 3:
		// The same as CSR, with a dense block for each entry.
		height, width := shape[1], shape[2]
		a.compressed(shape[0], func(x, y, block int) {
			for i := range height * width {
				put(x*height+i/width, y*width+i%width, block*height*width+i)
			}
		})
	case name == "coo":
		a.coordinates(len(data), put)
	case name == "dia" && len(shape) == 2:
		// A diagonal holds the entry of column y at place y, and anything where it leaves the matrix.
		offsets := a.integers("offsets")
		for d := 0; d < len(offsets) && a.err == nil; d++ {
			for y := max(0, offsets[d]); y < min(shape[1], size[1], size[0]+offsets[d]); y++ {
				put(y-offsets[d], y, d*shape[1]+y)
			}
		}
	default:
		return content{}, fmt.Errorf("the sparse layout %.20q is not known; save the matrix as CSR", name)
	}
	return content{values: rows, sparse: true}, a.err
}

// compressed visits the entries of row x, which run from indptr[x] to indptr[x+1].
func (a *archive) compressed(count int, visit func(x, y, entry int)) {
	starts, columns := a.integers("indptr"), a.integers("indices")
	if len(starts) == 0 || starts[0] != 0 || !slices.IsSorted(starts) || starts[len(starts)-1] > count || len(columns) != count {
		a.err = errDamagedNPZ
		return
	}
	for x, end := range starts[1:] {
		for entry := starts[x]; entry < end; entry++ {
			visit(x, columns[entry], entry)
		}
	}
}

func (a *archive) coordinates(count int, visit func(x, y, entry int)) {
	var coordinates []int
	if a.files["coords"] != nil {
		coordinates = a.integers("coords")
	} else {
		coordinates = append(a.integers("row"), a.integers("col")...)
	}
	if len(coordinates) != 2*count {
		a.err = errDamagedNPZ
		return
	}
	for entry := range count {
		visit(coordinates[entry], coordinates[count+entry], entry)
	}
}
